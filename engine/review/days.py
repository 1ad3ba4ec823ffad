"""Steps between the days of a session that the drift model leaves in the results."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from engine import arrays
from engine.arrays import Floats, divide
from engine.calibration.monitor import on_other_days
from engine.errors import listed
from engine.results.results import Results

LEAST_STEP = 0.05  # a smaller miss is within what one day's drift leaves too
STEP_ERRORS = 4  # wide, because every day is tested on every analyte


def day_cautions(results: Results) -> Iterator[str]:
    misses = _worst_misses(results)
    off = sorted(misses.nonzero()[0], key=lambda column: -misses[column])
    if off:
        names = listed((f"{results.analytes[c]} ({misses[c]:.0%})" for c in off), 5)
        yield (
            f"The standards of a whole day miss the calibration in {names}, and so will that"
            " day's samples. Use --drift bracket or --monitor, or reduce each day alone."
        )


def _worst_misses(results: Results) -> Floats:
    """Per analyte, how far a day's mean standard lies from the model; 0 if that may be chance."""
    worst = np.zeros(len(results.analytes))
    day_of = np.cumsum([False, *(on_other_days(*pair) for pair in pairwise(results.ablations))])
    days = day_of[[results.order.position[standard.key] for standard in results.standards]]
    if len(set(days)) < 2:
        return worst
    calibration = results.calibration()
    modelled = np.array([calibration.at(x)[0] for x in calibration.readings.x])
    residuals = divide(calibration.response, modelled) - 1
    by_day = [residuals[days == day] for day in set(days)]
    within_a_day = np.sqrt(arrays.mean(np.array([arrays.sd(rows) for rows in by_day]) ** 2))
    for rows in by_day:
        miss, error = np.abs(arrays.mean(rows)), divide(within_a_day, arrays.count(rows) ** 0.5)
        worst = np.fmax(worst, np.where(miss > np.fmax(LEAST_STEP, STEP_ERRORS * error), miss, 0))
    return worst
