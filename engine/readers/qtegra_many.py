"""Thermo Qtegra's export of many samples: a column for each, or a row."""

from dataclasses import replace
from itertools import zip_longest

import numpy as np

from engine.errors import AblatioError
from engine.readers.sweeps import FEWEST_SWEEPS, Header, analyte_names, seconds
from engine.readers.table import Table
from engine.references.analytes import spell
from engine.session import Analysis

NAME = "Thermo Qtegra, many samples"
_MARK = "mainruns"


def _marks(table: Table) -> list[tuple[int, int]]:
    """Where the first few `MainRuns` stand."""
    rows = ((row, cells) for row, _, cells in table.preamble if _MARK in cells)
    return [(row, c) for row, cells in rows for c, cell in enumerate(cells) if cell == _MARK]


def recognises(table: Table) -> bool:
    return len(_marks(table)) > 1


def _transposed(table: Table) -> Table:
    rows = (cells for _, cells in table.head(len(table.rows)))
    return replace(table, rows=list(zip_longest(*rows, fillvalue="")), separator="", _split={})


def load(table: Table) -> list[Analysis]:
    first, second, *_ = _marks(table)
    if first[0] == second[0]:
        table, first = _transposed(table), (first[1], sum(1 for _ in table.head(first[0])))
    top, left = first
    row_of: dict[tuple[str, str], dict[str, int]] = {}  # by channel, isotope and sweep
    for row in range(top, len(table.rows)):
        mark, sweep, isotope, channel = (table.cells(row) + [""] * (left + 4))[left : left + 4]
        if mark.lower() == _MARK:
            row_of.setdefault((channel.lower(), isotope), {})[sweep] = row
    isotopes = [isotope for channel, isotope in row_of if channel == "counter"]
    if not isotopes or ("time", isotopes[0]) not in row_of:
        advice = "Export it again with the channels Time and Counter."
        raise AblatioError("it lacks the times or the counts", advice, table.file)
    header = Header(top, 0, {c: spell(isotope) or isotope for c, isotope in enumerate(isotopes)})
    analytes, columns = analyte_names(table, header), _samples(table, top, left + 4)
    blocks = [row_of["time", isotopes[0]], *(row_of["counter", isotope] for isotope in isotopes)]
    sweeps = [sweep for sweep in blocks[0] if all(sweep in block for block in blocks)]
    if len(sweeps) < max(map(len, blocks)):
        table.warnings.append("sweeps that lack an analyte were not read")
    values = np.array([table.numbers([block[s] for s in sweeps], columns) for block in blocks])
    analyses = []
    for name, sample in zip(columns.values(), values.T, strict=True):
        timed = ~np.isnan(sample[:, 0])  # a shorter sample's cells are empty
        if timed.sum() < FEWEST_SWEEPS:
            table.warnings.append(f"{name} has under {FEWEST_SWEEPS} sweeps, and was not read")
            continue
        rows = [blocks[0][sweep] for sweep, has in zip(sweeps, timed, strict=True) if has]
        analyses.append(
            Analysis(name, analytes, seconds(table, sample[timed, 0], rows, "s"), sample[timed, 1:])
        )
    return analyses


def _samples(table: Table, top: int, start: int) -> dict[int, str]:
    """Each sample's column, and its identifier if it has one."""
    names = {}
    for column in range(start, len(table.cells(top))):
        labels = [table.cell(row, column) for row in range(top)]
        if table.cell(top, column):
            given = [label for label in labels if label and not label.startswith("<")]
            name = given[-1] if given else str(column - start + 1)
            names[column] = f"Sample {name}" if name.isdigit() and len(given) < 2 else name
    return names
