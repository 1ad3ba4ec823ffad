"""PerkinElmer's `.xl`, which is text. It has no date."""

from engine.readers.sweeps import find_header, found_header, read_sweeps
from engine.readers.table import Table
from engine.session import Analysis

NAME = "PerkinElmer"


def recognises(table: Table) -> bool:
    header = find_header(table)
    return bool(header and table.cell(header.row, header.time).lower() == "time in seconds")


def load(table: Table) -> list[Analysis]:
    return [read_sweeps(table, found_header(table))]
