"""Which ablations need a human, and in what order."""

import numpy as np

from engine.ablations.ablation import Ablation
from engine.ablations.doubt import Doubt
from engine.ages.dating import dating, plan
from engine.results.results import Results
from engine.review import identity
from engine.review.age_doubts import discordant_standards, with_ages
from engine.review.age_norms import AgeNorms, age_norms_of
from engine.review.bar import Bar, bar_of, case_of
from engine.review.gravity import SURE, Usual, beyond
from engine.review.norms import Norms, norms_of
from engine.review.signal_checks import Case, signal_doubts, step_doubt, tolerance_of
from engine.review.stakes import Stakes, stakes_of
from engine.review.wording import words

UNQUEUED_FLAG = 3.0  # tolerances by which a value must move to be flagged outside the queue


def norms(results: Results) -> Norms:
    return results.memo("", norms_of, results.memo, results.layout, results.suited)


def age_norms(results: Results) -> AgeNorms | None:
    return results.memo("", _age_norms, results)


def _age_norms(results: Results) -> AgeNorms | None:
    if not (chosen := plan(results)).gives_ages:
        return None
    standards = {standard.key for standard in dating(results).standards[0]}
    given = results.layout, norms(results), chosen, standards
    return results.memo(
        "", age_norms_of, results.memo, *given, results.project.isotope_ratios.down_hole
    )


def age_step(results: Results, ablation: Ablation) -> Doubt | None:
    """Whether or not the queue has room for it."""
    return step_doubt(_case(results, ablation)) if age_norms(results) else None


def bar(results: Results) -> Bar:
    given = results.layout, norms(results), results.project.review, age_norms(results)
    discordant = identity.out_of_line(results.calibration(), results.project.review).any(axis=1)
    of_ratios = results.memo("", discordant_standards, results)
    taken = (int(discordant.sum()) + len(of_ratios)) / max(len(results.ablations), 1)
    return results.memo("", bar_of, results.memo, *given, taken)


def stakes(results: Results, ablation: Ablation) -> Stakes | None:
    return stakes_of(results.memo, results.layout, ablation, results[ablation].keep)


def doubts(results: Results, ablation: Ablation) -> list[Doubt]:
    """The gravest first. They follow from the present window, whoever set or accepted it."""
    if ablation not in results.reviews:
        raised = _examined(results, ablation)
        if raised:
            least = bar(results)
            raised = [d for d in raised if d.gravity > least.gravity and d.kind not in least.shared]
        results.reviews[ablation] = sorted(raised, key=lambda doubt: -doubt.gravity)
    return results.reviews[ablation]


def reasons(results: Results, ablation: Ablation) -> list[str]:
    return [words(doubt, ablation) for doubt in doubts(results, ablation)]


def gravity(results: Results, ablation: Ablation) -> float:
    return max((doubt.gravity for doubt in doubts(results, ablation)), default=0.0)


def is_waiting(results: Results, ablation: Ablation) -> bool:
    """Whether it is doubtful, and the user has neither accepted it nor left it out."""
    return not ablation.is_decided and bool(doubts(results, ablation))


def waiting(results: Results) -> list[Ablation]:
    """The queue, the gravest first."""
    queued = [ablation for ablation in results.ablations if is_waiting(results, ablation)]
    return sorted(queued, key=lambda ablation: -gravity(results, ablation))


def _case(results: Results, ablation: Ablation) -> Case:
    given = results.memo, results.layout, norms(results), results.project.review
    return case_of(*given, age_norms(results), ablation, results.samples, results[ablation].keep)


def _examined(results: Results, ablation: Ablation) -> list[Doubt]:
    case = _case(results, ablation)
    if results.in_counts and case.measured.fault == "no-internal-standard":
        return []  # net counts need none, and the checks judge only ratios
    raised = results.memo(ablation.key, signal_doubts, case)
    if case.measured.fault:
        return raised
    raised = [with_ages(results, ablation, doubt) if doubt.sides else doubt for doubt in raised]
    if as_ratio_standard := results.memo("", discordant_standards, results).get(ablation.key):
        raised.append(as_ratio_standard)
    checks = identity.misnamed, identity.discordant
    return raised + [doubt for check in checks if (doubt := check(results, ablation))]


def hanging_on_window(results: Results, ablation: Ablation) -> list[int]:
    """The analytes that another window would change, while nobody has accepted this one."""
    if ablation.accepted or not (at_stake := stakes(results, ablation)):
        return []
    least = tolerance_of(ablation, results.project.review)
    if not any(doubt.kind == "window" for doubt in doubts(results, ablation)):
        least *= UNQUEUED_FLAG
    return results.memo(ablation.key, _moving, at_stake, least, norms(results).materials.windows)


def _moving(at_stake: Stakes, least: float, of_glasses: Usual) -> list[int]:
    """A trend that the glasses share is down-hole fractionation, which calibration removes."""
    excess = beyond(at_stake.change, of_glasses.trend)
    moves = (excess > least) & (excess > SURE * at_stake.noise)
    columns: list[int] = np.flatnonzero(moves.any(axis=0)).tolist()
    return columns
