"""Drift models. Each predicts the standard's ratio at x as a weighted sum of the standards'.

That one form gives the value, its prediction error and the cross-validation of every model.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, divide

MODELS = ("off", "linear", "smooth", "bracket")  # from the simplest
Groups = NDArray[np.int64]

FEWEST_GROUPS_TO_SMOOTH = 4  # through fewer, a curve only joins the groups
FEWEST_GROUPS_TO_TRY_CURVES = 5  # with one left out, enough must remain to smooth
SMOOTH_KNOTS = 49  # several to the narrowest kernel, so straight pieces follow the curve
NARROWEST_KERNEL = 0.1  # of the session; a narrower one follows noise
KERNEL_PER_GAP = 0.9  # of the mean gap between groups, to reach the next on either side
LEAST_KERNEL_WEIGHT = 1e-9  # keeps a line defined far from every standard
NO_SPREAD = 1e-18  # of the squared range of x: rounding, from which no slope follows
NO_ERROR = 1e-24  # of the squared response: rounding, as in the internal standard


@dataclass(frozen=True)
class Standards:
    """The usable standards of some analytes, in run order."""

    x: Floats
    groups: Groups  # consecutive standards share one; numbered from 0
    weights: Floats  # with a mean of 1
    y: Floats  # standard × analyte

    @property
    def group_count(self) -> int:
        return int(self.groups[-1]) + 1


@dataclass(frozen=True)
class Curve:
    """The share that each standard has in the prediction at each knot; straight in between."""

    knots: Floats
    shares: Floats
    extends: bool = False

    def at(self, x: float) -> Floats:
        if len(self.knots) == 1:
            return np.asarray(self.shares[0])
        i = min(max(int(self.knots.searchsorted(x)), 1), len(self.knots) - 1)
        t = (x - self.knots[i - 1]) / (self.knots[i] - self.knots[i - 1])
        t = t if self.extends else min(max(t, 0.0), 1.0)
        return np.asarray((1 - t) * self.shares[i - 1] + t * self.shares[i])


def possible(model: str, standards: Standards) -> str:
    """The model, or the nearest one that so few standards allow."""
    if not np.ptp(standards.x) > 0 or (model == "bracket" and standards.group_count < 2):
        return "off"
    return (
        "linear" if model == "smooth" and standards.group_count < FEWEST_GROUPS_TO_SMOOTH else model
    )


def fit(model: str, standards: Standards) -> Curve:
    x, weights = standards.x, standards.weights
    if model == "off":
        return Curve(x[:1], (weights / weights.sum())[None])
    if model == "bracket":
        return Curve(*_group_means(standards))
    knots = np.linspace(x.min(), x.max(), 2 if model == "linear" else SMOOTH_KNOTS)
    kernel = _kernel(model, knots, standards)
    return Curve(knots, _local_lines(knots, x, kernel * weights), extends=model == "linear")


def _group_means(standards: Standards) -> tuple[Floats, Floats]:
    member = standards.groups == np.arange(standards.group_count)[:, None]
    shares = np.where(member, standards.weights, 0.0)
    return member @ standards.x / member.sum(axis=1), shares / shares.sum(axis=1, keepdims=True)


def _kernel(model: str, at: Floats, standards: Standards) -> Floats:
    """LOWESS with Gaussian weights, wide enough to reach the next groups on either side."""
    if model != "smooth":
        return np.ones((len(at), len(standards.x)))
    width = np.ptp(standards.x) * max(
        NARROWEST_KERNEL, KERNEL_PER_GAP / (standards.group_count - 1)
    )
    return np.asarray(
        np.exp(-0.5 * ((at[:, None] - standards.x) / width) ** 2) + LEAST_KERNEL_WEIGHT
    )


def _local_lines(at: Floats, x: Floats, weights: Floats) -> Floats:
    """Each standard's share in a weighted line's value at a point (Cleveland 1979).

        share = w·(1 + (at − x̄)·(x − x̄) / Σ w·(x − x̄)²), with Σw = 1 and x̄ = Σ w·x

    >>> _local_lines(np.array([1.0]), np.array([0.0, 4.0]), np.ones((1, 2))).tolist()
    [[0.75, 0.25]]
    """
    shares = weights / weights.sum(axis=1, keepdims=True)
    centre = shares @ x
    offsets = x - centre[:, None]
    spread = (shares * offsets**2).sum(axis=1)
    lever = np.where(spread > NO_SPREAD * np.ptp(x) ** 2, divide(at - centre, spread), 0)
    return np.asarray(shares * (1 + lever[:, None] * offsets))


def left_out_shares(model: str, standards: Standards, groups: Groups) -> Floats:
    """For each standard, the shares that predict it when its whole group is left out."""
    x = standards.x
    if model == "bracket":
        centres, means = _group_means(standards)
        last = standards.group_count - 1
        before = np.where(groups > 0, groups - 1, 1)
        after = np.where(groups < last, groups + 1, last - 1)
        t = np.nan_to_num(divide(x - centres[before], centres[after] - centres[before]))[:, None]
        return np.asarray((1 - t) * means[before] + t * means[after])
    same_group = groups[:, None] == groups
    weights = np.where(same_group, 0.0, _kernel(model, x, standards) * standards.weights)
    if model == "off":
        return np.asarray(weights / weights.sum(axis=1, keepdims=True))
    return _local_lines(x, x, weights)


def cross_validated(standards: Standards) -> list[str]:
    """Per analyte, the simplest model within 1 SE of the best leave-one-group-out error.

    This is the one-standard-error rule of Breiman et al. (1984): error ≤ best + SD(best)/√n.

    >>> x = np.arange(4.0)
    >>> steady_and_rising = np.column_stack([np.ones(4), 1 + x / 10])
    >>> cross_validated(Standards(x, np.arange(4), np.ones(4), steady_and_rising))
    ['off', 'linear']
    """
    groups, n = standards.groups, len(standards.x)
    if standards.group_count < 2 or n < 3:
        return ["off"] * standards.y.shape[1]
    models = MODELS if standards.group_count >= FEWEST_GROUPS_TO_TRY_CURVES else MODELS[:2]
    if standards.group_count == 2:
        groups = np.arange(n)  # one group alone can say nothing of a slope
    errors = np.array(
        [
            standards.weights[:, None]
            * (left_out_shares(model, standards, groups) @ standards.y - standards.y) ** 2
            for model in models
        ]
    )
    means, columns = errors.mean(axis=1), np.arange(errors.shape[2])
    best = means.argmin(axis=0)
    margin = errors[best, :, columns].std(axis=1, ddof=1) / n**0.5
    exact = NO_ERROR * (standards.y**2).mean(axis=0)
    return [models[i] for i in (means <= means[best, columns] + margin + exact).argmax(axis=0)]
