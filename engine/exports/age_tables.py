"""ratios.csv, ages.csv and mean_ages.csv."""

from engine.ablations.ablation import Ablation
from engine.ages.dating import plan
from engine.ages.means import mean_ages
from engine.ages.plan import PB208_TH232
from engine.ages.spots import ages_of, dated, ratios_of, role_of
from engine.exports.sheet import Sheet
from engine.exports.specimens import with_specimens
from engine.results.results import Results
from engine.results.zones import has_zones
from engine.review.age_flags import age_flags

WHOSE_COLUMNS = ("analysis", "ablation", "sample", "role", "material")
AGE_FIGURES = (
    *("age_206_238", "u_206_238", "age_207_235", "u_207_235", "age_207_206", "u_207_206"),
    *("rho", "concordance"),
)
THORIUM_FIGURES = ("age_208_232", "u_208_232")


def age_tables(results: Results) -> tuple[str, ...]:
    """The names of those that this session has."""
    chosen = plan(results)
    if chosen.gives_ages:
        return "ratios", "ages", "mean_ages", *(["zone_ages"] if has_zones(results) else [])
    return ("ratios",) if chosen.ratios else ()


def whose_cells(ablation: Ablation, role: str) -> tuple[object, ...]:
    return ablation.analysis, ablation.number, ablation.sample, role, ablation.material


def ratios_sheet(results: Results) -> Sheet:
    names, rows = [ratio.name for ratio in plan(results).ratios], []
    measured = results.ablations if names else []
    for ablation in measured:
        ratios = ratios_of(results, ablation)
        figures = (ratios.value.tolist(), ratios.u_internal.tolist(), ratios.u_total.tolist())
        for name, flags, *numbers in zip(names, ratios.flags, *figures, strict=True):
            whose = whose_cells(ablation, role_of(results, ablation, name))
            rows.append((*whose, name, *numbers, " ".join(flags)))
    sheet = Sheet((*WHOSE_COLUMNS, "ratio", "value", "u_internal", "u_total", "flags"), rows)
    return with_specimens(sheet, results.project.specimens)


def thorium_figures(results: Results) -> tuple[str, ...]:
    has_thorium = any(ratio.name == PB208_TH232 for ratio in plan(results).ratios)
    return THORIUM_FIGURES if has_thorium else ()


def ages_sheet(results: Results) -> Sheet:
    more, rows = thorium_figures(results), []
    for ablation in dated(results):
        ages = ages_of(results, ablation)
        rows.append(
            (
                *whose_cells(ablation, role_of(results, ablation)),
                *(getattr(ages, name) for name in AGE_FIGURES),
                " ".join(age_flags(results, ablation)),
                *(getattr(ages, name) for name in more),
            )
        )
    sheet = Sheet((*WHOSE_COLUMNS, *AGE_FIGURES, "flags", *more), rows)
    return with_specimens(sheet, results.project.specimens)


def mean_ages_sheet(results: Results) -> Sheet:
    rows = [
        (
            mean.sample,
            len(mean.spots),
            mean.age,
            mean.u_internal,
            mean.u_total,
            mean.mswd,
            mean.flag,
        )
        for mean in mean_ages(results)
    ]
    sheet = Sheet(("sample", "n", "age_206_238", "u_internal", "u_total", "mswd", "flags"), rows)
    return with_specimens(sheet, results.project.specimens)
