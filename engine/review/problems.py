"""What stands in the way of results."""

from engine.ablations.ablation import Ablation
from engine.arrays import overlap
from engine.errors import AblatioError, listed
from engine.project.decisions import Choice
from engine.results.concentrations import FLAGS
from engine.results.results import Results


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


def problems(results: Results, calibrated: bool = True) -> list[AblatioError]:
    """Everything that must be settled before the results can be trusted."""
    session, found = results.session, list(results.session.problems)
    if not session.analyses:
        advice = "Choose the folder that holds the instrument's exported files."
        return found or [AblatioError("no analyses were found", advice, session.root)]
    found += results.layout.naming_problems
    if not calibrated:
        return found
    if not results.standards:
        known = listed(dict.fromkeys(a.material for a in results.ablations if a.material))
        cause = (
            f"there are no standards of {listed(results.layout.calibrants) or 'any known material'}"
        )
        advice = (
            f"Choose among the materials found (--standard): {known}."
            if known
            else (
                "Put the material in their names, or give it in a sheet. A long file needs a list"
                " of names (--names) or a laser log (--log)."
            )
        )
        found.append(AblatioError(cause, advice, session.root))
    elif nameless := [a.label for a in results.standards if not a.material]:
        cause = f"the material of the standards is not known ({listed(nameless, 2)})"
        advice = (
            "Choose the materials that calibrate (--standard), or elementR's file (--calibration)."
        )
        found.append(AblatioError(cause, advice, session.root))
    else:
        library = results.layout.library
        lacking = {(a.material, a.denominator) for a in results.standards}
        lacking = {(m, under) for m, under in lacking if not library.calibrant(m).value(under)}
        for material, under in sorted(lacking):
            advice = "Add it to the reference values, or choose another internal standard."
            found.append(
                AblatioError(f"{material} has no reference value for {under}", advice, session.root)
            )
    if all(results.measurement(ablation).fault for ablation in results.ablations):
        cause = (
            "no ablation can be reduced: in the first,"
            f" {FLAGS[results.measurement(results.ablations[0]).fault]}"
        )
        found.append(
            AblatioError(cause, "Check the internal standard, or set the windows.", session.root)
        )
    forced = {results.options.drift, *results.project.drift.values()} - {"auto", "off"}
    if forced and not results.order.axis:
        cause = "drift cannot be corrected, as the files have no dates and the standards no ranks"
        found.append(
            AblatioError(cause, "Give the ranks in a sheet, or set drift off.", session.root)
        )
    return found
