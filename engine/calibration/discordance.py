"""Standards that disagree with the others of their material."""

import numpy as np

from engine import arrays
from engine.arrays import Floats, divide

LEAST = 0.04  # a smaller departure is not worth a human's time


def departures(x: Floats, response: Floats, relative_error: Floats) -> Floats:
    """Per standard and analyte, the relative departure if it is discordant, and else 0.

    It is judged against a Theil–Sen line, which one wild standard cannot bend.
    """
    n = len(x)
    if n < 3:
        return np.zeros(response.shape)
    residuals = np.log(np.where(response > 0, response, np.nan))
    if n > 4 and np.ptp(x) > 0:
        first, second = (pairs[:: max(n * n // 4000, 1)] for pairs in np.triu_indices(n, 1))
        slopes = divide(residuals[second] - residuals[first], (x[second] - x[first])[:, None])
        residuals = residuals - np.nan_to_num(arrays.median(slopes)) * (x - x[0])[:, None]
    residuals = residuals - arrays.median(residuals)
    scatter = np.fmax(arrays.robust_sd(residuals), arrays.median(relative_error))
    least = LEAST if n > 4 else 5 * LEAST  # so few cannot tell drift from a fault
    discordant = np.abs(residuals) > np.fmax((4 + 6 / n) * scatter, least)
    return np.where(discordant & (arrays.count(residuals) > 2), np.expm1(residuals), 0.0)
