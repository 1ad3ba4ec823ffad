"""How grave a doubt must be in this session, for the queue to stay short."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from engine.ablations.ablation import Ablation
from engine.ablations.doubt import Kind
from engine.arrays import Mask
from engine.memo import Memo
from engine.project.options import Review
from engine.results.layout import Layout
from engine.results.measuring import measurement_of
from engine.review.age_norms import AgeNorms, step_in
from engine.review.norms import Norms
from engine.review.replicates import neighbours
from engine.review.signal_checks import Case, signal_doubts
from engine.review.stakes import stakes_of

FEWEST_PLACES = 3  # so that a small session's few bad spots all get one
OWN_KINDS = ("window", "age-step")  # each has its own remedy, however many spots share it


@dataclass(frozen=True)
class Bar:
    gravity: float  # that a doubt must exceed; 1 unless the queue is full
    shared: dict[Kind, float]  # doubts that so many have that they are said once; with that share
    spared: float  # the share of ablations whose doubts are under the bar


def case_of(
    memo: Memo,
    layout: Layout,
    norms: Norms,
    review: Review,
    ages: AgeNorms | None,
    ablation: Ablation,
    samples: Mapping[str, Sequence[Ablation]],
    keep: Mask | None = None,
) -> Case:
    """`samples` has each sample's replicates, and `keep` the sweeps that pass the filters."""
    measured = measurement_of(memo, layout, ablation, ablation.denominator)
    stakes = stakes_of(memo, layout, ablation, keep)
    others = neighbours(ablation, samples.get(ablation.sample, ()))
    replicates = tuple(measurement_of(memo, layout, a, a.denominator) for a in others)
    firings = len(layout.surveys[ablation.trace.name].cuts)
    passing = len(measured.net) if keep is None else int(keep[:, measured.column].sum())
    given = ablation, measured, stakes, replicates, norms, review, firings, passing
    if ages is None or measured.fault or not ages.dates(ablation):
        return Case(*given)
    return Case(*given, is_dated=True, step=step_in(memo, ages, ablation, measured))


def bar_of(
    memo: Memo, layout: Layout, norms: Norms, review: Review, ages: AgeNorms | None, taken: float
) -> Bar:
    """From the automatic picks, so that mending one spot never brings another in.

    `taken` is the share of ablations that are in the queue as discordant standards.
    """
    picks = norms.picks
    samples: dict[str, list[Ablation]] = {}
    for ablation in picks:
        samples.setdefault(ablation.sample, []).append(ablation)
    cases = (case_of(memo, layout, norms, review, ages, ablation, samples) for ablation in picks)
    doubts = [memo(case.ablation.key, signal_doubts, case) for case in cases]
    places = max(int((review.queue_share / 100 - taken) * len(picks)), FEWEST_PLACES)
    counts = Counter(doubt.kind for own in doubts for doubt in own if doubt.kind not in OWN_KINDS)
    shared: dict[Kind, float] = {
        kind: count / len(picks) for kind, count in counts.items() if count > places
    }
    gravities = [max((d.gravity for d in own if d.kind not in shared), default=0) for own in doubts]
    doubtful = sorted((gravity for gravity in gravities if gravity > 1), reverse=True)
    if len(doubtful) <= places:
        return Bar(1.0, shared, 0.0)
    bar = doubtful[places]
    return Bar(bar, shared, sum(gravity <= bar for gravity in doubtful) / len(picks))
