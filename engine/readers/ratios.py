"""elementR's calibration file: one material's ratios to the internal standard, in one row."""

import math

from engine.errors import AblatioError
from engine.readers.numbers import is_number
from engine.readers.records import TITLE_ROWS
from engine.readers.table import Table
from engine.references.analytes import spell, without_needless_resolution
from engine.references.materials import Material, Value


def _layout(table: Table) -> tuple[dict[int, str], list[int]]:
    """The analytes by column, and the rows of figures beneath them."""
    for header, cells in table.head(TITLE_ROWS):
        names = {column: name for column, cell in enumerate(cells) if (name := spell(cell))}
        if len(names) > 1:
            below = (row for row, _ in table.head() if row > header)
            rows = [row for row in below if any(is_number(table.cell(row, c)) for c in names)]
            spelt = without_needless_resolution(list(names.values()))
            return dict(zip(names, spelt, strict=True)), rows
    return {}, []


def _label(table: Table, row: int, analytes: dict[int, str]) -> str:
    cells = enumerate(table.cells(row))
    return next((cell for column, cell in cells if cell and column not in analytes), "")


def recognises(table: Table) -> bool:
    analytes, rows = _layout(table)
    if len(rows) != 1 or any(
        c.lower().startswith("time") for _, r in table.head(TITLE_ROWS) for c in r
    ):
        return False  # a run that was aborted after one sweep looks much the same
    return not is_number(_label(table, rows[0], analytes))


def read_ratios(table: Table) -> Material:
    analytes, rows = _layout(table)
    if len(rows) != 1:
        cause = f"it has {len(rows)} rows of ratios under a row of analytes"
        advice = "A calibration file has one: the material's name, then a ratio per analyte."
        raise AblatioError(cause, advice, table.file)
    if len(table.cells(rows[0])) > max(len(cells) for _, cells in table.head(rows[0])):
        advice = "If commas are both separator and decimal mark, save it with semicolons."
        raise table.error("this row has more cells than the header", advice, rows[0])
    source = "the calibration file " + table.file.replace("\\", "/").rpartition("/")[2]
    ratios = zip(analytes.values(), table.numbers(rows, analytes)[0].tolist(), strict=True)
    values = {name: Value(ratio, source=source) for name, ratio in ratios if not math.isnan(ratio)}
    return Material(_label(table, rows[0], analytes) or "Standard", values, ratios_only=True)
