"""Put a laser log on the mass spectrometer's clock, allowing for an offset and for drift."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Span, median

MOST_DRIFT = 0.005  # seconds per second
MOST_POINTS = 200_000  # of the grid, which bounds the time that a long run takes
MOST_TRIES = 30  # rates of drift on either side of none
PROMPT_SWEEPS = 2  # within which the start of a firing is found
LOG_JITTER = 0.02  # seconds by which a log's times stray


@dataclass(frozen=True)
class Alignment:
    """time = offset + rate · (the log's time since its first shot)"""

    offset: float
    rate: float
    agreement: float  # the share of the log's firing, within the trace, that has signal
    coverage: float  # the share of the signal that the log's firing meets
    ambiguous: bool  # the pattern fits as well elsewhere, so the clocks decided


def _mask(spans: Floats, start: float, step: float, size: int) -> Floats:
    changes = np.zeros(size + 1)
    for edge, sign in zip(spans.T, (1, -1), strict=True):
        np.add.at(changes, np.clip(np.round((edge - start) / step).astype(int), 0, size), sign)
    return np.asarray(np.cumsum(changes)[:-1] > 0, float)


def align(
    logged: Floats,
    observed: Floats,
    trace: Span,
    sweep: float,
    expected: float,
    may_start_late: bool = False,
) -> Alignment:
    """Both lists of spans have a start and an end per row. `expected` is the clocks' offset.

    A raster's signal `may_start_late`, where its lines begin on resin.
    """
    length, duration = float(logged.max()), float(median(logged[:, 1] - logged[:, 0]))
    step = max(min(sweep, duration / 8), (length + trace[1] - trace[0]) / MOST_POINTS, 1e-3)
    points, reach = int((trace[1] - trace[0]) / step) + 1, int(length * (1 + MOST_DRIFT) / step) + 2
    signal, size = _mask(observed, trace[0], step, points), 1 << (points + reach).bit_length()
    spectrum, lags = np.fft.rfft(2 * signal - 1, size), np.arange(-reach, points)
    tries = min(int(MOST_DRIFT * length / (duration / 6 + step)), MOST_TRIES)
    best: tuple[float, float, Floats] = (-np.inf, 1.0, signal)
    rates = 1 + np.linspace(-1, 1, 2 * tries + 1) * MOST_DRIFT if tries else np.ones(1)
    for rate in sorted(rates, key=lambda rate: abs(rate - 1)):
        fired = np.fft.rfft(_mask(logged * rate, 0, step, reach), size)
        score = np.fft.irfft(spectrum * fired.conj(), size)[lags]
        if score.max() > best[0] + 1:
            best = float(score.max()), float(rate), score
    top, rate, score = best
    offsets = trace[0] + lags * step
    # A regular run that the file holds only a part of fits at every period.
    good = score >= top - duration / step / 2
    ambiguous = bool(np.ptp(offsets[good]) > 2 * duration + 2 * sweep)
    near = np.abs(offsets - offsets[good][np.abs(offsets[good] - expected).argmin()]) <= duration
    offset = float(offsets[near][score[near].argmax()])
    starts, slack = logged[:, 0], duration / 3 + sweep
    if may_start_late:
        starts = _prompt(starts, observed[:, 0], offset, rate, sweep)
    if len(starts):
        offset, rate = _refined(starts, observed[:, 0], offset, rate, slack)
    fired_mask = _mask(offset + rate * logged, trace[0], step, points)
    shared = float(fired_mask @ signal)
    agreement, coverage = shared / max(fired_mask.sum(), 1), shared / max(signal.sum(), 1)
    return Alignment(offset, rate, agreement, coverage, ambiguous)


def _prompt(logged: Floats, observed: Floats, offset: float, rate: float, sweep: float) -> Floats:
    """The starts that lie on one straight line with their signals; none, unless most do."""
    placed = offset + rate * logged
    late = observed[np.searchsorted((observed[1:] + observed[:-1]) / 2, placed)] - placed
    half = len(logged) // 2
    if half:
        slopes = (late[-half:] - late[:half]) / np.fmax(logged[-half:] - logged[:half], sweep)
        late = late - median(slopes) * logged
    agrees = np.abs(late - median(late)) <= PROMPT_SWEEPS * sweep + LOG_JITTER
    return logged[agrees] if agrees.sum() > half else logged[:0]


def _refined(logged: Floats, observed: Floats, offset: float, rate: float, slack: float) -> Span:
    """A line through the starts that match: unlike the ends, they have no washout."""
    placed = offset + rate * logged
    nearest = observed[np.searchsorted((observed[1:] + observed[:-1]) / 2, placed)]
    matched = np.abs(nearest - placed) < slack
    if matched.sum() > 4 and np.ptp(logged[matched]) > 0:
        slope, intercept = np.polyfit(logged[matched], nearest[matched], 1)
        if abs(slope - 1) < 2 * MOST_DRIFT:
            return float(intercept), float(slope)
    return offset + float(median((nearest - placed)[matched])) if matched.any() else offset, rate
