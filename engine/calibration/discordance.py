"""Standards that disagree with the others of their material."""

import numpy as np

from engine import arrays
from engine.arrays import Floats, divide

LEAST = 0.04  # a smaller departure is not worth a human's time
FEWEST = 3  # of two standards, neither can be called the odd one
FEWEST_FOR_LINE = 5  # fewer cannot tell drift from a fault
LEAST_WITHOUT_LINE = 5 * LEAST  # leaves room for the drift that was not taken out
PAIR_THINNING = 4000  # of n standards' pairs every (n²/4000)th is used: a few thousand slopes
DISCORDANT_SDS = 4  # wide, because every standard is tested on every analyte
SMALL_SAMPLE_SDS = 6  # over n, added because the scatter of few standards is poorly known


def departures(x: Floats, response: Floats, relative_error: Floats) -> Floats:
    """Per standard and analyte, the relative departure if it is discordant, and else 0.

    It is judged against a Theil–Sen line, which one wild standard cannot bend.
    Its slope is the median of (y_j − y_i)/(x_j − x_i) over pairs (Sen 1968), with y = ln response.

    >>> response = np.array([[1.0], [1.0], [1.5], [1.0], [1.0]])
    >>> departures(np.arange(5.0), response, np.full((5, 1), 0.01)).ravel().round(6).tolist()
    [0.0, 0.0, 0.5, 0.0, 0.0]
    """
    n = len(x)
    if n < FEWEST:
        return np.zeros(response.shape)
    residuals = np.log(np.where(response > 0, response, np.nan))
    if n >= FEWEST_FOR_LINE and np.ptp(x) > 0:
        first, second = (
            pairs[:: max(n * n // PAIR_THINNING, 1)] for pairs in np.triu_indices(n, 1)
        )
        slopes = divide(residuals[second] - residuals[first], (x[second] - x[first])[:, None])
        residuals = residuals - np.nan_to_num(arrays.median(slopes)) * (x - x[0])[:, None]
    residuals = residuals - arrays.median(residuals)
    scatter = np.fmax(arrays.robust_sd(residuals), arrays.median(relative_error))
    least = LEAST if n >= FEWEST_FOR_LINE else LEAST_WITHOUT_LINE
    discordant = np.abs(residuals) > np.fmax(
        (DISCORDANT_SDS + SMALL_SAMPLE_SDS / n) * scatter, least
    )
    return np.where(discordant & (arrays.count(residuals) >= FEWEST), np.expm1(residuals), 0.0)
