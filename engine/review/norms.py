"""What is usual in a session, to hold each ablation against.

It rests on the automatic picks alone, so that no edit of one ablation changes another's review.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from engine.ablations.ablation import Ablation
from engine.arrays import Floats, median_low
from engine.memo import Memo
from engine.results.layout import Layout
from engine.results.measuring import measurement_of
from engine.results.planner import Planner
from engine.results.suiting import Suited
from engine.review.gravity import Usual, usual_of
from engine.review.stakes import stakes_of
from engine.signals.measurement import Measurement

MOST_PICKS = 250  # that stand for a larger session; its shares are then known to 3%
MOST_PEERS = 60  # ablations of each kind are enough for a median
GOLDEN = 0.6180339887  # steps of this share fall into no rhythm of standards and samples

Item = TypeVar("Item")


@dataclass(frozen=True, eq=False)
class Peers:
    """The samples of a session, or its reference materials."""

    windows: Usual
    strength: float  # the median signal of the usual internal standard
    seconds: float  # the median length of a window


@dataclass(frozen=True, eq=False)
class Norms:
    picks: list[Ablation]  # the session's ablations as picked; some, if there are many
    glasses: set[str]
    internal_standard: str  # the usual one
    samples: Peers
    materials: Peers
    blank: Floats  # the upper quartile
    ablations_per_file: int

    def of(self, ablation: Ablation) -> Peers:
        return self.materials if ablation.analysis in self.glasses else self.samples


def norms_of(memo: Memo, layout: Layout, suited: Suited) -> Norms:
    planner = memo("", Planner, memo, layout, suited)
    places = [(site, n + 1) for site in layout.sites for n in range(len(site.spans) or 1)]
    picks = [planner.automatic(*place) for place in _some(places, MOST_PICKS)]
    peers, blanks = [], []
    for are_glasses in (False, True):
        alike = _some(
            [a for a in picks if (a.analysis in layout.glasses) == are_glasses], MOST_PEERS
        )
        measured = {a: measurement_of(memo, layout, a, a.denominator) for a in alike}
        measured = {a: m for a, m in measured.items() if not m.fault}
        blanks += [m.blank.level for m in measured.values()]
        peers.append(_peers(memo, layout, measured, suited.usual))
    ordered = np.sort(blanks or [np.full(len(layout.session.analytes), np.nan)], axis=0)
    counts = sorted(len(survey.cuts) for survey in layout.surveys.values())
    return Norms(
        picks,
        layout.glasses,
        suited.usual,
        peers[0],
        peers[1],
        ordered[(len(ordered) - 1) * 3 // 4],
        counts[len(counts) * 3 // 4],
    )


def _peers(
    memo: Memo, layout: Layout, measured: dict[Ablation, Measurement], internal: str
) -> Peers:
    analytes = layout.session.analytes
    stakes = [stakes for a in measured if (stakes := stakes_of(memo, layout, a, None))]
    levels = [
        float(m.summary.level[analytes.index(internal)])
        for a, m in measured.items()
        if a.internal_standard == internal
    ]
    seconds = [len(m.net) * m.trace.step for m in measured.values()]
    return Peers(
        usual_of(stakes, len(analytes)), median_low(levels or [0]), median_low(seconds or [0])
    )


def _some(items: Sequence[Item], most: int) -> list[Item]:
    if len(items) <= most:
        return list(items)
    places = {int(step * GOLDEN % 1 * len(items)) for step in range(most)}
    return [items[place] for place in sorted(places)]
