"""PerkinElmer's `.xl`, which is text. It has no date."""

from dataclasses import replace

from engine.readers.sweeps import find_header, found_header, header_text, read_sweeps
from engine.readers.table import Table
from engine.session import Analysis

NAME = "PerkinElmer"


def recognises(table: Table) -> bool:
    header = find_header(table)
    return bool(header and table.cell(header.row, header.time).lower() == "time in seconds")


def load(table: Table) -> list[Analysis]:
    in_counts = any(line.endswith("counts") for line in header_text(table).lower().splitlines())
    return [replace(read_sweeps(table, found_header(table)), unit="counts" if in_counts else "cps")]
