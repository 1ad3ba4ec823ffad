"""The doubts about ages that take a calibration."""

from dataclasses import replace

import numpy as np

from engine.ablations.ablation import Ablation
from engine.ablations.doubt import Doubt
from engine.ages import decay
from engine.ages.dating import dating, plan
from engine.ages.plan import PB206_U238
from engine.ages.spots import sweep_ratios
from engine.arrays import divide
from engine.project.decisions import Key
from engine.results.results import Results
from engine.review.identity import DISCORDANT
from engine.review.stakes import sweeps_in


def with_ages(results: Results, ablation: Ablation, doubt: Doubt) -> Doubt:
    """A step, with the age of each side."""
    time, above, below = sweep_ratios(results, ablation, PB206_U238)
    rows, ages = ablation.trace.time.searchsorted(time), []
    for side in doubt.sides:
        in_use = sweeps_in(side, ablation.trace)[rows] & ~np.isnan(above + below)
        ratio = float(divide(above[in_use].sum(), below[in_use].sum()))
        ages.append(decay.age_of(ratio, decay.LAMBDA_238))
    return replace(doubt, ages=tuple(ages))


def discordant_standards(results: Results) -> dict[Key, Doubt]:
    """The ratio standards that are out of line, each for the first ratio in which it is."""
    if not plan(results).ratios:
        return {}
    session, doubts = dating(results), dict[Key, Doubt]()
    for row, bracket in enumerate(session.brackets):
        if bracket is None or not bracket.is_discordant.any():
            continue
        values, name = bracket.standards.y[:, 0], session.plan.ratios[row].name
        for place, number in enumerate(np.flatnonzero(bracket.is_used)):
            if bracket.is_discordant[number]:
                size = float(values[place] / np.median(np.delete(values, place)) - 1)
                doubt = Doubt("discordant", name, size=size, gravity=DISCORDANT)
                doubts.setdefault(session.standards[row][number].key, doubt)
    return doubts
