"""Which ratios of a standard or a monitor the user has taken out of use."""

import numpy as np

from engine.ablations.ablation import Ablation
from engine.arrays import Mask


def left_out_ratios(ablation: Ablation, denominator: int) -> Mask:
    """Per analyte. The denominator is in every ratio, so with it they all go."""
    is_left_out = ablation.left_out_mask
    return np.asarray(is_left_out | is_left_out[denominator])
