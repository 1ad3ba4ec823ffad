"""A table on its way to a file."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import Floats


class TypedNumber(str):
    """A number as the user typed it: that text in a text table, and `value` in a workbook."""

    value: float


class UnderLimit(str):
    """Such as `<0.012`: text, but with the table's decimal mark."""


@dataclass(frozen=True)
class Sheet:
    """A table to write. A cell is text, a number, or None or NaN for missing."""

    columns: Sequence[str]
    rows: Sequence[Sequence[Any]] | Floats
    doubtful: Collection[tuple[int, int]] = ()  # row and column of cells that xlsx sets off

    def plain_rows(self) -> Iterable[list[Any]]:
        rows = self.rows.tolist() if isinstance(self.rows, np.ndarray) else self.rows
        for row in rows:
            cells = (cell.value if isinstance(cell, TypedNumber) else cell for cell in row)
            yield [None if isinstance(c, float) and not math.isfinite(c) else c for c in cells]
