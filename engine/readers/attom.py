"""The Nu AttoM's export: a cycle, a timestamp, then each analyte with its detector mode."""

from dataclasses import replace

from engine.readers.sweeps import Header, read_sweeps, row_starting
from engine.readers.table import Table
from engine.references.analytes import spell
from engine.session import Analysis

NAME = "Nu AttoM"


def _titles(table: Table) -> tuple[int, list[str]] | None:
    row = next(
        (r for r, _, cells in table.preamble if "cycle" in cells and "timestamp" in cells), None
    )
    return None if row is None else (row, [cell.lower() for cell in table.cells(row)])


def recognises(table: Table) -> bool:
    return _titles(table) is not None


def load(table: Table) -> list[Analysis]:
    row, titles = _titles(table) or (0, [])
    analytes = {column: name for column, title in enumerate(titles) if (name := spell(title))}
    ignored = tuple(
        t for t in titles if not spell(t) and t not in ("", "cycle", "timestamp", "mode")
    )
    analysis = read_sweeps(table, Header(row, titles.index("timestamp"), analytes, "s", ignored))
    dated = row_starting(table, "date")
    return [
        analysis if dated is None else replace(analysis, stamp=table.line(dated).partition(":")[2])
    ]
