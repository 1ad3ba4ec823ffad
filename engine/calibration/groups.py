"""Standards that follow each other form a group, which the drift models take as one place."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.ablations.ablation import Ablation
from engine.calibration.monitor import on_other_days


def group_numbers(standards: Sequence[Ablation], positions: Sequence[int]) -> NDArray[np.int64]:
    """`positions` are the standards' places in the run. Any gap between them starts a group."""
    after_gap = np.diff(positions, prepend=positions[:1]) > 1
    # So does a night: the evening's last and the morning's first are of another tuning.
    after_gap[1:] |= np.array([on_other_days(*pair) for pair in pairwise(standards)], bool)
    return np.cumsum(after_gap)
