"""The intercept of a line through several materials, where they determine one."""

import math
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Mask, divide

LEAST_RANGE = 2  # highest over lowest reference ratio; through less, errors of 1% tilt the line
MOST_ERROR = 0.25  # of the lowest reference ratio; a vaguer intercept is worse than none
FAR_OUTSIDE = 3  # times; so far under the lowest standard, the intercept's error counts threefold


@dataclass(frozen=True, eq=False)
class Intercepts:
    """Per analyte, in g/g. Where the line goes through zero, all are zero."""

    value: Floats
    error: Floats  # from measuring the standards
    reference_error: Floats  # from their reference values
    lowest: Floats  # of the standards' reference ratios
    highest: Floats
    pivot: Floats  # the ratio about which the line turns as the intercept changes

    @classmethod
    def none(cls, analytes: int) -> "Intercepts":
        return cls(*np.zeros((6, analytes)))

    @property
    def fitted(self) -> Mask:
        return self.highest > 0

    def errors_at(self, ratio: Floats) -> tuple[Floats, Floats]:
        """What each of the two errors does to a calibrated ratio X: u·|1 − X / pivot|."""
        lever = np.where(self.fitted, np.abs(1 - divide(ratio, self.pivot)), 0.0)
        return self.error * lever, self.reference_error * lever

    def far_outside(self, ratio: Floats) -> Mask:
        outside = (ratio < self.lowest / FAR_OUTSIDE) | (ratio > self.highest * FAR_OUTSIDE)
        return self.fitted & outside


def fit_intercepts(
    names: list[str],
    ratio: Floats,
    variance: Floats,
    reference: Floats,
    reference_share: Floats,
    weights: Floats,
) -> Intercepts:
    """Fit K = m·r + b. The arrays are standard × analyte; variance and share are relative."""
    figures, materials = np.zeros((6, ratio.shape[1])), np.array(names)
    for column in range(ratio.shape[1]):
        used = weights[:, column] > 0
        r, k, w, scatter, share = (
            values[used, column]
            for values in (ratio, reference, weights, variance, reference_share)
        )
        if not used.any() or k.max() < LEAST_RANGE * k.min():
            continue
        root_weights = np.sqrt(w / (k * r))
        design = np.column_stack([r / r.max(), np.ones(len(r))]) * root_weights[:, None]
        # Each standard's part in the slope and in the intercept, which are the parts' sums.
        slope, parts = np.linalg.pinv(design) * root_weights * k
        error = math.sqrt(np.nansum(parts**2 * scatter))
        # The ablations of one material share its reference value's error.
        of_material = [materials[used] == name for name in dict.fromkeys(names)]
        reference_error = math.hypot(*(parts[rows] @ share[rows] for rows in of_material))
        is_sharp = math.hypot(error, reference_error) <= MOST_ERROR * k.min()
        if is_sharp and slope.sum() > 0 and parts.sum() < k.min():
            pivot = w.sum() / (w / k).sum()
            figures[:, column] = parts.sum(), error, reference_error, k.min(), k.max(), pivot
    return Intercepts(*figures)
