"""Every flag of an ablation's values: its result's own, and those that review adds.

These put a value in doubt and never change it, so averages do not see them. A new one needs its
meaning in `FLAGS`, and an entry in `_joined` with the columns of the analytes that it applies to.
"""

from engine.ablations.ablation import Ablation
from engine.results.accuracy import true_by_design
from engine.results.concentrations import Result
from engine.results.flags import NO_VALUE, gravest_first
from engine.results.layout import Layout
from engine.results.results import Results
from engine.results.zones import Placed
from engine.review.check_misses import missed_by_material
from engine.review.impossible import impossible
from engine.review.isotope_pairs import disagreeing
from engine.review.queue import hanging_on_window
from engine.review.stray_windows import strayed

Flags = list[tuple[str, ...]]  # of each analyte, gravest first


def flags_of(results: Results, ablation: Ablation) -> Flags:
    """The flags of each analyte, gravest first. The list is shared: do not change it."""
    if ablation not in results.flagged:
        missed = _missed_by_checks(results, ablation)
        given = results[ablation], missed, hanging_on_window(results, ablation)
        flags = results.memo(ablation.key, _of_whole, results.layout, ablation, *given)
        results.flagged[ablation] = flags
    return results.flagged[ablation]


def flags_of_zone(results: Results, ablation: Ablation, zone: Placed, part: Result) -> Flags:
    """A zone is measured from the ends of the window, so it shares the doubts of that."""
    if zone.flag == "no-speed":
        return [(zone.flag,)] * len(results.analytes)
    doubted = [c for c, flags in enumerate(flags_of(results, ablation)) if "window" in flags]
    flags = _joined(results.layout, ablation, part, _missed_by_checks(results, ablation), doubted)
    return [gravest_first((*own, zone.flag)) for own in flags] if zone.flag else flags


def _missed_by_checks(results: Results, ablation: Ablation) -> list[int]:
    if ablation.role == "standard":
        return []
    by_material = results.memo("", missed_by_material, results.accuracies)
    return by_material.get(ablation.material if ablation.role == "check" else "", [])


def _of_whole(
    layout: Layout, ablation: Ablation, result: Result, missed: list[int], hanging: list[int]
) -> Flags:
    by_window = [] if result.measurement.fault else _by_window(layout, ablation, result)
    return _joined(layout, ablation, result, missed, by_window + hanging)


def _joined(
    layout: Layout, ablation: Ablation, result: Result, missed: list[int], by_window: list[int]
) -> Flags:
    flags, analytes = list(result.all_flags), layout.session.analytes
    if not result.measurement.fault:
        given = true_by_design(ablation, result.unit)
        raised = {
            # Who normalises to the elements says that the sample holds no oxygen.
            "impossible": impossible(result, as_oxides=layout.options.normalise != "elements"),
            "window": by_window,
            "isotopes-disagree": disagreeing(result),
            "check-off": [c for c in missed if "<LOD" not in flags[c] and analytes[c] != given],
        }
        for flag, columns in raised.items():
            for column in columns:
                if NO_VALUE.isdisjoint(flags[column]):
                    flags[column] = gravest_first((*flags[column], flag))
    if left_out := analytes if ablation.choice.left_out else ablation.choice.left_out_analytes:
        for column, analyte in enumerate(analytes):
            if analyte in left_out:
                flags[column] = gravest_first((*flags[column], "left-out"))
    return flags


def _by_window(layout: Layout, ablation: Ablation, result: Result) -> list[int]:
    # A pick lies within its firing, whether it was left alone, accepted or read back from a sheet.
    is_picked = ablation.as_picked and not (ablation.blank and ablation.blank.place == "chosen")
    return [] if is_picked else strayed(layout, ablation, result.measurement)
