"""The Thermo Element's `.asc`: its report with one column an analyte, and no settings or date."""

from itertools import pairwise

from engine.readers.sweeps import Header, read_sweeps, row_starting
from engine.readers.table import Table
from engine.references.analytes import spell
from engine.session import Analysis

NAME = "Thermo Element .asc"


def _layout(table: Table) -> tuple[int, int] | None:
    """The row of names, and the row `Time [sec]`, which stands alone above the sweeps."""
    times = row_starting(table, "time [")
    if times is None or any(map(spell, table.cells(times))):
        return None
    names = next((row for row, cells in table.head(times) if any(map(spell, cells[1:]))), None)
    return None if names is None else (names, times)


def recognises(table: Table) -> bool:
    return _layout(table) is not None


def load(table: Table) -> list[Analysis]:
    row, times = _layout(table) or (0, 0)
    time = next(column for column, cell in enumerate(table.cells(times)) if cell)
    names = {c: cell for c, cell in enumerate(table.cells(row)) if cell and c != time}
    titles = next((cells for below, cells in table.head(times) if below > row), [])
    intensities = [c for c, title in enumerate(titles) if title.lower().startswith("intensity")]
    # Where more than the intensity was exported, a name stands above the first of its columns.
    analytes = {}
    for first, stop in pairwise([*names, len(titles) + 1]):
        column = next((c for c in intensities if first <= c < stop), first)
        analytes[column] = spell(names[first]) or names[first]
    return [read_sweeps(table, Header(row, time, analytes, "s"), times + 1)]
