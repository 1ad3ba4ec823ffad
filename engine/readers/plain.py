"""A bare table of time and analytes: elementR's files, and exports that lost their header."""

from engine.readers.numbers import is_number
from engine.readers.sweeps import find_header, found_header, read_sweeps
from engine.readers.table import Table
from engine.session import Analysis

NAME = "Time and analytes"


def recognises(table: Table) -> bool:
    header = find_header(table)
    if header is None:
        return False
    if "standard" in map(str.lower, table.cells(header.row)):
        return False
    # Tables of results and of reference values also have analytes on top, but names below.
    below = [table.cell(row, header.time) for row, _ in table.head(header.row + 12)]
    below = below[sum(1 for _ in table.head(header.row + 1)) :]
    titled = table.cell(header.row, header.time).lower().startswith("time")
    return titled or not below or sum(map(is_number, below)) > len(below) / 2


def load(table: Table) -> list[Analysis]:
    return [read_sweeps(table, found_header(table))]
