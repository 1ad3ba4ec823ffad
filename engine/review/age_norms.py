"""What a dated spot is held against. Like the other norms, it rests on the automatic picks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from engine.ablations.ablation import Ablation
from engine.ages.dating import curve_of
from engine.ages.down_hole import DownHole
from engine.ages.plan import PB207_PB206, Plan, is_dated
from engine.ages.steps import Step, step_of
from engine.arrays import Mask
from engine.memo import Memo
from engine.project.decisions import Key
from engine.references.analytes import element_of
from engine.results.layout import Layout
from engine.review.norms import Norms
from engine.signals.measurement import Measurement


@dataclass(frozen=True, eq=False)
class AgeNorms:
    plan: Plan
    with_contents: Sequence[str]  # the materials that have no age
    curve: DownHole | None

    def dates(self, ablation: Ablation) -> bool:
        return is_dated(ablation, self.plan, self.with_contents)


def age_norms_of(
    memo: Memo, layout: Layout, norms: Norms, plan: Plan, standards: set[Key], model: str
) -> AgeNorms:
    picks = [ablation for ablation in norms.picks if ablation.key in standards]
    curve = curve_of(memo, layout, plan.ratios[0], picks, model) if picks else None
    return AgeNorms(plan, layout.library.names, curve)


@dataclass(frozen=True)
class _Firing:
    """Equal for a spot and its automatic pick, so that one search serves both."""

    searched: tuple[object, ...]
    ablation: Ablation = field(compare=False)


def step_in(memo: Memo, norms: AgeNorms, ablation: Ablation, measured: Measurement) -> Step | None:
    firing = _Firing((ablation.windows, ablation.laser, ablation.pick), ablation)
    return memo(ablation.key, _step_in, norms, firing, measured)


def _step_in(norms: AgeNorms, firing: _Firing, measured: Measurement) -> Step | None:
    ablation, ratios = firing.ablation, norms.plan.ratios
    lead = next((ratio.columns for ratio in ratios if ratio.name == PB207_PB206), None)
    return step_of(ablation, measured.blank.level, ratios[0].columns, lead, norms.curve)


@cache
def of_the_clock(analytes: tuple[str, ...]) -> Mask:
    """Pb, Th and U. A zircon is zoned in these by nature, and its age says whether that matters."""
    return np.array([element_of(analyte) in ("Pb", "Th", "U") for analyte in analytes])
