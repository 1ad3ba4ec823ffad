"""The one signal that an ablation's plateau is read from."""

import numpy as np

from engine.ablations.survey import Survey
from engine.arrays import Floats, median_of_three
from engine.windows.plateau import TAIL

CLEAR_COUNTS = 20  # net counts a sweep; fewer give a plateau too ragged to find its edges
CLEAR_SHARE = 0.3  # of its blank; a smaller rise drowns in the blank's own flicker


def guide_of(survey: Survey, rows: slice, internal: int) -> tuple[int, Floats]:
    """A column and its smoothed net signal, from a firing's start until well past its end.

    It is the internal standard, unless the sample lacks that; then the strongest analyte.
    """
    trace, blank = survey.trace, survey.contrast.blank
    net = _smoothed(survey, rows, internal)
    least = max(CLEAR_COUNTS * trace.one_count[internal], CLEAR_SHARE * blank[internal])
    fired = net[: rows.stop - rows.start]
    if len(fired) == 0 or fired.sum() / len(fired) > least:
        return internal, net
    levels = np.nan_to_num(survey.net(trace.between(rows.start, rows.stop)))
    strongest = int(np.where(levels > CLEAR_SHARE * blank, levels, 0).argmax())
    return strongest, _smoothed(survey, rows, strongest)


def _smoothed(survey: Survey, rows: slice, column: int) -> Floats:
    first = max(rows.start - 1, 0)
    signal = median_of_three(survey.trace.intensity[first : rows.stop + TAIL, column])
    net: Floats = signal[rows.start - first :] - survey.contrast.blank[column]
    if np.isnan(net.sum()):
        sweeps, present = np.arange(len(net)), ~np.isnan(net)
        return (
            np.interp(sweeps, sweeps[present], net[present])
            if present.any()
            else np.zeros(len(net))
        )
    return net
