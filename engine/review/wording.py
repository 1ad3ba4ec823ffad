"""The words for each doubt and each cut."""

import math
from collections.abc import Sequence

from engine.ablations.ablation import Ablation
from engine.ablations.doubt import Doubt
from engine.ablations.pick import Removal
from engine.arrays import Span, runs
from engine.project.decisions import Windows
from engine.results.flags import FLAGS
from engine.review.gravity import LEAST_LEFT
from engine.review.stakes import sweeps_in
from engine.session import Analysis

ROUGH_FACTOR = 3  # from here on, a factor's decimal says nothing, and a percentage is hard to read
MOST_SPANS = 2  # that a reason spells out
YOUNG = 100  # Ma; under that, a whole number is coarser than an age's error
MOSTLY = 0.5  # of a side's sweeps
_CUTS = {"spike": "spike", "surface": "at the surface", "rise": "rise", "burn-through": "fades"}


def words(doubt: Doubt, ablation: Ablation) -> str:
    analyte, size = doubt.analyte, doubt.size
    namesakes = f" (so with most of its {doubt.out_of} ablations)" if doubt.out_of else ""
    match doubt.kind:
        case "fault":
            return FLAGS[doubt.subject]
        case "misnamed":
            return f"named {ablation.material} but looks like {doubt.subject}{namesakes}"
        case "unlike-material":
            return f"does not look like {ablation.material}{namesakes}"
        case "unnamed-standard":
            return f"looks like {doubt.subject}"
        case "discordant":
            return f"{analyte} is {change_text(size)} than in the other standards"
        case "astray":
            return "the signal window reaches outside the ablation that was found"
        case "short":
            return f"signal lasts {size:.0f} s"
        case "filtered":
            return f"the filters leave {size:.0f} of {doubt.out_of} sweeps"
        case "several":
            return f"its file has {size:.0f} ablations where the others have one"
        case "high-blank":
            return f"{analyte} blank is {size:.0f}× the session's"
        case "weak":
            return f"{analyte} is {size:.0%} of the session's"
        case "unlike-replicates":
            return f"unlike its replicates: {analyte} {change_text(size)}"
        case "age-step":
            return _step(doubt, ablation)
        case "window":
            others = "other moves" if doubt.out_of == 1 else "others move"
            more = f", and {doubt.out_of} {others}" if doubt.out_of else ""
            return f"{analyte} is {change_text(size)} {_rival(doubt, ablation)}{more}"


def change_text(change: float) -> str:
    """A relative change.

    >>> change_text(0.61), change_text(-0.2), change_text(-0.98)
    ('61% higher', '20% lower', '50× lower')
    """
    factor = 1 + change if change > 0 else 1 / max(1 + change, LEAST_LEFT)
    if change <= LEAST_LEFT - 1:
        return "all but gone"
    size = _factor(factor) if factor >= ROUGH_FACTOR else f"{abs(change):.0%}"
    return f"{size} {'higher' if change > 0 else 'lower'}"


def _step(doubt: Doubt, ablation: Ablation) -> str:
    sides, in_use = [], sweeps_in(ablation.windows, ablation.trace)
    for side, age in zip(doubt.sides, doubt.ages, strict=True):
        assert side.signal
        figure = "no age" if math.isnan(age) else f"{age:.{1 if age < YOUNG else 0}f} Ma"
        is_cut = in_use[ablation.trace.rows(side.signal)].mean() < MOSTLY
        sides.append(f"{figure} in {_spans([side.signal])}{' (cut away)' if is_cut else ''}")
    return f"two ages: {', '.join(sides)}"


def _rival(doubt: Doubt, ablation: Ablation) -> str:
    assert doubt.rival and doubt.rival.signal
    if doubt.subject == "uncut":
        spans = _only_in(doubt.rival, ablation.windows, ablation.trace)
        return f"if {_spans(spans)} is kept"
    if doubt.subject == "only the host":
        return f"without {_spans(_only_in(ablation.windows, doubt.rival, ablation.trace))}"
    return f"in {_spans([doubt.rival.signal])} alone"


def _only_in(windows: Windows, others: Windows, trace: Analysis) -> list[Span]:
    apart = sweeps_in(windows, trace) & ~sweeps_in(others, trace)
    return [trace.between(*rows) for rows in runs(apart)]


def _spans(spans: Sequence[Span]) -> str:
    """The longest, in their order."""
    longest = sorted(sorted(spans, key=lambda span: span[0] - span[1])[:MOST_SPANS])
    text = " and ".join(_seconds(span) for span in longest)
    return f"{text} s" if len(spans) <= MOST_SPANS else f"{text} s and more"


def _seconds(span: Span) -> str:
    start, end = f"{span[0]:.0f}", f"{span[1]:.0f}"
    return f"{span[0]:.1f}" if start == end else f"{start}–{end}"


def picked_text(ablation: Ablation) -> str:
    """Every cut of the picker's that is in use, with the analyte that caused it."""
    removals = ablation.pick.removals
    if not ablation.as_picked:
        in_use, trace = sweeps_in(ablation.windows, ablation.trace), ablation.trace
        removals = tuple(r for r in removals if not in_use[trace.rows(r.span)].any())
    return "; ".join(_removal_text(removal) for removal in removals)


def _removal_text(removal: Removal) -> str:
    factor = f" {_factor(removal.factor)}" if removal.factor else ""
    return f"{removal.analyte}{factor} {_CUTS[removal.kind]}, {_seconds(removal.span)} s"


def _factor(factor: float) -> str:
    return f"{factor:.1f}×" if factor < ROUGH_FACTOR else f"{factor:.0f}×"
