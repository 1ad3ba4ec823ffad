"""How much a window's stakes weigh, given the tolerance and what is usual in the session.

A gravity of 1 is just worth a look. All doubts are ranked on this one scale.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.ablations.doubt import Doubt
from engine.arrays import Floats, Mask
from engine.review.stakes import RIVALS, UNCUT, Stakes

FEWEST_PEERS = 5  # ablations that can show what is usual
LIKELY = 2.0  # SDs of the noise; enough where many analytes vote
NAMED = 3.0  # the same for an analyte that the user named
SURE = 4.0  # the same for the worst of dozens of analytes under seven windows
OVER_USUAL = 1.25  # times the median change of an analyte; a smaller one is the session's way
FAR_OVER_USUAL = 3.0  # the same, for one analyte to be a reason alone
MOST_VOTE = 4.0  # allowances; so that one wild analyte does not speak for all
ALONE = 10.0  # tolerances by which one analyte must change to be a reason alone
AFTER_LARGE_CUT = 3.0  # the same where a large cut is why, as that is the user's decision
LAST_PLACES = 0.1  # of gravity, which ranks such doubts after all others
LEAST_LEFT = 0.01  # of a value; a fall to less counts as a hundredfold


@dataclass(frozen=True, eq=False)
class Usual:
    """What the windows of a session's samples, or of its reference materials, have in common."""

    trend: Floats  # the median change by rival and analyte, as from down-hole fractionation
    change: Floats  # by analyte: the median of the largest change beyond that trend
    unsteady: Floats  # the same, but the upper quartile, noise and all


def usual_of(peers: Sequence[Stakes], analytes: int) -> Usual:
    if len(peers) < FEWEST_PEERS:
        return Usual(np.zeros((len(RIVALS), analytes)), np.zeros(analytes), np.zeros(analytes))
    change = np.array([stakes.change for stakes in peers])
    trend = np.nan_to_num(arrays.median(change.reshape(len(peers), -1))).reshape(change.shape[1:])
    excess = beyond(change, trend)
    noise = np.array([stakes.noise for stakes in peers])
    largest = np.where(excess <= LIKELY * noise, 0, excess).max(axis=1)
    unsteady = np.sort(np.nan_to_num(excess).max(axis=1), axis=0)[(len(peers) - 1) * 3 // 4]
    return Usual(trend, np.nan_to_num(arrays.median(largest)), unsteady)


def beyond(change: Floats, trend: Floats) -> Floats:
    """A spot that follows the trend is like the others, and one that has none is steady."""
    return np.asarray(np.minimum(np.abs(change), np.abs(change - trend)))


def softened(size: float) -> float:
    """Ten times the threshold gives 2, so that one analyte does not outrank a whole spot."""
    return 1 + math.log10(size) if size > 1 else size


def window_doubt(
    stakes: Stakes, usual: Usual, tolerance: float, named: Mask | None, analytes: Sequence[str]
) -> Doubt | None:
    """`named` has the analytes that matter, if the user said. Any one of them is a reason."""
    excess = beyond(stakes.change, usual.trend)
    if not (excess > tolerance).any():
        return None
    allowance = np.maximum(tolerance, OVER_USUAL * usual.change)
    # A fall to a tenth is as grave as a tenfold rise.
    fold = excess / np.where(stakes.change < 0, np.maximum(1 - excess, LEAST_LEFT), 1)
    if named is not None:
        alone = np.where(named & (excess > NAMED * stakes.noise), fold / allowance, 0)
        together, votes = 0.0, alone
    else:
        least = np.full((len(RIVALS), 1), ALONE * tolerance)
        least[UNCUT] = AFTER_LARGE_CUT * tolerance
        least = np.maximum(least, FAR_OVER_USUAL * usual.change)
        alone = np.where(excess > SURE * stakes.noise, fold / least, 0)
        can_vote = stakes.precision < tolerance
        votes = np.where(can_vote & (excess > LIKELY * stakes.noise), excess / allowance, 0)
        total = np.minimum(votes.max(axis=0), MOST_VOTE).sum()
        together = float(total) / max(int(can_vote.sum()), 1)
    gravity = max(together, softened(float(alone.max())))
    if gravity <= 1 and named is None:
        # A smaller change counts where the analyte is steady in nearly every other spot.
        is_rare = excess > np.maximum(tolerance, FAR_OVER_USUAL * usual.unsteady)
        alone = np.where(is_rare, alone, 0)
        gravity = 1 + LAST_PLACES * float(alone.max())
    if gravity <= 1:
        return None
    if alone.max() > 1 or together <= 1:
        row, column = divmod(int(alone.argmax()), len(analytes))
    else:
        row = int(np.minimum(votes, MOST_VOTE).sum(axis=1).argmax())
        column = int(votes[row].argmax())
    others = np.delete(votes[row], column) > 1
    return Doubt(
        "window",
        analytes[column],
        size=float(stakes.change[row, column]),
        subject=RIVALS[row],
        out_of=int(others.sum()),
        gravity=gravity,
        rival=stakes.windows[row],
    )
