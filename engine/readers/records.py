"""Tables that people keep by hand: a row of titles, then a record per row."""

import math
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from engine.errors import AblatioError
from engine.readers.table import SEPARATORS, Table

TITLE_ROWS = 30  # people put a few lines of remarks above the titles, not pages
MOST_TITLES = 2000  # a wider table is an instrument's export, and slow to search


@lru_cache(maxsize=1024)  # the files of a session have the same titles
def title_of(cell: str) -> str:
    """A column title without its case and spacing."""
    return re.sub(r"[\s_]+", "_", cell.strip().lower())


def unguarded(cell: str) -> str:
    """Without the apostrophe that exports put before text that a spreadsheet would compute.

    >>> unguarded("'=A1"), unguarded("'tis")
    ('=A1', "'tis")
    """
    return cell[1:] if re.match(r"'+[=+\-@]", cell) else cell


@dataclass(frozen=True)
class Records:
    table: Table
    header: int
    columns: dict[str, int]  # by `title_of`

    def __iter__(self) -> Iterator[int]:
        """The index of each row that is not empty."""
        rows = range(self.header + 1, len(self.table.rows))
        return (row for row in rows if any(self.table.cells(row)))

    def limit_rows(self, most: int, advice: str) -> None:
        """Refuse a longer table before any of its rows is split."""
        if len(self.table.rows) - self.header > most + 2:  # the titles, and a last empty line
            raise AblatioError(f"it is over the limit of {most:,} rows", advice, self.table.file)

    def text(self, row: int, title: str) -> str:
        cell = self.table.cell(row, self.columns[title]) if title in self.columns else ""
        return unguarded(cell)

    def numbers(self, titles: Collection[str]) -> dict[int, dict[str, float]]:
        """By row, the numbers in those of these columns that have one."""
        present = [title for title in titles if title in self.columns]
        rows, width = list(self), len(self.table.cells(self.header))
        for row in rows:
            if any(self.table.cells(row)[width:]):
                advice = "If commas are both separator and decimal mark, save it with semicolons."
                raise self.table.error("this row has more cells than the header", advice, row)
        written = {self.columns[t]: self.table.cell(self.header, self.columns[t]) for t in present}
        values = self.table.numbers(rows, written).tolist()
        return {
            row: {t: v for t, v in zip(present, line, strict=True) if not math.isnan(v)}
            for row, line in zip(rows, values, strict=True)
        }


def find_records(table: Table, fits: Callable[[Collection[str]], bool]) -> Records | None:
    """The records under the first row whose titles fit."""
    others = [mark for mark in SEPARATORS.values() if mark != table.separator and table.separator]
    for candidate in (table, *(replace(table, separator=mark, _split={}) for mark in others)):
        for row, cells in candidate.head(TITLE_ROWS):
            titles = [title_of(cell) for cell in cells[:MOST_TITLES]]
            if fits(titles):
                if twice := [title for title in titles if title and titles.count(title) > 1]:
                    raise table.error(f"two columns are named {twice[0]}", "Delete one.", row)
                return Records(candidate, row, {t: c for c, t in enumerate(titles) if t})
    return None


def need_records(table: Table, fits: Callable[[Collection[str]], bool], wanted: str) -> Records:
    records = find_records(table, fits)
    if records is None:
        raise no_header(table, wanted)
    return records


def no_header(table: Table, wanted: str) -> AblatioError:
    """In a workbook, the likeliest cause is that the table is on another sheet."""
    cause, advice = "its header was not found", f"It needs {wanted}."
    if sheet := table.assumed.get("sheet"):
        cause += f" on the sheet {sheet}"
        advice += " If the table is on another sheet, put that first or name it data."
    return AblatioError(cause, advice, table.file)
