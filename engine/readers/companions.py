"""The tables that lie among raw files but are none: sheets, calibrations, references, logs."""

from collections.abc import Callable

from engine.readers import batch_log, laser_log, ratios, reference_tables, sheet
from engine.readers.table import Table

KINDS: dict[str, Callable[[Table], bool]] = {
    "sheet": sheet.recognises,
    "references": reference_tables.recognises,
    "log": laser_log.recognises,
    "batch log": batch_log.recognises,
    "calibration": ratios.recognises,
}


def companion_kind(table: Table) -> str:
    # The Element's .FIN lists a run's files under analytes and figures that pass for ratios.
    if any(
        table.line(row).lower().endswith(".fin2") for row, cells in table.head() if len(cells) == 1
    ):
        return ""
    return next((kind for kind, recognises in KINDS.items() if recognises(table)), "")
