"""What a filter is, and what it is given."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from engine.arrays import Floats, Mask

Table = tuple[Floats, Floats]  # an ablation's times, and its values of the filter's analytes
OVER = ("sample", "all")
ONE_OR_MORE = range(1, 1000)  # analytes


@dataclass(frozen=True)
class Sweeps:
    """One ablation's signal window. An excluded sweep is missing."""

    time: Floats
    values: Floats  # a column for each analyte that the filter names
    passing: Mask  # the sweeps that the filters above keep
    learn: Callable[[Callable[[Sequence[Table]], Any]], Any]
    """Call a function on this ablation, or with over=all once on all of them, for its answer."""


@dataclass(frozen=True)
class Filter:
    about: str
    example: str  # {a} and {b} stand for analytes
    run: Callable[..., Floats | Mask]
    gives: Literal[
        "figure", "mask", "new mask"
    ]  # to compare; to add to those above; to replace them
    analytes: range = range(1, 2)  # how many it takes
    options: Mapping[str, float | tuple[str, ...]] = field(
        default_factory=dict
    )  # defaults, or choices
