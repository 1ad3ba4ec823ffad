"""Which ablations need a human, and in what order."""

from collections.abc import Callable

from engine.ablations.ablation import Ablation
from engine.ablations.doubt import Doubt, Kind
from engine.results.results import Results
from engine.review import identity, signal_checks
from engine.review.wording import words

CHECKS: tuple[Callable[[Results, Ablation], Doubt | None], ...] = (
    identity.misnamed,
    identity.discordant,
    signal_checks.astray,
    signal_checks.short,
    signal_checks.several,
    signal_checks.high_blank,
    signal_checks.weak,
    identity.unlike_replicates,
    signal_checks.unsteady,
)
# No result outweighs all else; a wrong material spoils the calibration; a cut has mended its rise.
WEIGHTS: dict[Kind, int] = {
    "fault": 100,
    "misnamed": 20,
    "unlike-material": 20,
    "unnamed-standard": 20,
    "discordant": 10,
    "astray": 9,
    "short": 8,
    "filtered": 8,
    "several": 7,
    "high-blank": 7,
    "rise": 6,
    "fade": 6,
    "weak": 5,
    "unlike-replicates": 5,
    "unsteady": 4,
    "cut-rise": 3,
}


def doubts(results: Results, ablation: Ablation) -> list[Doubt]:
    """The gravest first."""
    if ablation not in results.reviews:
        results.reviews[ablation] = _examined(results, ablation)
    return results.reviews[ablation]


def reasons(results: Results, ablation: Ablation) -> list[str]:
    return [words(doubt, ablation) for doubt in doubts(results, ablation)]


def gravity(results: Results, ablation: Ablation) -> int:
    return sum(WEIGHTS[doubt.kind] for doubt in doubts(results, ablation))


def _examined(results: Results, ablation: Ablation) -> list[Doubt]:
    if fault := results.measurement(ablation).fault:
        if results.in_counts and fault == "no-internal-standard":
            return []  # net counts need none, and the checks judge only ratios
        return [Doubt("fault", subject=fault)]
    raised = [doubt for check in CHECKS if (doubt := check(results, ablation))]
    return sorted([*raised, *ablation.doubts], key=lambda doubt: -WEIGHTS[doubt.kind])
