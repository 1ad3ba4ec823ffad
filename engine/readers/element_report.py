"""The Thermo Element's report: settings, three columns an analyte, summaries, then sweeps."""

from dataclasses import replace

from engine.readers.sweeps import Header, read_sweeps, row_starting
from engine.readers.table import Table
from engine.references.analytes import spell
from engine.session import Analysis

NAME = "Thermo Element report"
_NAMES = "is before bs"


def recognises(table: Table) -> bool:
    return row_starting(table, _NAMES) is not None


def _setting(table: Table, title: str) -> str:
    row = row_starting(table, title)
    return "" if row is None else " ".join(filter(None, table.cells(row))).partition(":")[2].strip()


def load(table: Table) -> list[Analysis]:
    row, times = row_starting(table, _NAMES) or 0, row_starting(table, "time [")
    if times is None:
        raise table.error("no sweeps follow its summary", "Export it with its runs.", row)
    titles = next((cells for below, cells in table.head() if below > row), [])
    intensities = [c for c, title in enumerate(titles) if title.lower().startswith("intensity")]
    analytes = {
        next((c for c in intensities if c >= column), column + 2): name
        for column, cell in enumerate(table.cells(row))
        if (name := spell(cell))
    }
    time = next(column for column, cell in enumerate(table.cells(times)) if cell)
    analysis = read_sweeps(table, Header(row, time, analytes, "s"), times + 1)
    stamp, name = _setting(table, "analysis date"), _setting(table, "sample name")
    return [replace(analysis, stamp=stamp, header_name=name)]
