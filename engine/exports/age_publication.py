"""U–Pb data as journals expect them (Horstwood et al. 2016), and as IsoplotR reads them."""

import math
from pathlib import Path

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.ages.dating import dating, plan
from engine.ages.plan import PB206_U238, PB207_PB206, PB208_TH232, is_left_out
from engine.ages.spots import ages_of, dated, measured_ratio, role_of
from engine.ages.totals import total_errors
from engine.exports.names import file_label, safe_names
from engine.exports.sheet import Sheet
from engine.exports.writers import delimited, write_sheet
from engine.references.elements import atomic_weight
from engine.references.units import UNITS
from engine.references.zircons import isotope_name
from engine.results.results import Results
from engine.review.age_flags import age_flags

ISOPLOTR_COLUMNS = ("Pb207U235", "sePb207U235", "Pb206U238", "sePb206U238", "rXY")
_DATES = {
    "207_206": "207Pb/206Pb",
    "206_238": "206Pb/238U",
    "207_235": "207Pb/235U",
    "208_232": "208Pb/232Th",
}
_LEAD_RATIOS = {"Pb208/Pb206": "208Pb/206Pb", "Pb206/Pb204": "206Pb/204Pb"}


def publication_tables(results: Results) -> tuple[str, ...]:
    return ("u_pb", "isoplotr") if plan(results).gives_ages else ()


def u_pb_sheet(results: Results) -> Sheet:
    """A column that no spot has a figure for is left out."""
    spots = _by_sample(dated(results))
    figures = [
        _contents(results, a) | _ratios(results, a) | _dates(results, a) | _lead(results, a)
        for a in spots
    ]
    titles = [
        title
        for title in (figures[0] if figures else ())
        if any(math.isfinite(of_spot[title]) for of_spot in figures)
    ]
    rows = [
        (
            *(a.label, a.sample, role_of(results, a), " ".join(age_flags(results, a))),
            *(of_spot[title] for title in titles),
        )
        for a, of_spot in zip(spots, figures, strict=True)
    ]
    return Sheet(("Identifier", "sample", "role", "Comments", *titles), rows)


def _by_sample(spots: list[Ablation]) -> list[Ablation]:
    """Unknowns first, and each sample's spots together in the order of the run."""
    place = {sample: n for n, sample in enumerate(dict.fromkeys(a.sample for a in spots))}
    return sorted(spots, key=lambda a: (bool(a.material), place[a.sample]))


def _contents(results: Results, ablation: Ablation) -> dict[str, float]:
    """Th/U is by mass. It needs a calibration, but no content of the internal standard."""
    result, session = results[ablation], dating(results)
    lead = session.plan.ratios[session.row(PB206_U238)].columns[0]
    values = dict(zip(map(isotope_name, results.analytes), result.value.tolist(), strict=True))
    uranium, thorium, unit = values["U238"], values.get("Th232", math.nan), UNITS[result.unit]
    to_ppm = 1e6 / unit.scale if unit.kind == "content" else math.nan
    by_mass = thorium / uranium if uranium > 0 and unit.kind != "signal" else math.nan
    if unit.kind == "molar ratio":
        by_mass *= atomic_weight("Th") / atomic_weight("U")
    return {
        f"206Pb ({results.session.analyses[0].unit})": float(
            arrays.mean(result.measurement.net)[lead]
        ),
        "U (ppm)": uranium * to_ppm,
        "Th (ppm)": thorium * to_ppm,
        "Th/U": by_mass,
    }


def _ratios(results: Results, ablation: Ablation) -> dict[str, float]:
    ages, session = ages_of(results, ablation), dating(results)
    inverse = 1 / ages.r68 if ages.r68 > 0 else math.nan
    figures = {
        **_with_percent("238U/206Pb", inverse, ages.u_r68 * inverse**2),
        **_with_percent("207Pb/206Pb", ages.r76, ages.u_r76),
        "Rho (Tera-Wasserburg)": ages.rho_inverse,
        **_with_percent("207Pb/235U", ages.r75, ages.u_r75),
        **_with_percent("206Pb/238U", ages.r68, ages.u_r68),
        "Rho (Wetherill)": ages.rho,
    }
    if session.has(PB208_TH232):
        row = session.row(PB208_TH232)
        value, error = float(ages.ratios.value[row]), float(ages.ratios.u_own[row])
        figures |= _with_percent("208Pb/232Th", value, error)
    return figures


def _with_percent(title: str, value: float, error: float) -> dict[str, float]:
    return {title: value, f"{title} 1s (%)": 100 * error / abs(value) if value else math.nan}


def _dates(results: Results, ablation: Ablation) -> dict[str, float]:
    ages, figures = ages_of(results, ablation), {}
    totals = total_errors(dating(results), ages)
    for name, title in _DATES.items():
        figures[f"{title} date (Ma)"] = getattr(ages, f"age_{name}")
        figures[f"{title} date 2s (Ma)"] = 2 * getattr(ages, f"u_{name}")
        figures[f"{title} date 2s sys (Ma)"] = 2 * totals[name]
    return figures | {"Concordance (%)": ages.concordance}


def _lead(results: Results, ablation: Ablation) -> dict[str, float]:
    session = dating(results)
    figures: dict[str, float] = {}
    for name, title in _LEAD_RATIOS.items():
        if session.has(name):
            row, ratios = session.row(name), ages_of(results, ablation).ratios
            figures |= _with_percent(title, float(ratios.value[row]), float(ratios.u_own[row]))
        else:
            figures |= _with_percent(f"{title} measured", *measured_ratio(results, ablation, name))
    return figures


def isoplotr_sheet(results: Results) -> Sheet:
    return _for_isoplotr(results, [a for a in _by_sample(dated(results)) if not a.material])


def _for_isoplotr(results: Results, spots: list[Ablation]) -> Sheet:
    """Its format 1, with absolute errors at 1σ. It has no place for a name or a flag."""
    needed = [ratio for ratio in plan(results).ratios if ratio.name in (PB206_U238, PB207_PB206)]
    used = (spot for spot in spots if not any(is_left_out(spot, ratio) for ratio in needed))
    of_spots = (ages_of(results, spot) for spot in used)
    rows = [(a.r75, a.u_r75, a.r68, a.u_r68, a.rho) for a in of_spots if a.r75 > 0 and a.r68 > 0]
    return Sheet(ISOPLOTR_COLUMNS, [row for row in rows if all(map(math.isfinite, row))])


def write_publication_tables(results: Results, folder: Path) -> None:
    """IsoplotR takes commas and decimal points, whatever the other tables have."""
    if not publication_tables(results):
        return
    write_sheet(u_pb_sheet(results), folder / "u_pb", results.project.display)
    samples: dict[str, list[Ablation]] = {}
    for ablation in dated(results):
        samples.setdefault(ablation.sample, []).append(ablation)
    groups = {sample: spots for sample, spots in samples.items() if len(spots) > 1}
    sheets = {folder / "isoplotr.csv": isoplotr_sheet(results)}
    for name, spots in zip(safe_names(map(file_label, groups)), groups.values(), strict=True):
        sheets[folder / "isoplotr" / f"{name}.csv"] = _for_isoplotr(results, spots)
    for path, sheet in sheets.items():
        if len(sheet.rows):
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(delimited(sheet))
