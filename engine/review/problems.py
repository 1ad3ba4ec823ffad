"""What stands in the way of results."""

from collections.abc import Iterator

from engine.ablations.ablation import Ablation
from engine.ages.dating import plan
from engine.arrays import overlap
from engine.errors import AblatioError, counted, listed
from engine.project.decisions import Choice
from engine.results.flags import FLAGS
from engine.results.results import Results
from engine.review import internal_standards
from engine.review.raster_notes import only_rasters
from engine.review.ratio_materials import ratios_are_to
from engine.review.uncalibrated import why_uncalibrated
from engine.review.zone_notes import speed_problems
from engine.session import Session


def check_choices(results: Results, file: str = "") -> None:
    """Refuse ranks that repeat and hand-set windows that hold nothing."""
    ranked: dict[float, str] = {}
    for ablation in results.ablations:
        rank = ablation.choice.rank
        if rank is not None and ranked.setdefault(rank, ablation.analysis) != ablation.analysis:
            cause = f"{ranked[rank]} and {ablation.analysis} both have rank {rank:g}"
            raise AblatioError(cause, "Give each its own place in the run.", file)
        check_windows(ablation, ablation.choice, file)
        if (signal := ablation.choice.signal) and not ablation.laser:
            cuts = results.layout.surveys[ablation.trace.name].cuts
            if other := next((c for c in cuts if overlap(c.span, signal) > 0), None):
                cause = f"the signal window of {ablation.label} lies in an ablation of {other.name}"
                raise AblatioError(cause, "Correct the window, or the names.", file)


def check_windows(ablation: Ablation, choice: Choice, file: str = "") -> None:
    for name, span in (("blank", choice.blank), ("signal", choice.signal)):
        rows = ablation.trace.rows(span)
        if span and rows.stop <= rows.start:
            state = "is reversed" if span[0] > span[1] else "holds no sweeps"
            cause = f"the {name} window of {ablation.label}, {span[0]:g}–{span[1]:g} s, {state}"
            advice = "Choose a start and a later end within {:g}–{:g} s.".format(
                *ablation.trace.span
            )
            raise AblatioError(cause, advice, file or ablation.trace.file)


def unread(session: Session) -> list[str]:
    """A file that cannot be used stops no other, but it must not go missing in silence."""
    if not (session.analyses and session.problems):
        return []
    files = list(dict.fromkeys(problem.file for problem in session.problems))
    return [
        *(f"Warning: {problem}" for problem in session.problems),
        f"Warning: LEFT OUT of the results: {counted(len(files), 'file')} ({listed(files)}).",
    ]


def problems(results: Results, calibrated: bool = True) -> list[AblatioError]:
    """Everything that must be settled before the results can be trusted."""
    session = results.session
    if not session.analyses:
        advice = "Choose the folder that holds the instrument's exported files."
        empty = AblatioError("no analyses were found", advice, session.root)
        return list(session.problems) or [empty]
    unsettled = list(results.layout.naming_problems)
    # Most rasters come without standards, and their maps are then in net counts.
    if calibrated and (results.names_standards or not only_rasters(results)):
        for cause, advice in (
            *_of_standards(results),
            *internal_standards.problems(results),
            *_of_reduction(results),
            *speed_problems(results),
            *filter(None, [plan(results).problem]),
        ):
            unsettled.append(AblatioError(cause, advice, session.root))
    return unsettled


def _of_standards(results: Results) -> Iterator[tuple[str, str]]:
    """The cause of each problem with the standards, and the advice."""
    if results.in_counts and (results.standards or not results.names_standards):
        return
    if not results.standards:
        wanted = listed(results.layout.calibrants) or "any known material"
        if present := listed(dict.fromkeys(a.material for a in results.ablations if a.material)):
            advice = f"Choose among the materials found (--standard): {present}."
        else:
            advice = (
                "Say which analyses they are (--material 'PATTERN=NAME'), or give the material in a"
                " sheet. A long file needs a list of names (--names) or a laser log (--log)."
            )
        yield f"there are no standards of {wanted}", advice
    elif nameless := [a.label for a in results.standards if not a.material]:
        yield (
            f"the material of the standards is not known ({listed(nameless, 2)})",
            "Choose the materials that calibrate (--standard), or elementR's file (--calibration).",
        )
    elif not results.can_calibrate:
        cause, advice = why_uncalibrated(results)
        yield cause, f"For concentrations, {advice}. For net counts, add --unit cps."
    else:
        for material, denominator in sorted(
            {(a.material, a.denominator) for a in results.standards}
        ):
            known = results.layout.library.calibrant(material)
            if known.value(denominator):
                continue
            if element := ratios_are_to(known):
                yield (
                    f"{material} is known only by ratios to {element}, and has none for the"
                    f" internal standard {denominator}",
                    f"Use {element} (--internal-standard), or calibrate on another material"
                    " (--standard).",
                )
            else:
                yield (
                    f"{material} has no reference value for {denominator}",
                    "Add it to the references (--references), choose another internal standard"
                    " (--internal-standard), or take net counts (--unit cps).",
                )


def _of_reduction(results: Results) -> Iterator[tuple[str, str]]:
    """The cause of each problem with the signals or the drift, and the advice."""
    faults = (results.unfiltered(ablation).measurement.fault for ablation in results.ablations)
    if (fault := next(faults, "")) and all(faults):
        yield (
            f"no ablation can be reduced: in the first, {FLAGS[fault]}",
            "Choose another internal standard (--internal-standard), or net counts (--unit cps)."
            if fault == "no-internal-standard"
            else "Name an analyte that shows the firings (--split-on), or give windows (--sheet).",
        )
    forced = {results.options.drift, *results.project.drift.values()} - {"auto", "off"}
    if forced and not (results.order.axis or results.in_counts):
        yield (
            "drift cannot be corrected, as the files have no dates and the standards no ranks",
            "Give the ranks in a sheet (--sheet), or add --drift off.",
        )
