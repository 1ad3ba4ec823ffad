"""What is usual in a session, to hold each ablation against.

It rests on the automatic picks alone, so that no edit of one ablation changes another's review.
"""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, median_low
from engine.memo import Memo
from engine.results.layout import Layout
from engine.results.planner import Planner
from engine.results.suiting import Suited
from engine.signals.measurement import Measurement, measure
from engine.windows.contamination import unsteadiness

MOST = 15  # ablations of each kind are enough for a median


@dataclass(frozen=True, eq=False)
class Norms:
    """The dictionaries are by whether an ablation is an unknown."""

    blank: Floats  # the upper quartile
    unsteadiness: dict[bool, Floats]  # the same
    strength: dict[bool, float]  # the median, of the internal standard
    seconds: dict[bool, float]  # the same
    ablations_per_file: int


def _upper_quartile(rows: list[Floats]) -> Floats:
    return np.asarray(np.sort(rows, axis=0)[(len(rows) - 1) * 3 // 4])


def _typical(memo: Memo, layout: Layout, suited: Suited, unknown: bool) -> list[Measurement]:
    sites = (site for site in layout.sites if (site.name in layout.glasses) != unknown)
    sites = (site for site in sites if suited.of(site.name) == suited.usual)
    places = [(site, number + 1) for site in sites for number in range(len(site.spans))]
    planner, internal = Planner(memo, layout, suited), suited.usual
    chosen = (planner.automatic(*place) for place in places[:: len(places) // MOST + 1])
    every = (
        measure(a.trace, a.windows, a.blank, internal, False, layout.options, None) for a in chosen
    )
    return [measured for measured in every if not measured.fault]


def norms_of(memo: Memo, layout: Layout, suited: Suited) -> Norms:
    blanks, wander, strength, seconds = [], {}, {}, {}
    for unknown in (False, True):
        if not (measured := _typical(memo, layout, suited, unknown)):
            continue
        blanks += [m.blank.level for m in measured]
        strength[unknown] = median_low(float(m.summary.level[m.column]) for m in measured)
        seconds[unknown] = median_low(len(m.net) * m.trace.step for m in measured)
        if len(measured) > 2:
            wander[unknown] = _upper_quartile([unsteadiness(m.net, m.column) for m in measured])
    blank = _upper_quartile(blanks or [np.full(len(layout.session.analytes), np.nan)])
    counts = sorted(len(survey.cuts) for survey in layout.surveys.values())
    return Norms(blank, wander, strength, seconds, counts[len(counts) * 3 // 4])
