"""Thermo Qtegra's export of one sample: a name and date, settings, analytes and dwell times."""

import re
from dataclasses import replace

from engine.readers.sweeps import LONGEST_DWELL, find_header, found_header, header_text, read_sweeps
from engine.readers.table import Table
from engine.session import Analysis

NAME = "Thermo Qtegra"
_TITLE = re.compile(
    r"^(.*?):\s*(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\.? +[^\d;\n]{0,6}\d\d?:\d\d[^;\n]*)", re.M
)
_DWELL = re.compile(r"dwell time\s*=\s*(\d+(?:[.,]\d+)?(?:e-?\d+)?)", re.I)


def _dwell_times(table: Table, row: int) -> list[float]:
    text = " ".join(cell for below in range(row + 1, row + 3) for cell in table.cells(below))
    return [float(figure.replace(",", ".")) for figure in _DWELL.findall(text)]


def recognises(table: Table) -> bool:
    header = find_header(table)
    return bool(
        header and ("qtegra" in header_text(table).lower() or _dwell_times(table, header.row))
    )


def load(table: Table) -> list[Analysis]:
    header = found_header(table)
    analysis, times = read_sweeps(table, header), _dwell_times(table, header.row)
    if len(times) == len(analysis.analytes) and all(0 < time < LONGEST_DWELL for time in times):
        analysis = replace(analysis, dwell=dict(zip(analysis.analytes, times, strict=True)))
    title = _TITLE.search(header_text(table))
    return [replace(analysis, header_name=title[1].strip(), stamp=title[2]) if title else analysis]
