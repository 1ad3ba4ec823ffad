"""Every correction that gives other numbers than a released Ablatio gave for the same windows.

Add one to `CORRECTIONS` with each such change. `reproduce` names it beside the differences that it
bears on, and so does the note on opening an older project.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress, pairwise

from engine.ablations.ablation import Ablation
from engine.calibration.monitor import on_other_days, undetected
from engine.references.analytes import find_analytes
from engine.references.isotopes import enrichments
from engine.results.filtering import applies, learns_from_all
from engine.results.results import Results
from engine.results.suiting import element_named


@dataclass(frozen=True)
class Correction:
    since: int  # the first format of project whose Ablatio had it
    words: str  # a clause for the user
    # Whether it can move this figure: an ablation's, for an analyte, in a column of results.csv.
    moves: Callable[[Results, Ablation, str, str], bool]


def _borrowed_blank(results: Results, ablation: Ablation, _analyte: str, _column: str) -> bool:
    return any(a.windows.signal and not a.windows.blank for a in (ablation, *results.standards))


def _session_blank(results: Results, _ablation: Ablation, _analyte: str, _column: str) -> bool:
    return bool(results.layout.blanks)


def _fitted_washout(results: Results, _ablation: Ablation, _analyte: str, _column: str) -> bool:
    return "washout" in results.options.despike and not results.options.washout


def _net_counts(results: Results, _ablation: Ablation, _analyte: str, _column: str) -> bool:
    return results.in_counts


def _isotopes(results: Results, ablation: Ablation, analyte: str, _column: str) -> bool:
    if results.options.isotopes == "natural":
        return False
    # Under sum normalisation, each analyte moves all the others.
    involved = (analyte, ablation.denominator, ablation.content_of)
    analytes = involved if results.options.normalise == "off" else results.analytes
    names = {a.material for a in (ablation, *results.standards)}
    return any(
        (enrichments(results.layout.library.calibrant(n), analytes) != 1).any() for n in names
    )


def _intercept(results: Results, _ablation: Ablation, _analyte: str, _column: str) -> bool:
    return results.options.intercept and len({a.material for a in results.standards}) > 1


def _monitor(results: Results, _ablation: Ablation, _analyte: str, _column: str) -> bool:
    return bool(results.options.monitor)


def _removed_drift(results: Results, ablation: Ablation, _analyte: str, column: str) -> bool:
    models = results.calibration(ablation.denominator).models
    return column in ("u_internal", "u_total") and not {"bracket", "smooth"}.isdisjoint(models)


def _filter_unit(results: Results, ablation: Ablation, _analyte: str, _column: str) -> bool:
    if not results.project.filters or ablation.role == "standard":
        return False
    own, first = (results.unfiltered(a).unit for a in (ablation, results.unknowns_and_checks[0]))
    return any((rule.unit or first) != own for rule in results.project.filters)


def _interference(results: Results, _ablation: Ablation, _analyte: str, column: str) -> bool:
    # Values move where sweeps, or weak standards, are dropped for being under the limit.
    moved = column != "value" or results.options.under_limit != "kept"
    return bool(results.options.interferences) and moved


def _normalised(results: Results, ablation: Ablation, _analyte: str, column: str) -> bool:
    if results.options.normalise == "off" or column == "value":
        return False
    return results[ablation].scale.in_total is not None


def _median(results: Results, _ablation: Ablation, _analyte: str, column: str) -> bool:
    options = results.options
    # The errors weigh several materials against each other.
    moved = column.startswith("u_") or len(results.layout.calibrants) > 1
    return options.ratio == "median" and options.uncertainty == "full" and moved


def _other_content(results: Results, ablation: Ablation, _analyte: str, column: str) -> bool:
    if column != "u_total" or ablation.content_of == ablation.denominator:
        return False
    return results[ablation].scale.through is not None


def _overnight(results: Results, _ablation: Ablation, _analyte: str, _column: str) -> bool:
    return any(
        a.role == b.role == "standard" and on_other_days(a, b)
        for a, b in pairwise(results.ablations)
    )


def _left_out_denominator(
    results: Results, ablation: Ablation, _analyte: str, _column: str
) -> bool:
    return any(
        ablation.denominator in (a.choice.left_out_analytes or ()) for a in results.standards
    )


def _left_out_of_monitor(
    results: Results, _ablation: Ablation, _analyte: str, _column: str
) -> bool:
    if not (two_stage := results.two_stage()):
        return False
    return any(a.choice.left_out_analytes for a in compress(results.ablations, two_stage.monitor))


def _all_isotopes(results: Results, _ablation: Ablation, _analyte: str, _column: str) -> bool:
    project = results.project
    names = [name for rule in project.filters for name in rule.spares]
    for analysis in {standard.analysis for standard in results.standards} & project.analyses.keys():
        for choice in project.analyses[analysis].ablations.values():
            names += choice.left_out_analytes or ()
    return any(len(find_analytes([name], results.analytes)) > 1 for name in names)


def _population(results: Results, ablation: Ablation, _analyte: str, _column: str) -> bool:
    rules = (r for r in results.project.filters if applies(r, ablation, results.project))
    for rule in (rule for rule in rules if learns_from_all(rule, results.analytes)):
        population = results.population(rule, ablation)
        members = [a for a in results.unknowns if applies(rule, a, results.project)]
        if not population or len(population.results) < len(members):
            return True
    return False


def _monitor_order(results: Results, _ablation: Ablation, _analyte: str, _column: str) -> bool:
    two_stage = results.two_stage()
    return two_stage is not None and two_stage.table.is_placed is not None


def _weak_monitor(results: Results, _ablation: Ablation, analyte: str, _column: str) -> bool:
    if not (two_stage := results.two_stage()):
        return False
    lacking = undetected(
        [*map(results.measurement, compress(results.ablations, two_stage.monitor))]
    )
    return bool(lacking[results.analytes.index(analyte)])


def _element_of_sheet(results: Results, ablation: Ablation, _analyte: str, _column: str) -> bool:
    choice, options = ablation.choice, results.options
    is_bare = choice.is_value and not (choice.is_of or choice.internal_standard)
    return bool(is_bare and element_named(choice, options))


CORRECTIONS = (
    Correction(
        2,
        "the total uncertainty now has the reference value of the element whose content is known",
        _other_content,
    ),
    Correction(2, "the full uncertainty of a median is now that of a median", _median),
    Correction(2, "a filter's threshold now has one unit for all samples", _filter_unit),
    Correction(2, "limits now include the noise of an interference correction", _interference),
    Correction(2, "errors and limits now follow through sum normalisation", _normalised),
    Correction(
        2,
        "an intercept is now fitted only where the standards determine it, and its error counts",
        _intercept,
    ),
    Correction(2, "a monitor now removes steps between days, and its errors count", _monitor),
    Correction(2, "drift that was removed no longer counts as scatter", _removed_drift),
    Correction(2, "the isotopic composition of NIST glass is now allowed for", _isotopes),
    Correction(2, "a session that nothing calibrates now gives net counts", _net_counts),
    Correction(2, "an ablation or standard without a blank now borrows one", _borrowed_blank),
    Correction(
        2,
        "the session's blank now rests on the sweeps in which no analyte shows the laser",
        _session_blank,
    ),
    Correction(
        2,
        "the washout for despiking is now fitted to firings that are found from all analytes",
        _fitted_washout,
    ),
    Correction(2, "standards of different days no longer form one group for drift", _overnight),
    Correction(
        2,
        "a standard whose internal standard is left out no longer calibrates",
        _left_out_denominator,
    ),
    Correction(
        2,
        "an analyte that is left out of a monitor no longer counts in its factors",
        _left_out_of_monitor,
    ),
    Correction(
        2, "an element that is left out or spared now means all its isotopes", _all_isotopes
    ),
    Correction(
        2,
        "a filter now learns only from ablations that are in use and in the same unit",
        _population,
    ),
    Correction(
        2, "a monitor's drift is no longer fitted to the order of file names", _monitor_order
    ),
    Correction(
        2, "a monitor no longer corrects an analyte in which it is under its limit", _weak_monitor
    ),
    Correction(2, "the setting is_of now holds for the contents in the sheet", _element_of_sheet),
)


def corrections_since(project_format: int) -> list[Correction]:
    return [correction for correction in CORRECTIONS if correction.since > project_format]
