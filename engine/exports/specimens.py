"""Join the user's table of specimens to any table that has a column `sample`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain

from engine.exports.sheet import Sheet, TypedNumber
from engine.project.specimens import Specimens, matching_form
from engine.readers.numbers import MISSING, decimal_mark, parse

# Tags that a number would spoil: 007, 12E4, and more digits than a spreadsheet keeps.
_TAG = re.compile(r"0\d+|\d+[eE]\d+|\d{16,}")

Cells = tuple[str, ...]


def with_specimens(sheet: Sheet, specimens: Specimens | None) -> Sheet:
    """Their columns go at the end, and are empty for a sample that has no row."""
    if specimens is None:
        return sheet
    column, by_sample = sheet.columns.index("sample"), cells_by_sample(specimens)
    no_row = ("",) * len(specimens.columns)
    samples = {row[column] for row in sheet.rows}
    cells = {sample: by_sample.get(matching_form(sample), no_row) for sample in samples}
    return replace(
        sheet,
        columns=(*sheet.columns, *headers_beside(sheet.columns, specimens.columns)),
        rows=[(*row, *cells[row[column]]) for row in sheet.rows],
    )


def cells_by_sample(specimens: Specimens) -> dict[str, Cells]:
    """By `matching_form` of the names. In a column of numbers, each cell knows its value."""
    rows = specimens.by_sample()
    return dict(zip(rows, _with_values(tuple(rows.values())), strict=True))


@lru_cache(maxsize=1)  # every table of an export asks for the same
def _with_values(rows: tuple[Cells, ...]) -> list[Cells]:
    numbers = [_numbers_in(set(column), chain(*rows)) for column in zip(*rows, strict=True)]
    return [
        tuple(known.get(cell, cell) for known, cell in zip(numbers, row, strict=True))
        for row in rows
    ]


def _numbers_in(column: set[str], table: Iterable[str]) -> dict[str, str]:
    """None, unless the whole column is numbers. The table's other cells say what 1,122 is."""
    cells = [cell for cell in column if cell.lower() not in MISSING]
    if any(map(_TAG.fullmatch, cells)):
        return {}
    marks = [mark for mark in ".," if all(parse(cell, mark) is not None for cell in cells)]
    if len(marks) > 1 and any("." in cell or "," in cell for cell in cells):
        mark, doubtful = decimal_mark(table, separator=",")
        marks = [] if doubtful else [mark]
    numbers: dict[str, str] = {}
    for cell in cells:
        if marks and (value := parse(cell, marks[0])) is not None:
            number = TypedNumber(cell)
            number.value, numbers[cell] = value, number
    return numbers


def headers_beside(ours: Sequence[str], theirs: Sequence[str]) -> list[str]:
    """The user's headers, with a prefix on any that the table has already.

    >>> headers_beside(["sample", "unit"], ["river", "unit"])
    ['river', 'specimen_unit']
    """
    headers: list[str] = []
    for header in theirs:
        taken = {*ours, *headers, *(other for other in theirs if other != header)}
        while header in taken:
            header = f"specimen_{header}"
        headers.append(header)
    return headers
