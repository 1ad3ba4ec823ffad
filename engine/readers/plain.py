"""A bare table of time and analytes: elementR's files, and exports that lost their header."""

import re

from engine.readers.numbers import MISSING, is_number
from engine.readers.sweeps import FEWEST_SWEEPS, Header, find_header, found_header, read_sweeps
from engine.readers.table import Table
from engine.session import Analysis

NAME = "Time and analytes"
_ROWS_TO_JUDGE = 11  # enough to tell sweeps from a list of samples
_SAMPLE_TITLE = re.compile(r"(sample|spot|analysis|grain|name|label|id)(?![a-z])", re.I)
_NAME = re.compile(r"[^:]*[A-Za-z][^:]*")  # a time of day has letters too, but also a colon


def recognises(table: Table) -> bool:
    header = find_header(table)
    if header is None:
        return False
    if "standard" in map(str.lower, table.cells(header.row)):
        return False
    # Tables of results and of reference values also have analytes on top, but names below.
    rows = [row for row, _ in table.head(header.row + 1 + _ROWS_TO_JUDGE) if row > header.row]
    if _lists_samples(table, header, rows):
        return False
    below = table.column(rows, header.time)
    titled = table.cell(header.row, header.time).lower().startswith("time")
    return titled or not below or sum(map(is_number, below)) > len(below) / 2


def _lists_samples(table: Table, header: Header, rows: list[int]) -> bool:
    """It has a name of its own on each row, or the samples' numbers in place of times."""
    if len(rows) < FEWEST_SWEEPS:
        return False
    for column in range(min(header.analytes)):
        names = {cell for cell in table.column(rows, column) if cell.lower() not in MISSING}
        if len(names) > len(rows) / 2 and all(
            _NAME.fullmatch(n) and not is_number(n) for n in names
        ):
            return True
    numbered = all(cell.isdigit() for cell in table.column(rows, header.time))
    return numbered and bool(_SAMPLE_TITLE.match(table.cell(header.row, header.time)))


def load(table: Table) -> list[Analysis]:
    return [read_sweeps(table, found_header(table))]
