"""How far the standards scatter once a drift model has taken the drift out."""

import numpy as np

from engine.arrays import Floats, divide
from engine.calibration.drift import Curve, Standards, left_out_shares

FEWEST_FOR_CURVATURE = 6  # fewer standards cannot spare a degree of freedom for a bend
OVERLAP = 2 / 3  # neighbouring differences share standards, so each is worth less than one
# A group left out is missed across two gaps, and an unknown lies within one. Its variance is then
# 1/30 as large under a smooth curve and 1/3 under a random walk; this is their geometric mean.
WITHIN_A_GAP = 0.1


def about_model(model: str, standards: Standards, curve: Curve) -> tuple[Floats, float]:
    """The variance of one standard about the model, and its degrees of freedom."""
    if model == "bracket":  # it passes through its standards, so their residuals say too little
        noise, freedom = _between_neighbours(standards)
        return noise + _between_groups(standards, noise), freedom
    weights, n = standards.weights, len(standards.x)
    misses = np.eye(n) - np.array([curve.at(x) for x in standards.x])
    # What the squares would sum to at unit variance: n less the parameters, for a mean or a line.
    freedom = (
        float(weights @ misses**2 @ (1 / weights)) if model == "smooth" else n - len(curve.knots)
    )
    return divide(weights @ (misses @ standards.y) ** 2, freedom), freedom


def _between_neighbours(standards: Standards) -> tuple[Floats, float]:
    """From differences of successive standards that cancel a line (Gasser et al. 1986), or a bend.

    >>> x = np.array([0.0, 1, 4, 5])
    >>> rising = Standards(x, np.array([0, 0, 1, 1]), np.ones(4), 1 + x[:, None])
    >>> _between_neighbours(rising)[0].round(12).tolist()
    [0.0]
    """
    n = len(standards.x)
    terms = 3 if n >= FEWEST_FOR_CURVATURE else 2
    if n <= terms:
        return np.full(standards.y.shape[1], np.nan), 0
    runs = np.arange(n - terms)[:, None] + np.arange(terms + 1)
    x = (standards.x[runs] - standards.x[runs[:, :1]]) / np.ptp(standards.x)
    # The last singular vector is the combination in which every such polynomial sums to zero.
    contrasts = np.linalg.svd(x[:, :, None] ** np.arange(terms))[0][:, :, -1]
    differences = (contrasts[:, :, None] * standards.y[runs]).sum(axis=1)
    expected = (contrasts**2 / standards.weights[runs]).sum(axis=1, keepdims=True)
    return (differences**2 / expected).mean(axis=0), max(OVERLAP * len(runs), 1)


def _between_groups(standards: Standards, noise: Floats) -> Floats:
    """The drift that straight pieces miss, from how the inner groups depart from their chords."""
    groups, weights = standards.groups, standards.weights
    inner = (groups > 0) & (groups < standards.group_count - 1)
    if not inner.any():
        return np.zeros_like(noise)
    shares = left_out_shares("bracket", standards, groups)[inner]
    misses = ((standards.y[inner] - shares @ standards.y) ** 2).mean(axis=0)
    by_chance = noise * (1 / weights[inner] + shares**2 @ (1 / weights)).mean()
    return np.asarray(WITHIN_A_GAP * np.fmax(misses - by_chance, 0))
