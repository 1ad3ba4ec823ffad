"""What is at stake in an ablation's window: how its ratios would change under other windows."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.ablations.pick import Pick
from engine.arrays import Floats, Mask, Span
from engine.memo import Memo
from engine.project.decisions import Windows
from engine.results.layout import Layout
from engine.results.measuring import measurement_of
from engine.session import Analysis
from engine.signals.measurement import Measurement
from engine.signals.noise import counting_sd
from engine.signals.ratios import sweep_ratios
from engine.windows.contamination import STEP_TO_SD
from engine.windows.picker import foreign_sweeps

Rival = Literal[
    "first half",
    "second half",
    "first three quarters",
    "last three quarters",
    "middle half",
    "only the host",
    "uncut",
]
RIVALS: tuple[Rival, ...] = get_args(Rival)
_QUARTERS = ((0, 2), (2, 4), (0, 3), (1, 4), (1, 3))  # where the first five begin and end
HOST, UNCUT = RIVALS.index("only the host"), RIVALS.index("uncut")

FEWEST_SWEEPS = 6  # each half then has three
LARGE_CUT = 0.25  # of the plateau's sweeps; a smaller cut is one that any analyst would make
QUANTIFIED = 3.0  # detection limits; nearer to the limit, a value is mostly noise in any window
MOST_OVER_ROBUST = 1.5  # steps this much above their median are an inclusion's flanks, not noise
# A few slow sweeps cannot tell their noise from an inclusion. Noise is at most so many times that
# of counting, and such a share of the signal.
MOST_OVER_COUNTING, MOST_FLICKER = 3.0, 0.25
MEDIAN_ERROR = 1.25  # the standard error of a median, in those of a mean


@dataclass(frozen=True, eq=False)
class Stakes:
    """A row for each of `RIVALS` and a column for each analyte, as shares of the present ratio."""

    windows: tuple[Windows | None, ...]  # None where the ablation has no such rival
    change: Floats  # zero without the rival; missing for what is not quantified
    noise: Floats  # the SD that the change would have in a uniform sample
    precision: Floats  # per analyte: that of half the window


def stakes_of(memo: Memo, layout: Layout, ablation: Ablation, keep: Mask | None) -> Stakes | None:
    """`keep` has the sweeps that pass the filters. None if there are too few sweeps to divide."""
    measured = measurement_of(memo, layout, ablation, ablation.denominator)
    if measured.fault:
        return None
    uncut = None
    if windows := _before_large_cuts(ablation, measured):
        whole = replace(ablation, windows=windows)
        uncut = windows, measurement_of(memo, layout, whole, ablation.denominator, slot="uncut")
    passing = None if keep is None else keep.any(axis=1).tobytes()  # bytes can be compared
    given = ablation.windows, ablation.pick, passing, uncut, layout.options.ratio
    return memo(ablation.key, _stakes, measured, *given)


def uncut_windows(ablation: Ablation) -> Windows | None:
    """The whole plateau, and whatever the present window has beyond it."""
    plateau, signal = ablation.pick.uncut, ablation.windows.signal
    if not (plateau and signal):
        return None
    span = min(plateau[0], signal[0]), max(plateau[1], signal[1])
    return Windows(ablation.windows.blank, span)


def _before_large_cuts(ablation: Ablation, measured: Measurement) -> Windows | None:
    windows = uncut_windows(ablation)
    if windows is None or windows == ablation.windows:
        return None
    rows = ablation.trace.rows(windows.signal)
    in_use = measured.summary.ratio.n[measured.column]
    return windows if in_use <= (1 - LARGE_CUT) * (rows.stop - rows.start) else None


def _stakes(
    measured: Measurement,
    present: Windows,
    pick: Pick,
    passing: bytes | None,
    uncut: tuple[Windows, Measurement] | None,
    estimator: str,
) -> Stakes | None:
    column = measured.column
    in_use = ~np.isnan(measured.net[:, column])
    if passing is not None:
        in_use &= np.frombuffer(passing, bool)
    net, time = arrays.zero_if_missing(measured.net[in_use]), measured.time[in_use]
    if len(net) < (FEWEST_SWEEPS if uncut is None else 2):
        return None

    # Each rival as the sweeps that it keeps. One that does not apply keeps them all.
    kept = np.ones((len(RIVALS) + 1, len(net)), bool)
    windows: list[Windows | None] = [None] * len(RIVALS)
    if len(net) >= FEWEST_SWEEPS and not pick.is_zoned:
        for row, (first, last) in enumerate(_QUARTERS):
            start, stop = first * len(net) // 4, last * len(net) // 4
            kept[row, :start] = kept[row, stop:] = False
            windows[row] = narrowed(present, (time.item(start), time.item(stop - 1)))
    is_as_picked = (present.signal, present.exclude) == (pick.windows.signal, pick.windows.exclude)
    if not (is_as_picked and pick.is_clean):
        foreign = foreign_sweeps(measured.trace, net, column, measured.blank.level, pick.is_zoned)
        if foreign.any():
            kept[HOST] = ~foreign
            windows[HOST] = _without(present, time, foreign)

    with np.errstate(all="ignore"):
        ratios = _ratios(net, column, kept, estimator)
        ratio, internal = ratios[-1], net[:, column]
        change = ratios[:-1] / ratio - 1
        # A ratio is a weighted sum of the sweeps, so two differ by the difference of the weights.
        weights = kept / (kept @ internal)[:, None]
        spread = np.sqrt(((weights[:-1] - weights[-1]) ** 2).sum(axis=1))
        if uncut:
            windows[UNCUT], whole = uncut
            change[UNCUT] = whole.summary.ratio.value / measured.summary.ratio.value - 1
            spread[UNCUT] = _spread_of_adding(whole.net[:, column], internal)
        sweep_noise = _sweep_noise(measured, net, ratio) / np.abs(ratio)
        if estimator == "median":
            sweep_noise *= MEDIAN_ERROR
        precision = sweep_noise * len(net) ** 0.5 / internal.sum()
        noise = spread[:, None] * sweep_noise
    is_quantified = (measured.summary.level > QUANTIFIED * measured.summary.limit) & (ratio > 0)
    is_quantified[column] = False
    change = np.where(is_quantified & np.isfinite(change), change, np.nan)
    return Stakes(tuple(windows), change, noise, np.where(is_quantified, precision, np.inf))


def _ratios(net: Floats, column: int, kept: Mask, estimator: str) -> Floats:
    """For each row of `kept`, as the chosen method would give them."""
    if estimator == "sums":
        sums: Floats = kept @ net
        return sums / sums[:, column : column + 1]
    sweeps = sweep_ratios(net, net[:, column])
    average = arrays.median if estimator == "median" else arrays.mean
    return np.array([average(sweeps[rows]) for rows in kept])


def _sweep_noise(measured: Measurement, net: Floats, ratio: Floats) -> Floats:
    """From the steps between neighbouring sweeps, which a trend does not enter."""
    residuals = net - ratio * net[:, measured.column, None]
    steps = np.abs(residuals[1:] - residuals[:-1])
    plain = np.sqrt((steps * steps).sum(axis=0) / (2 * len(steps)))
    counting = counting_sd(measured.summary.level + measured.blank.level, measured.trace.one_count)
    robust = np.fmax(STEP_TO_SD * arrays.median(steps), counting)
    most = np.hypot(MOST_OVER_COUNTING * counting, MOST_FLICKER * measured.summary.level)
    return np.asarray(np.fmin(np.minimum(plain, MOST_OVER_ROBUST * robust), most))


def _spread_of_adding(whole: Floats, present: Floats) -> float:
    """As `spread` above, for a window with more sweeps; both are the internal standard's."""
    total, added = np.nansum(whole), max(arrays.count(whole) - len(present), 0)
    return float(np.sqrt(len(present) * (1 / total - 1 / present.sum()) ** 2 + added / total**2))


def sweeps_in(windows: Windows, trace: Analysis) -> Mask:
    in_use = np.zeros(len(trace.time), bool)
    in_use[trace.rows(windows.signal)] = True
    for span in windows.exclude:
        in_use[trace.rows(span)] = False
    return in_use


def narrowed(windows: Windows, signal: Span) -> Windows:
    if not windows.exclude:
        return Windows(windows.blank, signal)
    exclude = tuple(cut for cut in windows.exclude if arrays.overlap(cut, signal) >= 0)
    return Windows(windows.blank, signal, exclude)


def _without(windows: Windows, time: Floats, foreign: Mask) -> Windows:
    host = time[~foreign]
    cuts = [(float(time[start]), float(time[stop - 1])) for start, stop in arrays.runs(foreign)]
    earlier = [cut for cut in windows.exclude if not arrays.touching([cut], cuts)[0]]
    widened = Windows(windows.blank, windows.signal, tuple(sorted([*earlier, *cuts])))
    return narrowed(widened, (float(host[0]), float(host[-1])))
