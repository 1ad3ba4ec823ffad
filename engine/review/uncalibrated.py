"""Why the results are net counts, and what would give concentrations."""

from collections.abc import Iterator

from engine.errors import listed
from engine.references.analytes import element_of
from engine.results.flags import FLAGS
from engine.results.results import Results
from engine.review.age_cautions import gives_only_ages
from engine.review.material_notes import proposal


def uncalibrated(results: Results) -> Iterator[str]:
    """The last thing that a reduction says, so that nobody takes counts for concentrations."""
    if not results.ablations:
        return
    unit, asked = results[results.ablations[0]].unit, results.unit.name
    if gives_only_ages(results) and not proposal(results):
        yield f"Ages need no glass. Contents do, so the analytes are net signals in {unit}."
        return
    if unit != asked:
        yield (
            f"The files are in {unit} and give no dwell times, so the results are not in {asked}."
            " Give the times in seconds, like --dwell 0.01."
        )
    cause, advice = why_uncalibrated(results)
    if not results.can_calibrate and (proposed := proposal(results)):
        advice = f"check the glasses proposed above, and add: {proposed.flags}"
    yield f"Warning: UNCALIBRATED. The results are net signals in {unit}, as {cause}."
    yield f"For concentrations, {advice}."


def why_uncalibrated(results: Results) -> tuple[str, str]:
    """The cause, and the flags that would remove it."""
    standards = results.standards
    if results.can_calibrate:
        return "that unit was asked for", "choose another unit, like --unit ppm"
    if not any(map(element_of, results.analytes)):
        return "the columns name masses but no elements", "name them in the files, like Ca43"
    others = [a.material for a in results.unknowns_and_checks if a.material]
    if known := [a for a in standards if a.material]:
        fault = results.measurement(known[0]).fault
        cause = (
            f"no standard can be used: in {known[0].label}, {FLAGS.get(fault, 'it is left out')}"
        )
        if others:
            return cause, f"calibrate on another material: --standard {others[0]}"
        if fault == "no-internal-standard":
            return cause, "choose an element that the standards hold: --internal-standard ANALYTE"
        return cause, "give the standards' windows in a sheet: --sheet FILE"
    if standards:
        labels = listed([a.label for a in standards], 2)
        return (
            f"the material of the standards is not known ({labels})",
            "name it, like --standard NIST612, or give elementR's file with --calibration FILE",
        )
    if others:
        return "no material calibrates", f"choose one: --standard {others[0]}"
    if len(results.session.analyses) == 1 and len({a.analysis for a in results.ablations}) == 1:
        return (
            "no ablation is named as a standard",
            "open the folder that also holds the standards, or name this file's ablations with"
            " --names FILE or --log FILE",
        )
    return (
        "no analysis is named as a standard",
        "say which are, and of what: --material 'PATTERN=NAME', like --material 'glass*=NIST612'",
    )
