"""Which ratios of a standard or a monitor the user has taken out of use."""

import numpy as np

from engine.ablations.ablation import Ablation
from engine.arrays import Mask


def left_out_ratios(ablation: Ablation, denominator: int) -> Mask:
    """Per analyte. The denominator is in every ratio, so with it they all go."""
    names = ablation.choice.left_out_analytes or ()
    is_left_out = np.array([analyte in names for analyte in ablation.trace.analytes])
    return np.asarray(is_left_out | is_left_out[denominator])
