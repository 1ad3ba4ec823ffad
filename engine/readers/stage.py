"""The figures that a laser's log gives of its stage: where it was, and how fast it went."""

import math
from collections.abc import Sequence

from engine.readers import numbers
from engine.readers.records import Records

_LENGTHS = ("", "(um)", "_(um)", "(µm)", "_(µm)", "(μm)", "_(μm)", "_um")
_SPEEDS = ("", "(um/s)", "_(um/s)", "(µm/s)", "_(µm/s)", "(μm/s)", "_(μm/s)")
_UNITS = {"x": _LENGTHS, "y": _LENGTHS, "spot_size": _LENGTHS, "scan_velocity": _SPEEDS}
_MARKS = {"point": ".", "comma": ","}


class Stage:
    def __init__(self, records: Records, rows: Sequence[int]) -> None:
        self._records = records
        self._titles = {
            what: next((what + unit for unit in units if what + unit in records.columns), "")
            for what, units in _UNITS.items()
        }
        self._decimal = self._decimal_mark(rows)

    def text(self, row: int, what: str) -> str:
        return self._records.text(row, self._titles[what])

    def place(self, row: int) -> tuple[float, float] | None:
        """X and Y in µm. One that cannot be read is refused, as a raster would lose its line."""
        x, y = (numbers.parse(self.text(row, axis), self._decimal) for axis in "xy")
        if x is None or y is None:
            axis = "x" if x is None else "y"
            cause = f"{self.text(row, axis)[:40]!r} is not a number"
            raise self._records.table.error(
                cause, "Correct the cell or empty it.", row, axis.upper()
            )
        return None if math.isnan(x) or math.isnan(y) else (x, y)

    def velocity(self, row: int) -> float | None:
        """In µm/s."""
        figure = numbers.parse(self.text(row, "scan_velocity"), self._decimal)
        return None if figure is None or math.isnan(figure) else figure

    def _decimal_mark(self, rows: Sequence[int]) -> str:
        """The log's own figures go first: another computer wrote it than wrote the signals."""
        table, columns = self._records.table, ("x", "y", "scan_velocity")
        cells = (self.text(row, what) for row in rows for what in columns)
        mark, doubtful = numbers.decimal_mark(cells, table.separator)
        if not doubtful:
            return mark
        if table.reading.decimal in _MARKS:
            return _MARKS[table.reading.decimal]
        row = next(row for row in rows for what in columns if self.text(row, what) == doubtful)
        cause = f"the mark in {doubtful} could be a decimal mark or a thousands separator"
        advice = "Say which is the decimal mark: --decimal point, or --decimal comma."
        raise table.error(cause, advice, row)
