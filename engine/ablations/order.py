"""The order of the run, and each ablation's place on the drift axis."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from operator import attrgetter

from engine.ablations.ablation import Ablation
from engine.project.decisions import Key
from engine.session import Session


@dataclass(frozen=True)
class Order:
    ablations: list[Ablation]
    axis: str  # "time", "rank", or "" if the order is unknown
    given: bool  # whether the ranks are the user's

    @cached_property
    def position(self) -> dict[Key, int]:
        return dict(zip(map(attrgetter("key"), self.ablations), count()))

    def rank(self, ablation: Ablation) -> float:
        """Missing where neither the user nor the data say."""
        if self.given:
            return math.nan if ablation.choice.rank is None else ablation.choice.rank
        return self.position[ablation.key] + 1.0 if self.axis else math.nan

    def x(self, ablation: Ablation) -> float:
        return ablation.time if self.axis == "time" else self.rank(ablation) if self.axis else 0.0


def order_of(ablations: list[Ablation], session: Session, wanted_axis: str) -> Order:
    ranks = [ablation.choice.rank for ablation in ablations]
    # Where the data have an order, ranks override it only if they cover every ablation.
    given = None not in ranks or (not session.ordered and ranks.count(None) < len(ranks))
    if session.dated and wanted_axis == "time":
        return Order(sorted(ablations, key=attrgetter("time")), "time", given)
    if not given:
        if session.dated:
            ablations = sorted(ablations, key=lambda ablation: ablation.time)
        return Order(ablations, "rank" if session.ordered else "", False)
    placed = all(a.choice.rank is not None for a in ablations if a.role == "standard")
    by_rank = sorted(ablations, key=lambda a: math.inf if a.choice.rank is None else a.choice.rank)
    return Order(by_rank, "rank" if placed else "", True)
