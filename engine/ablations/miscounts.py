"""Where the count of ablations may be wrong, although the signal cannot settle it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.ablations.contrast import Contrast
from engine.ablations.firings import (
    ABOVE_VALLEY,
    FEWEST_FAINT,
    ON,
    PAUSE,
    QUIET,
    Rows,
    level_of,
    valleys_in,
)
from engine.ablations.rhythm import FEWEST, FEWEST_SWEEPS, PASS_SHARE, alike
from engine.arrays import Floats, Span, mean, median_low, runs
from engine.errors import counted, listed
from engine.rounding import span_text
from engine.session import Analysis

DOUBTFUL_DIP = 2.5  # times under both sides; the yield of one real spot dips up to twice
FAINT_SHARE = 0.25  # of the usual ablation; a faint signal that lasts less is a puff of dust
MOST_PLACES = 6  # that a sentence names
_MEND = (
    "Look with D in the app, where they are split and added, or give the laser's log (--log FILE)."
)


@dataclass(frozen=True)
class Signs:
    """What one trace shows beside its ablations. Times are in seconds."""

    trace: Analysis
    dips: dict[Span, list[float]]  # of each ablation
    faint: list[Span]  # signal that is in no firing
    has_shallow_pause: bool  # between two ablations, or inside one


def signs_in(
    trace: Analysis, contrast: Contrast, ablations: Sequence[Span], strays: Sequence[Span]
) -> Signs:
    dips = {span: _dips(trace, contrast, span) for span in ablations}
    faint, end = [], 0
    for rows in map(trace.rows, sorted([*ablations, *strays])):
        faint += _humps(contrast.values, end, rows.start)
        end = max(rows.stop, end)
    faint += _humps(contrast.values, end, len(trace.time))
    is_shallow = any(dips.values()) or any(
        _is_shallow(contrast, trace.rows(one), trace.rows(other))
        for one, other in pairwise(ablations)
    )
    return Signs(trace, dips, [trace.between(*rows) for rows in faint], is_shallow)


def _is_shallow(contrast: Contrast, one: slice, other: slice) -> bool:
    low = contrast.lows[one.stop - 1 : other.start + 1].min()
    return bool(PAUSE * low > min(level_of(contrast.values[rows]) for rows in (one, other)))


def _humps(contrast: Floats, start: int, stop: int) -> list[Rows]:
    """What rises from the floor of a pause and falls back, unlike a washout."""
    values = contrast[start:stop]
    if len(values) < FEWEST_FAINT or values.max() < ON:
        return []
    floor = np.sort(values)[len(values) // 4]
    return [
        (start + a, start + b)
        for a, b in runs(values > QUIET * floor)
        if a > 0 and b < len(values) and b - a >= FEWEST_FAINT
        if values[a:b].max() >= max(ON, ABOVE_VALLEY * floor)
    ]


def _dips(trace: Analysis, contrast: Contrast, span: Span) -> list[float]:
    """When the whole signal fell and came back, as it does while the stage moves."""
    rows = trace.rows(span)
    bottoms = valleys_in(contrast, rows.start, rows.stop, trace.step, DOUBTFUL_DIP)
    edges = [rows.start, *bottoms, rows.stop]
    return [
        trace.time.item(low)
        for start, low, stop in zip(edges, bottoms, edges[2:], strict=False)
        if min(low - start, stop - low) >= FEWEST_SWEEPS
        and _host_falls(trace, contrast, start, low, stop)
    ]


def _host_falls(trace: Analysis, contrast: Contrast, start: int, low: int, stop: int) -> bool:
    """Between two inclusions or bands, the main analyte does not fall."""
    net = np.nan_to_num(trace.intensity[start:stop] - contrast.blank)
    before, after = net[: low - start], net[low - start :]
    level = np.minimum(mean(before), mean(after))
    main = int(np.where(contrast.weights > 0, level, -np.inf).argmax())
    return bool(min(before[-1, main], *after[:2, main]) * DOUBTFUL_DIP < level[main])


def miscount_remark(session: Sequence[Signs], brief_pauses: bool) -> tuple[str, str]:
    """The first trace whose count is in doubt, and the words for all of them; or nothing.

    With `brief_pauses`, the session's sweeps are too slow to show every pause.
    """
    lengths = [end - start for signs in session for start, end in signs.dips]
    if not lengths:
        return "", ""
    usual = median_low(lengths)
    # A length that ablations without a dip share is that of one spot, if no pause can hide.
    steady = [
        end - start
        for signs in session
        for (start, end), dips in signs.dips.items()
        if not (dips or brief_pauses)
    ]
    merged = [
        (signs.trace.name, f"{time:.0f} s")
        for signs in session
        for span, dips in signs.dips.items()
        for time in _pauses(span, dips, steady, usual, signs.trace.step)
    ]
    faint = [
        (signs.trace.name, span_text((start, end)))
        for signs in session
        for start, end in signs.faint
        if end - start + signs.trace.step >= FAINT_SHARE * usual
    ]
    sentences = []
    if merged:
        sentences.append(
            f"Spots may be merged: in {_places(merged)} the signal dips as it does between two,"
            " but not so clearly as to divide them."
        )
    if faint:
        sentences.append(
            f"Spots may be missing: in {_places(faint)} a signal is too faint to count."
        )
    rows = [signs.trace for signs in session if signs.has_shallow_pause] if brief_pauses else []
    if rows:
        sentences.append(
            f"Pauses between spots are as brief as a sweep ({rows[0].step:.2g} s), so some may not"
            " show at all. Check the number of ablations in each file."
        )
    doubtful = [*(name for name, _ in (*merged, *faint)), *(trace.name for trace in rows)]
    return (doubtful[0], " ".join([*sentences, _MEND])) if doubtful else ("", "")


def _pauses(
    span: Span, dips: list[float], steady: list[float], usual: float, step: float
) -> list[float]:
    """The dips that leave a spot's length on both sides, in an ablation too long to be one."""
    start, end = span
    if not dips or sum(alike(end - start, length, step) for length in steady) >= FEWEST:
        return []
    least = PASS_SHARE * min(usual, (end - start) / 2)
    return [time for time in dips if min(time - start, end - time) >= least]


def _places(places: Sequence[tuple[str, str]]) -> str:
    named = listed((f"{trace} at {time}" for trace, time in places), MOST_PLACES)
    return f"{counted(len(places), 'place')} ({named})"
