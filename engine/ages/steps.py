"""Where the age steps in a pit, as between a rim and a core."""

from dataclasses import dataclass

import numpy as np

from engine.ablations.ablation import Ablation
from engine.ages.down_hole import DownHole
from engine.ages.pits import Columns, onset
from engine.arrays import Floats, Span
from engine.project.decisions import Windows

SHORTEST_SIDE = 3.0  # seconds; anything briefer is an inclusion, or the surface
FEWEST_SWEEPS = 4  # of a side
SETTLING = 2.0  # seconds after the laser starts, in which ratios follow the rising signal
WASHOUT = 3.0  # seconds at the end of a firing, in which the laser may be off already
BLUR_BEFORE, BLUR_AFTER = (
    1.0,
    2.0,
)  # seconds in which the cell's washout mixes a step's sides
SURE = 5.0  # SDs; every sweep of hundreds of pits is tried as the place of a step
SHARP = 4.0  # variances of a sweep by which a step must fit better than a smooth curve
BEYOND_FRACTIONATION = 0.3  # no zircon fractionates so unlike another, however smooth the change
DIRTY = 0.3  # a Pb207/Pb206 that takes common lead, or an age beyond 3,400 Ma


@dataclass(frozen=True)
class Step:
    sides: tuple[Windows, Windows]
    change: float  # of Pb206/U238: the higher side over the lower, less 1


def step_of(
    ablation: Ablation,
    blank: Floats,
    columns: Columns,
    lead: Columns | None,
    curve: DownHole | None,
) -> Step | None:
    """`columns` are those of Pb206/U238, and `lead` those of Pb207/Pb206."""
    span, cuts = _searched(ablation, blank, lead)
    step = _step_in(ablation, blank, columns, curve, span, cuts)
    if not (step and span and ablation.windows.signal) or step.change > BEYOND_FRACTIONATION:
        return step
    # Above the standards' windows the fractionation is a guess, so a small step there is none.
    top = ablation.windows.signal[0]
    if curve:
        top = max(min(top, onset(ablation, blank) + float(curve.depth[0])), span[0])
    return _step_in(ablation, blank, columns, curve, (top, span[1]), cuts)


def _step_in(
    ablation: Ablation,
    blank: Floats,
    columns: Columns,
    curve: DownHole | None,
    span: Span | None,
    cuts: tuple[Span, ...],
) -> Step | None:
    trace = ablation.trace
    in_use = np.zeros(len(trace.time), bool)
    in_use[trace.rows(span)] = True
    for cut in cuts:
        in_use[trace.rows(cut)] = False
    net = trace.intensity[:, list(columns)] - blank[list(columns)]
    in_use &= ~np.isnan(net).any(axis=1)
    time, (above, below) = trace.time[in_use], net[in_use].T
    fewest = max(round(SHORTEST_SIDE / trace.step), FEWEST_SWEEPS)
    if len(time) < 2 * fewest or not (above.sum() > 0 and below.sum() > 0):
        return None
    if curve:
        below = below * curve.at(time - onset(ablation, blank))
    split = _likeliest_split(above, below, fewest)
    if split is None:
        return None
    change = _change(time, above, below, split)
    if change is None:
        return None
    before, after = (max(round(seconds / trace.step), 1) for seconds in (BLUR_BEFORE, BLUR_AFTER))
    last = max(split - before, FEWEST_SWEEPS) - 1
    first = min(split + after, len(time) - FEWEST_SWEEPS)

    def side(start: float, end: float) -> Windows:
        within = tuple(cut for cut in cuts if start < cut[0] < end)
        return Windows(ablation.windows.blank, (float(start), float(end)), within)

    return Step((side(time[0], time[last]), side(time[first], time[-1])), change)


def _searched(
    ablation: Ablation, blank: Floats, lead: Columns | None
) -> tuple[Span | None, tuple[Span, ...]]:
    """A window that the user set, or else the whole firing without its spikes and dirt.

    A rim or a core has its own uranium content, for which the picker may have cut it away.
    """
    signal, laser, trace = ablation.windows.signal, ablation.laser, ablation.trace
    if not (ablation.as_picked and signal and laser):
        return signal, ablation.windows.exclude

    def is_dirt(span: Span) -> bool:
        if lead is None:
            return False
        pb207, pb206 = np.nansum(trace.intensity[trace.rows(span)] - blank, axis=0)[list(lead)]
        return bool(pb207 > DIRTY * pb206)

    cuts = tuple(r.span for r in ablation.pick.removals if r.kind == "spike" or is_dirt(r.span))
    start, end = laser[0] + SETTLING, laser[1] - WASHOUT
    return (min(signal[0], start), max(signal[1], end)), cuts


def _likeliest_split(above: Floats, below: Floats, fewest: int) -> int | None:
    """The first sweep of the second side, by the likelihood of counts: Σ above·ln(ratio)."""
    splits = np.arange(fewest, len(above) - fewest + 1)
    lead, uranium = above.cumsum()[splits - 1], below.cumsum()[splits - 1]
    sums = np.array([[lead, above.sum() - lead], [uranium, below.sum() - uranium]])
    has_signal = (sums > 0).all(axis=(0, 1))
    if not has_signal.any():
        return None
    lead, uranium = sums[:, :, has_signal]
    return int(splits[has_signal][(lead * np.log(lead / uranium)).sum(axis=0).argmax()])


def _change(time: Floats, above: Floats, below: Floats, split: int) -> float | None:
    """None if it is noise, or a smooth slope: a zircon that merely fractionates otherwise."""
    sides = slice(0, split), slice(split, None)
    ratios = [float(above[side].sum() / below[side].sum()) for side in sides]
    residuals = [above[side] - r * below[side] for side, r in zip(sides, ratios, strict=True)]
    # The noise comes from the steps between sweeps, which a slope does not enter.
    noise = np.array([np.mean(np.diff(misses) ** 2) / 2 * len(misses) for misses in residuals])
    lead, uranium = (np.array([signal[side].sum() for side in sides]) for signal in (above, below))
    # A short side can be quiet by chance, so it has at least its share of the whole pit's noise.
    variance = (np.maximum(noise, noise.sum() * lead / lead.sum()) / uranium**2).sum()
    if abs(ratios[1] - ratios[0]) <= SURE * variance**0.5:
        return None
    change = max(ratios) / min(ratios) - 1
    if change > BEYOND_FRACTIONATION:
        return change
    weights = np.maximum(below, below.max() / len(below)) ** -0.5
    parabola = np.vander(time - time.mean(), 3) * (below * weights)[:, None]
    smooth = above * weights - parabola @ np.linalg.lstsq(parabola, above * weights, rcond=None)[0]
    stepped = np.concatenate(residuals) * weights
    return change if smooth @ smooth - stepped @ stepped > SHARP * stepped.var() else None
