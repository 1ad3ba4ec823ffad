"""Every flag of an ablation's values: its result's own, and those that review adds.

These put a value in doubt and never change it, so averages do not see them.
"""

from collections.abc import Sequence

from engine.ablations.ablation import Ablation
from engine.results.concentrations import Result
from engine.results.flags import NO_VALUE, gravest_first
from engine.results.results import Results

Flags = list[tuple[str, ...]]  # of each analyte, gravest first
Columns = tuple[int, ...]  # the analytes that a flag applies to


def flags_of(results: Results, ablation: Ablation) -> Flags:
    """The flags of each analyte, gravest first. The list is shared: do not change it."""
    result = results[ablation]
    raised = {"left-out": _left_out(ablation, results.analytes)}
    if not any(raised.values()):
        return result.all_flags
    return results.memo(ablation.key, _joined, result, raised)


def _left_out(ablation: Ablation, analytes: Sequence[str]) -> Columns:
    left_out = analytes if ablation.choice.left_out else ablation.choice.left_out_analytes
    return tuple(c for c, analyte in enumerate(analytes) if analyte in left_out) if left_out else ()


def _joined(result: Result, raised: dict[str, Columns]) -> Flags:
    flags = list(result.all_flags)
    for flag, columns in raised.items():
        for column in columns:
            # The user's own decision shows even where there is no value to doubt.
            if flag == "left-out" or NO_VALUE.isdisjoint(flags[column]):
                flags[column] = gravest_first((*flags[column], flag))
    return flags
