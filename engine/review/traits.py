"""What most of a session's samples share. It is said once, and puts none of them in the queue."""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.ablations.doubt import Kind
from engine.errors import listed
from engine.project.decisions import Windows
from engine.results.results import Results
from engine.review import queue
from engine.review.gravity import FEWEST_PEERS, SURE, beyond
from engine.review.signal_checks import judged_by_age, matter
from engine.review.stakes import RIVALS, UNCUT, Rival
from engine.review.wording import change_text

MOST = 0.5  # of the samples
WORTH_SAYING = 2.0  # tolerances by which the median sample changes
_HAVING: dict[Kind, str] = {
    "fault": "give no values; their flags say why",
    "short": "have a very short signal",
    "several": "share their file with another",
    "high-blank": "have a blank far above the others'",
    "weak": "have a weak signal",
    "unlike-replicates": "are unlike their replicates; check how samples are grouped",
}


@dataclass(frozen=True)
class Trait:
    words: str
    rival: Rival | None = None  # the window that all samples could take instead


def traits(results: Results) -> list[Trait]:
    """Those of ablations that are still open: none, once all are accepted."""
    if all(ablation.is_decided for ablation in results.ablations):
        return []
    bar = queue.bar(results)
    shared = [
        Trait(f"{share:.0%} of the ablations {_HAVING.get(kind, 'have the same doubt')}.")
        for kind, share in bar.shared.items()
    ]
    if bar.spared:
        shared.append(
            Trait(f"Another {bar.spared:.0%} have smaller doubts; queue_share=100 lists them too.")
        )
    return [*_of_windows(results), *shared]


def suggested_rival(results: Results) -> Rival | None:
    return next((trait.rival for trait in traits(results) if trait.rival), None)


def open_samples(results: Results) -> list[Ablation]:
    """Those that one action for all may change: nobody has set, accepted or rejected them."""
    return [
        a for a in results.ablations if a.role == "unknown" and a.as_picked and not a.is_decided
    ]


def rival_windows(results: Results, rival: Rival) -> dict[Ablation, Windows]:
    row = RIVALS.index(rival)
    every = {a: queue.stakes(results, a) for a in open_samples(results)}
    return {
        a: windows for a, stakes in every.items() if stakes and (windows := stakes.windows[row])
    }


def _of_windows(results: Results) -> list[Trait]:
    norms, review = queue.norms(results), results.project.review
    still_open = {a.key for a in open_samples(results)}
    sampled = [results.ablation(a.key) for a in norms.picks if a.key in still_open]
    every = [stakes for a in sampled if (stakes := queue.stakes(results, a))]
    if len(every) < FEWEST_PEERS:
        return []
    change = np.array([stakes.change for stakes in every])
    excess = beyond(change, norms.materials.windows.trend)
    noise = np.array([stakes.noise for stakes in every])
    moves = (excess > WORTH_SAYING * review.tolerance / 100) & (excess > SURE * noise)
    moves &= matter(review, results.analytes)
    moves &= ~judged_by_age(bool(queue.age_norms(results)), review, results.analytes)
    # By rival and analyte: the share of the samples that move the same way.
    share = np.maximum((moves & (change > 0)).mean(axis=0), (moves & (change < 0)).mean(axis=0))
    usual = np.nan_to_num(arrays.median(change.reshape(len(every), -1))).reshape(share.shape)
    weight = np.where(share > MOST, np.abs(usual), 0)
    if weight[UNCUT].any():
        row = UNCUT
    elif weight.any():
        # The window to offer is the cleaner one, which is the one with less.
        lower = np.where(usual < 0, weight, 0)
        row = int((lower if lower.any() else weight).max(axis=1).argmax())
    else:
        return []
    column, rival = int(weight[row].argmax()), RIVALS[row]
    where = {"uncut": "uncut", "only the host": "without its rises"}.get(rival, f"in the {rival}")
    others = [a for c, a in enumerate(results.analytes) if weight[:, c].any() and c != column]
    also = f" The window also matters for {listed(others)}." if others else ""
    words = (
        f"In {share[row, column]:.0%} of the samples {results.analytes[column]} depends on the"
        f" window alike: it is typically {change_text(float(usual[row, column]))} {where}.{also}"
    )
    return [Trait(words, rival)]
