"""The Thermo Element's `.TXT` trace: masses, resolutions, titles and units, then sweeps."""

from engine.readers.sweeps import Header, read_sweeps, row_starting
from engine.readers.table import Table
from engine.references.analytes import spell
from engine.session import Analysis

NAME = "Thermo Element trace"
_MARK = "trace for mass"


def recognises(table: Table) -> bool:
    return row_starting(table, _MARK) is not None


def load(table: Table) -> list[Analysis]:
    row = row_starting(table, _MARK) or 0
    (time, _), *names = ((column, cell) for column, cell in enumerate(table.cells(row)) if cell)
    header = Header(row, time, {column: spell(name) or name for column, name in names}, "s")
    return [read_sweeps(table, header, (row_starting(table, "[sec") or row) + 1)]
