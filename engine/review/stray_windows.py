"""A window that reaches past the firing, or takes signal for blank: which values does it change?

The ablation is measured again with its windows trimmed, and the two are compared.
"""

from dataclasses import replace

import numpy as np
from msgspec import structs

from engine.ablations.ablation import Ablation, BlankSource
from engine.ablations.survey import Survey, span_under
from engine.arrays import Span, overlap
from engine.memo import Memo
from engine.results.layout import Layout
from engine.results.measuring import measurement_of
from engine.review.signal_checks import INSIDE
from engine.signals.measurement import Measurement
from engine.windows.blank_window import blank_in, borrowed_by

CHANGE_ERRORS = 2.0  # a smaller change is within the uncertainty that the value states
CHANGE_SHARE = 0.02  # and a smaller share is within the scatter between spots
TAKEN_SHARE = 0.05  # of the net signal, lost: a ratio may survive that, but not its limit
MEANT_SHARE = 0.5  # of a second firing; a window that holds more is meant to span both


def strayed(layout: Layout, ablation: Ablation, measured: Measurement) -> list[int]:
    survey, signal = layout.surveys[ablation.trace.name], ablation.windows.signal
    if not (signal and survey.cuts):  # with no firing found, there is none to hold it against
        return []
    fired = _fired(survey, ablation, signal)
    if not fired or overlap(signal, fired) < INSIDE * (signal[1] - signal[0]):
        return list(range(len(ablation.trace.analytes)))  # n, SD and limit are all wrong
    inside = max(signal[0], fired[0]), min(signal[1], fired[1])
    blank = _laser_off(layout, survey, ablation.blank, fired[0])
    if inside == signal and blank is ablation.blank:
        return []
    trimmed = replace(
        ablation, windows=structs.replace(ablation.windows, signal=inside), blank=blank
    )
    in_counts = measured.divided_by is None
    return _changed(
        measured, measurement_of(Memo(), layout, trimmed, ablation.denominator, in_counts)
    )


def _fired(survey: Survey, ablation: Ablation, signal: Span) -> Span | None:
    """From start to end of the firings that the signal window is meant for."""
    laser = ablation.laser or span_under(signal, survey.strays)
    if not laser:
        return None
    meant = [laser] + [
        cut.span
        for cut in survey.cuts
        if cut.name == ablation.analysis
        and overlap(cut.span, signal) > MEANT_SHARE * (cut.span[1] - cut.span[0])
    ]
    return min(start for start, _ in meant), max(end for _, end in meant)


def _laser_off(
    layout: Layout, survey: Survey, blank: BlankSource | None, fired_at: float
) -> BlankSource | None:
    """The blank itself if no firing touches it; else the one that would have been picked."""
    if blank is None or blank.trace is not survey.trace:
        return blank
    firings = (*(cut.span for cut in survey.cuts), *survey.strays)
    if all(overlap(blank.span, firing) < 0 for firing in firings):
        return blank
    return blank_in(survey, fired_at) or borrowed_by(survey, layout.lenders)


def _changed(measured: Measurement, trimmed: Measurement) -> list[int]:
    now, sound = measured.summary, trimmed.summary
    noise = np.fmax(CHANGE_ERRORS * sound.ratio.error, CHANGE_SHARE * np.abs(sound.ratio.value))
    moved = np.abs(now.ratio.value - sound.ratio.value) > noise
    if measured.divided_by is None:  # blank dilutes a net signal, however unsteady that is
        moved |= now.level < (1 - TAKEN_SHARE) * sound.level
    excess = measured.blank.level - trimmed.blank.level
    taken = excess > np.fmax(TAKEN_SHARE * sound.level, sound.limit)
    hidden = (now.level <= now.limit) & (sound.level > 2 * sound.limit)  # not a borderline one
    is_detected = (now.level > now.limit) | (sound.level > sound.limit)
    columns: list[int] = ((moved | taken | hidden) & is_detected).nonzero()[0].tolist()
    return columns
