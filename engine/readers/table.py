"""The one table decoder under every reader: text or workbook in, cells and numbers out."""

import csv
import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import itemgetter
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from engine.arrays import Floats
from engine.errors import AblatioError
from engine.file_names import readable
from engine.project.options import Reading
from engine.readers import clean_numbers, decoding, numbers
from engine.readers.line_breaks import on_one_line, rows_of
from engine.readers.long_text import long_text, texts_of

Found = TypeVar("Found")
SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ","}
HEAD = 200  # a header is looked for within this many rows
_WORD = re.compile(r"[A-Za-z][A-Za-z]{2}")  # a set in front lets the search skip ahead
_QUOTED = re.compile(r'"[^"]*"')
_SURE_POINT = re.compile(r"\.(?!\d{3}(?!\d))|\d{4}\.|(?<!\d)0\.")
_DECLARED = re.compile(r' *"?sep=([,;\t])"? *')  # a first line that Excel heeds
_BATCH = 500  # rows; parsing more at once is no faster
_LONGEST_PREAMBLE = 80  # rows; every reader searches them for its marks, so they are few
_SAMPLED_LINES = 14  # spread over a file, enough to show its separator
_NEARLY_ALL = 0.8  # a header or footer among those lines may lack the separator


@dataclass
class Table:
    """Rows are split only when asked for, so that clean numbers can go straight to NumPy."""

    file: str
    rows: Sequence[Any]  # lines of text, or a workbook's lists of values
    reading: Reading
    separator: str = ""  # empty for a workbook
    ends_cleanly: bool = True
    assumed: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    _split: dict[int, list[str]] = field(default_factory=dict)
    _plain: dict[range, Floats | None] = field(default_factory=dict, init=False)
    _found: dict[object, Any] = field(default_factory=dict, init=False)

    def once(self, find: Callable[["Table"], Found]) -> Found:
        """What a function finds in this table. Every reader asks the same of it, in turn."""
        if find not in self._found:
            self._found[find] = find(self)
        found: Found = self._found[find]
        return found

    def cells(self, row: int) -> list[str]:
        if row in self._split:
            return self._split[row]
        if not 0 <= row < len(self.rows):
            return []
        raw = self.rows[row]
        cells = split(raw, self.separator) if self.separator else [_text(value) for value in raw]
        if row < HEAD:
            decoding.check_size(0, len(cells), self.file)
            self._split[row] = cells
        return cells

    def cell(self, row: int, column: int) -> str:
        cells = self.cells(row)
        return cells[column] if column < len(cells) else ""

    def column(self, rows: Sequence[int], column: int) -> list[str]:
        if self.separator:
            return [self.cell(row, column) for row in rows]
        return [_text(self.rows[row][column]) for row in rows]

    def head(self, stop: int = HEAD) -> Iterator[tuple[int, list[str]]]:
        """The first rows that are not empty, with their indexes."""
        for row in range(min(stop, len(self.rows))):
            if any(cells := self.cells(row)):
                yield row, cells

    @cached_property
    def preamble(self) -> list[tuple[int, str, list[str]]]:
        """The rows above the sweeps, in lower case: index, first filled cell, and first cells."""
        rows, figures = [], 0
        for row, cells in self.head(_LONGEST_PREAMBLE):
            first = next(filter(None, cells))
            if first[0].isdigit():
                figures += 1
            if figures > 1:  # one such row may be a date
                break
            rows.append((row, first.lower(), [cell.lower() for cell in cells[:12]]))
        return rows

    def line(self, row: int) -> str:
        """A row as one text, for headers in which the separator means nothing."""
        return (self.separator or ",").join(self.cells(row)).strip(self.separator or ",")

    def error(self, cause: str, advice: str, row: int, column: str = "") -> AblatioError:
        place = f"line {row + 1}" + (f", column {column}" if column else "")
        return AblatioError(cause, advice, self.file, place)

    def numbers(
        self, rows: Sequence[int], columns: dict[int, str], over_range: bool = False
    ) -> Floats:
        """These cells as numbers; `columns` gives each column's title, for messages.

        With `over_range`, a cell that says so is infinite.
        """
        clean = self._clean_numbers(rows, list(columns))
        if clean is not None:
            return clean
        split_rows = map(self.cells, rows)
        cells = [[row[c] if c < len(row) else "" for c in columns] for row in split_rows]
        decimal = self._decimal(rows, columns, cells)
        values = np.empty((len(rows), len(columns)))
        for i, row in enumerate(rows):
            for j, (column, title) in enumerate(columns.items()):
                value = self._stored_number(row, column)
                value = numbers.parse(cells[i][j], decimal) if value is None else value
                if over_range and cells[i][j].lower() in numbers.OVER_RANGE:
                    value = np.inf
                if value is None:
                    cause = f"{cells[i][j][:40]!r} is not a number"
                    raise self.error(cause, "Correct the cell or empty it.", row, title)
                values[i, j] = value
        return values

    def _stored_number(self, row: int, column: int) -> float | None:
        if self.separator or column >= len(self.rows[row]):
            return None
        value = self.rows[row][column]
        return float(value) if type(value) in (int, float) else None

    def _decimal(self, rows: Sequence[int], columns: dict[int, str], cells: list[list[str]]) -> str:
        decimal = {"point": ".", "comma": ",", "auto": ""}[self.reading.decimal]
        if not decimal:
            written = (
                cell
                for row, texts in zip(rows, cells, strict=True)
                for column, cell in zip(columns, texts, strict=True)
                if self._stored_number(row, column) is None
            )
            decimal, doubtful = numbers.decimal_mark(written, self.separator)
            if doubtful:
                cause = f"the mark in {doubtful} could be a decimal mark or a thousands separator"
                advice = "Say which is the decimal mark: --decimal point, or --decimal comma."
                row = next(row for row, texts in zip(rows, cells, strict=True) if doubtful in texts)
                raise self.error(cause, advice, row)
        self.assumed["decimal mark"] = "comma" if decimal == "," else "point"
        return decimal

    def _clean_numbers(self, rows: Sequence[int], columns: list[int]) -> Floats | None:
        if not rows or not columns or self.reading.decimal == "comma":
            return None
        if self.separator == ";":
            first_lines = "\n".join(self.rows[row] for row in rows[:50])
            if not _SURE_POINT.search(first_lines):
                return None
        values = self.plain_numbers(rows) if isinstance(rows, range) else None
        if values is None or max(columns) >= values.shape[1]:
            values = self._in_batches(rows, columns)
        elif columns != list(range(values.shape[1])):
            values = values.take(columns, axis=1)
        if values is not None and self.separator:
            self.assumed["decimal mark"] = "point"
        return values

    def plain_numbers(self, rows: range) -> Floats | None:
        """Every cell of these lines, if all are plain numbers and no line is short or long."""
        if self.separator and rows and rows not in self._plain:
            self._plain[rows] = self._parsed_plainly(rows)
        return self._plain.get(rows)

    def _parsed_plainly(self, rows: range) -> Floats | None:
        values, done = None, 0
        for text in texts_of(self.rows, rows):
            if (part := clean_numbers.parsed(text, self.separator)) is None:
                return None
            if values is None:
                values = np.empty((len(rows), part.shape[1]))
            if part.shape[1] != values.shape[1]:
                return None
            values[done : done + len(part)] = part
            done += len(part)
        return values if done == len(rows) else None

    def _in_batches(self, rows: Sequence[int], columns: list[int]) -> Floats | None:
        values, done = np.empty((len(rows), len(columns))), 0
        for batch in self.batches(rows):
            try:
                if self.separator:
                    part = np.loadtxt(
                        batch, delimiter=self.separator, usecols=columns, ndmin=2, comments=None
                    )
                else:
                    part = np.array(list(map(itemgetter(*columns), batch))).reshape(len(batch), -1)
            except (ValueError, IndexError):
                return None
            if part.dtype.kind not in "fi" or len(part) != len(batch) or np.isinf(part).any():
                return None
            values[done : done + len(batch)] = part
            done += len(batch)
        return values

    def batches(self, rows: Sequence[int]) -> Iterator[Sequence[Any]]:
        """These rows, unsplit and a few at a time, so that a long file is never held whole."""
        for start in range(0, len(rows), _BATCH):
            some = list(rows[start : start + _BATCH])
            if some == list(range(some[0], some[0] + len(some))):
                yield self.rows[some[0] : some[-1] + 1]
            else:
                yield [self.rows[row] for row in some]


def split(line: str, separator: str) -> list[str]:
    cells = line.split(separator)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return on_one_line(str(value).strip())


def find_separator(lines: Sequence[str]) -> str:
    """The first of tab, semicolon and comma that nearly all rows of figures have."""
    stride = max(1, len(lines) // _SAMPLED_LINES) | 1  # odd, as every other line may be empty
    sample = [line[:200] for line in lines[::stride] if line.strip()]
    sample = [_QUOTED.sub("0", line) if '"' in line else line for line in sample]
    figures = [line for line in sample if line.strip(",;\t ") and not _WORD.search(line)]
    sample = figures if len(figures) > 1 else sample
    lines_with = {
        mark: sum(mark in line.strip(" ") for line in sample) for mark in SEPARATORS.values()
    }
    most = max(lines_with.values())
    return next(
        (mark for mark, lines in lines_with.items() if lines >= _NEARLY_ALL * most > 0), ","
    )


def table_from(data: bytes, file: str, reading: Reading) -> Table:
    if decoding.is_workbook(data):
        rows, sheet = decoding.workbook_rows(data, file)
        return _unless_empty(Table(file, rows, reading, assumed={"sheet": sheet}))
    text, encoding = decoding.decode(data, file)
    lines = rows_of(text)
    if declared := _DECLARED.fullmatch(lines[0]):
        lines[0] = ""
    return _of_lines(lines, encoding, file, reading, declared[1] if declared else "")


def _of_lines(
    lines: Sequence[str], encoding: str, file: str, reading: Reading, declared: str = ""
) -> Table:
    separator = SEPARATORS.get(reading.separator) or declared or find_separator(lines)
    name = next(name for name, mark in SEPARATORS.items() if mark == separator)
    assumed = {"encoding": encoding, "separator": name}
    table = Table(file, lines, reading, separator, not lines[-1].strip(), assumed)
    if encoding == "windows-1252":
        table.warnings.append("it is not UTF-8, so its letters were read as Windows-1252")
    return _unless_empty(table)


def _unless_empty(table: Table) -> Table:
    if not any(any(table.cells(row)) for row in range(len(table.rows))):
        raise decoding.NotData("the file is empty", "Export it again, or remove it.", table.file)
    return table


def table_and_checksum(path: Path, file: str, reading: Reading) -> tuple[Table, str]:
    """Of a raw file, which may be long."""
    lines = long_text(path)
    if lines and not _DECLARED.fullmatch(lines[0]):
        return _of_lines(lines, lines.encoding, file, reading), lines.checksum
    data = decoding.read_bytes(path)
    return table_from(data, file, reading), hashlib.sha256(data).hexdigest()


def read_table(path: Path, reading: Reading | None = None) -> Table:
    return table_from(decoding.read_bytes(path), readable(str(path)), reading or Reading())
