"""Down-hole fractionation: how a ratio of two elements changes as the pit deepens.

After Paton et al. (2010), the standards' pits are pooled against the time τ since the laser
started, and f(τ) is fitted to them. Dividing by it makes every part of a pit give one ratio.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, divide

MODELS = ("line", "exponential", "smooth")  # from the simplest
# The standard errors by which the second and the third must predict better. A smooth curve says
# nothing beyond the standards' pits, so it must earn more.
MARGINS = (1.0, 2.0)
MOST_BINS = 60  # of depth; a fractionation curve has no finer detail
FEWEST_BINS = 6  # to try more than a line
MOST_FOLDS = 10  # groups of standards that are left out in turn; more only cost time
FEWEST_FOLDS = 3  # for the jackknife to tell a spread
# The c of a + b·e^(−cτ), per length of the pit. Negative ones rise ever faster; beyond these, the
# curve would follow the first or the last bin alone.
RATES = np.concatenate([-np.geomspace(5, 0.1, 12), np.geomspace(0.1, 12, 18)])
KERNEL = 0.1  # of the pit's length, for the smooth curve
LEAST_FACTOR = 0.1  # an extrapolated curve stops here, short of zero
_LEAST_NEARNESS = 1e-9  # so that a bin with no signal near it still has weights


@dataclass(frozen=True, eq=False)
class Pit:
    """The net signals of one ratio's two isotopes, in the sweeps that have both."""

    depth: Floats  # τ, in seconds
    above: Floats
    below: Floats


@dataclass(frozen=True, eq=False)
class DownHole:
    """f(τ), scaled to 1 for the standards' pooled signal."""

    model: str
    depth: Floats  # of each bin
    pooled: Floats  # the standards' ratio in it, on the scale of f
    error: Floats  # the standard error of that
    fitted: Floats
    without_each: Floats  # fold × bin: the fit with some of the standards left out

    def at(self, depth: Floats) -> Floats:
        """Beyond the standards' pits it goes on straight, and a smooth curve stays level."""
        knots, values = self.depth, self.fitted
        factor = np.interp(depth, knots, values)
        if self.model != "smooth" and len(knots) > 1:
            first, last = np.diff(values)[[0, -1]] / np.diff(knots)[[0, -1]]
            above, beneath = np.minimum(depth - knots[0], 0), np.maximum(depth - knots[-1], 0)
            factor += first * above + last * beneath
        return np.asarray(np.maximum(factor, LEAST_FACTOR))

    def variance(self, pit: Pit) -> float:
        """Of the correction of this pit, relative, by the jackknife over the standards."""
        folds = len(self.without_each)
        if folds < FEWEST_FOLDS or not pit.below.sum() > 0:
            return 0.0
        bins = self.depth.searchsorted(pit.depth).clip(max=len(self.depth) - 1)
        corrections = self.without_each @ np.bincount(bins, pit.below, len(self.depth))
        return float((folds - 1) * corrections.var() / corrections.mean() ** 2)


def fit_down_hole(pits: Sequence[Pit], step: float, model: str) -> DownHole | None:
    """`model` is one of `MODELS`, or "auto". `step` is the sweep time."""
    pits = [pit for pit in pits if len(pit.depth) and pit.above.sum() > 0 and pit.below.sum() > 0]
    if not pits:
        return None
    depth, above, below = _binned(pits, step)
    if len(depth) < 2:
        return None
    # Each pit has a level of its own, from drift. The shape and the levels depend on each other
    # only where pits differ in length, so that one pass more is enough.
    shape = np.ones(len(depth))
    for _ in range(2):
        expected = below * (above.sum(axis=1) / (below @ shape))[:, None]
        shape = _fitted("smooth", depth, above.sum(axis=0), expected.sum(axis=0))
    folds = np.arange(len(pits)) % MOST_FOLDS == np.arange(min(len(pits), MOST_FOLDS))[:, None]
    above, expected = folds @ above, folds @ expected
    if len(depth) < FEWEST_BINS:
        model = "line"
    elif model == "auto":
        model = _cross_validated(depth, above, expected)
    weights = expected.sum(axis=0)
    pooled, fitted = above.sum(axis=0) / weights, _fitted(model, depth, above.sum(axis=0), weights)
    without_each = _without_each(model, depth, above, expected) if len(above) > 1 else fitted[None]
    # The scatter of a bin falls as its counts rise.
    error = np.sqrt((weights * (pooled - fitted) ** 2).sum() / max(len(depth) - 2, 1) / weights)
    scale = float(fitted @ weights / weights.sum())
    without_each = without_each / (without_each @ weights / weights.sum())[:, None]
    return DownHole(model, depth, pooled / scale, error / scale, fitted / scale, without_each)


def _binned(pits: Sequence[Pit], step: float) -> tuple[Floats, Floats, Floats]:
    """The depth of each bin, and the sums of both signals by pit and bin."""
    depths = np.concatenate([pit.depth for pit in pits])
    top, width = depths.min(), max(step, np.ptp(depths) / MOST_BINS)
    bins = [((pit.depth - top) / width + 0.5).astype(int) for pit in pits]
    count = max(int(of_pit.max()) for of_pit in bins) + 1
    above = np.array([np.bincount(b, p.above, count) for b, p in zip(bins, pits, strict=True)])
    below = np.array([np.bincount(b, p.below, count) for b, p in zip(bins, pits, strict=True)])
    joined = np.concatenate(bins)
    depth = divide(np.bincount(joined, depths, count), np.bincount(joined, minlength=count))
    has_signal = below.sum(axis=0) > 0
    sums = np.array([above, np.maximum(below, 0)], float)[:, :, has_signal]
    return depth[has_signal], sums[0], sums[1]


def _fitted(model: str, depth: Floats, above: Floats, expected: Floats) -> Floats:
    """Least squares on above/expected, weighted by the counts."""
    x, weights = (depth - depth[0]) / (depth[-1] - depth[0]), np.maximum(expected, 0)
    ratio = np.nan_to_num(divide(above, expected))
    if model == "smooth":
        nearness = np.exp(-0.5 * ((x[:, None] - x) / KERNEL) ** 2) + _LEAST_NEARNESS
        return np.array(np.diagonal(_lines(x[None], ratio, nearness * weights)))
    shapes = x[None] if model == "line" else np.exp(-RATES[:, None] * x)
    curves = _lines(shapes, ratio, weights[None])
    return np.asarray(curves[((curves - ratio) ** 2 @ weights).argmin()])


def _lines(x: Floats, y: Floats, weights: Floats) -> Floats:
    """A weighted straight line of y on x, for each row of x or of the weights."""
    shares = weights / weights.sum(axis=1, keepdims=True)
    offsets = x - (shares * x).sum(axis=1, keepdims=True)
    slope = np.nan_to_num(divide((shares * offsets) @ y, (shares * offsets**2).sum(axis=1)))
    return np.asarray((shares @ y)[:, None] + slope[:, None] * offsets)


def _without_each(model: str, depth: Floats, above: Floats, expected: Floats) -> Floats:
    rest = zip(above.sum(axis=0) - above, expected.sum(axis=0) - expected, strict=True)
    return np.array([_fitted(model, depth, signal, weights) for signal, weights in rest])


def _cross_validated(depth: Floats, above: Floats, expected: Floats) -> str:
    """The simplest model, unless another predicts left-out standards clearly better."""
    if len(above) == 1:  # a lone pit is divided into its even and its odd sweeps
        halves = np.arange(len(depth)) % 2 == np.arange(2)[:, None]
        above, expected = np.where(halves, above, 0), np.where(halves, expected, 0)
    misses = [above - _without_each(model, depth, above, expected) * expected for model in MODELS]
    errors = np.array([np.nan_to_num(divide(miss**2, expected)).sum(axis=0) for miss in misses])
    chosen = 0
    for candidate, margin in enumerate(MARGINS, 1):
        gain = errors[chosen] - errors[candidate]
        if gain.sum() > margin * gain.std(ddof=1) * len(depth) ** 0.5:
            chosen = candidate
    return MODELS[chosen]
