"""Which analytes the checks miss, and a line on each check's accuracy."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.arrays import Mask, median
from engine.errors import counted, listed
from engine.results.accuracy import Accuracy
from engine.results.results import Results

CHECK_ERRORS = 3.0  # among dozens of analytes, one would often pass 2 s by chance
CHECK_BIAS = 0.15  # glasses of unlike matrix commonly differ by a tenth, in a sound session
NAMED, WORST = 5, 3  # analytes in a line: of those that are off, or else of the worst


def missed(accuracy: Accuracy) -> Mask:
    error = np.hypot(accuracy.u_measured, accuracy.u_accepted)
    return np.abs(accuracy.bias) > np.fmax(CHECK_ERRORS * error, CHECK_BIAS)


def missed_by_material(accuracies: Sequence[Accuracy]) -> dict[str, list[int]]:
    """The analytes in doubt in each check material, and under "" those in doubt in the unknowns.

    One check among many may have a poor reference value, or an interference of its own. So at
    least half of those that can tell must miss an analyte.
    """
    if not accuracies:
        return {}
    misses = np.sum([missed(accuracy) for accuracy in accuracies], axis=0)
    telling = np.sum([np.isfinite(accuracy.bias) for accuracy in accuracies], axis=0)
    in_doubt = {accuracy.material: missed(accuracy) for accuracy in accuracies}
    in_doubt[""] = (misses > 0) & (2 * misses >= telling)
    return {material: mask.nonzero()[0].tolist() for material, mask in in_doubt.items()}


def accuracy_lines(results: Results) -> Iterator[str]:
    for accuracy in results.accuracies:
        bias, is_missed = accuracy.bias, missed(accuracy)
        check = f"Check {accuracy.material} ({counted(len(accuracy.ablations), 'ablation')})"
        worst_first = sorted(np.isfinite(bias).nonzero()[0], key=lambda c: -abs(bias[c]))
        if not worst_first:
            yield f"{check}: no analyte has an accepted value that is high enough to compare."
            continue
        named = [column for column in worst_first if is_missed[column]] or worst_first[:WORST]
        biases = listed((f"{results.analytes[c]} {bias[c]:+.0%}" for c in named), NAMED)
        yield (
            f"{check}: median bias {median(np.abs(bias)):.1%} in"
            f" {counted(len(worst_first), 'analyte')};"
            f" {'off:' if is_missed.any() else 'at worst'} {biases}."
        )
