"""The two-stage correction of a plain table of ratios, as an ion probe gives."""

import re
from collections.abc import Collection
from pathlib import Path

import numpy as np

from engine.calibration.two_stage import RatioTable, TwoStage, correct
from engine.errors import AblatioError, suggest
from engine.readers.records import need_records
from engine.readers.table import read_table
from engine.references.materials import material_in

_NUMBER = ("analysis_number", "number", "analysis", "no", "#")
_TEXTS = ("day", "mount", "name")


def _fits(titles: Collection[str]) -> bool:
    return {*_TEXTS} <= {*titles} and any(title in titles for title in _NUMBER)


def read_ratio_table(path: Path) -> RatioTable:
    table = read_table(path)
    records = need_records(table, _fits, "the columns number, day, mount and name, then ratios")
    number = next(title for title in _NUMBER if title in records.columns)
    titles = [title for title in records.columns if title not in (number, *_TEXTS)]
    figures = records.numbers([number, *titles])
    for row, cells in figures.items():
        if number not in cells or not all(records.text(row, title) for title in _TEXTS):
            raise table.error("this row lacks its number, day, mount or name", "Fill it in.", row)
    if not (titles and figures):
        raise AblatioError("it holds no ratios", "Give each a column of its own.", path)
    days, mounts, names = (tuple(records.text(row, t) for row in figures) for t in _TEXTS)
    return RatioTable(
        tuple(records.table.cell(records.header, records.columns[title]) for title in titles),
        np.array([cells[number] for cells in figures.values()]),
        days,
        mounts,
        names,
        np.array([[cells.get(title, np.nan) for title in titles] for cells in figures.values()]),
    )


def correct_table(table: RatioTable, monitor: str, standards_mount: str = "") -> TwoStage:
    """The standards' mount is the one given, else the one named so, else the first."""
    chosen = np.array([bool(monitor and material_in(name, (monitor,))) for name in table.name])
    if not chosen.any():
        raise AblatioError(f"no analysis is named {monitor}", suggest(monitor, table.name))
    mounts = list(dict.fromkeys(np.array(table.mount)[chosen].tolist()))
    likely = next((m for m in mounts if re.match("st(an)?d", m.lower())), mounts[0])
    if standards_mount and standards_mount not in mounts:
        cause = f"{monitor} was not measured on a mount named {standards_mount}"
        raise AblatioError(cause, suggest(standards_mount, mounts))
    return correct(table, chosen, standards_mount or likely)
