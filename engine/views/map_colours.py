"""From a map's values to colours, for the terminal and for figures."""

import numpy as np

from engine.arrays import Floats

# Even steps along viridis (Smith and van der Walt 2015), whose lightness rises evenly.
MAP_PALETTE = (
    "#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30",
    "#fde725",
)  # fmt: skip
CLIPPED_PERCENT = 1.0  # at each end, so that a few inclusions do not darken all the rest
MOST_DECADES = 4  # of a log scale; below that lies only the noise of the blank
_ENOUGH_VALUES = 100_000  # for percentiles; more only take longer


def colour_limits(
    values: Floats, log: bool = False, clipped: float = CLIPPED_PERCENT
) -> tuple[float, float]:
    """The values at the two ends of the colour bar. The first is always the lower.

    >>> colour_limits(np.arange(101.0))
    (1.0, 99.0)
    """
    usable = values[np.isfinite(values) & (values > 0 if log else True)]
    if not usable.size:
        return (1.0, 10.0) if log else (0.0, 1.0)
    sample = usable
    if usable.size > _ENOUGH_VALUES:
        sample = np.random.default_rng(0).choice(usable, _ENOUGH_VALUES)
    low, high = np.percentile(sample, (clipped, 100 - clipped)).tolist()
    if low == high:
        low, high = float(usable.min()), float(usable.max())
    if log:
        low = max(low, high / 10**MOST_DECADES)
    elif low < 0 < high:
        low = 0.0  # a negative net signal is noise
    return (low, high) if low < high else (low, low + (abs(low) or 1.0))


def colour_shares(values: Floats, limits: tuple[float, float], log: bool = False) -> Floats:
    """Each value's place on the colour bar, from 0 to 1. What is missing stays so.

    >>> colour_shares(np.array([-5, 10, 1000, np.nan]), (1, 100), log=True).tolist()
    [0.0, 0.5, 1.0, nan]
    """
    (low, high), within = limits, np.clip(values, *limits)
    if log:
        return np.asarray(np.log10(within / low) / np.log10(high / low))
    return np.asarray((within - low) / (high - low))


def palette_colours(shares: Floats) -> Floats:
    """Red, green and blue from 0 to 1, along a new last axis."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in MAP_PALETTE]) / 255
    places = np.linspace(0, 1, len(stops))
    return np.stack([np.interp(shares, places, channel) for channel in stops.T], axis=-1)
