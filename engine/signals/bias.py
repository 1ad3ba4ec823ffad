"""How far an option is seen to move a net signal from what the sweeps themselves show."""

import numpy as np

from engine import arrays
from engine.arrays import Floats, Mask, divide
from engine.signals.blank import Blank

BLANK_MISS_SES = 4  # wide, because every analyte of every ablation is tested
BIASED_ERRORS = 1  # beyond one standard error, an interval of 2 no longer means what it says
LEAST_BIAS = 0.01  # of the signal; no calibration is better than this


def miss_of_curve(curve_level: Floats, own: Blank) -> Floats:
    """How far the session's curve passes from an ablation's own blank, if that is no chance."""
    miss = np.abs(curve_level - own.level)
    return np.where((own.sd > 0) & (miss > BLANK_MISS_SES * divide(own.sd, own.n**0.5)), miss, 0)


def shift_by_censoring(net: Floats, above_limit: Floats) -> Floats:
    return np.asarray(np.nan_to_num(np.abs(arrays.mean(above_limit) - arrays.mean(net))))


def matters(bias: Floats, level: Floats, relative_error: Floats) -> Mask:
    return np.asarray(bias > np.abs(level) * np.fmax(BIASED_ERRORS * relative_error, LEAST_BIAS))
