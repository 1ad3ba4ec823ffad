"""Thermo's `.FIN2`: a few lines of header, one of them the date."""

from dataclasses import replace

from engine.readers.dates import parse_date
from engine.readers.sweeps import found_header, header_text, read_sweeps
from engine.readers.table import Table
from engine.session import Analysis

NAME = "Thermo FIN2"


def recognises(table: Table) -> bool:
    lines = header_text(table).lower().splitlines()
    return any(line.endswith(("raw data", ".fin")) for line in lines)


def load(table: Table) -> list[Analysis]:
    lines = header_text(table).splitlines()
    stamp = next((line for line in lines if parse_date(line, "day-first")), "")
    unit = "counts" if "counts" in map(str.lower, lines) else "cps"
    return [replace(read_sweeps(table, found_header(table)), stamp=stamp, unit=unit)]
