"""The wide table: a row per specimen and zone, with headers that R takes as they are."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, variance
from typing import NamedTuple

from engine.exports.sheet import Sheet
from engine.exports.specimens import headers_beside
from engine.project.specimens import matching_form
from engine.study.ages import AGE_COLUMNS, age_across_sessions
from engine.study.means import Mean

UNEQUAL_BREAKS = "breaks-differ"  # replicates have other numbers of breaks, so zones may not match
_WHO = ("sample", "zone", "session", "sessions", "replicates", "queued")
_SUFFIXES = ("", "_u", "_lod", "_flags")  # of the columns, in the order of a cell's fields


class Quantity(NamedTuple):
    analyte: str
    denominator: str  # only of a ratio
    unit: str


class Cell(NamedTuple):
    value: float = math.nan
    error: float = math.nan
    limit: float = math.nan
    flags: str = ""


@dataclass(frozen=True)
class Row:
    """The means of one specimen and zone, from one session or several."""

    means: list[Mean]

    @property
    def specimen(self) -> dict[str, str]:
        return self.means[0].specimen or {}

    def cells(self) -> dict[Quantity, Cell]:
        measured: dict[Quantity, list[Cell]] = {}
        for mean in self.means:
            figures = mean.value.tolist(), mean.u_internal.tolist(), mean.lod.tolist(), mean.flags
            for analyte, cell in zip(mean.analytes, map(Cell, *figures), strict=True):
                if analyte != mean.denominator:
                    quantity = Quantity(analyte, mean.denominator, mean.unit)
                    measured.setdefault(quantity, []).append(cell)
        pooled = {quantity: _across_sessions(cells) for quantity, cells in measured.items()}
        if len({count for mean in self.means for count in mean.stretches}) > 1:
            for quantity, cell in pooled.items():
                pooled[quantity] = cell._replace(flags=f"{cell.flags} {UNEQUAL_BREAKS}".strip())
        return pooled


def rows_of(means: Sequence[Mean]) -> list[Row]:
    specimens: dict[object, dict[str, list[Mean]]] = {}
    for mean in means:
        specimens.setdefault(_identity(mean), {}).setdefault(mean.zone, []).append(mean)
    return [Row(of_zone) for zones in specimens.values() for of_zone in zones.values()]


def _identity(mean: Mean) -> object:
    """Every day may have its spot_1: only the user's table says that a name is one specimen."""
    if mean.specimen:
        return matching_form(mean.sample), *mean.specimen.items()
    return mean.session, mean.sample


def _across_sessions(cells: list[Cell]) -> Cell:
    """The plain mean. As for replicates, its variance is max(SD², u²) / n."""
    known = [cell for cell in cells if math.isfinite(cell.value)]
    if len(known) < 2:
        return known[0] if known else cells[0]
    values, errors, limits, texts = zip(*known, strict=True)
    value, limit = fmean(values), fmean(limits)
    error = math.sqrt(max(variance(values), fmean(u**2 for u in errors)) / len(known))
    flags = dict.fromkeys(flag for text in texts for flag in text.split())
    if value > limit:
        flags.pop("<LOD", None)
    return Cell(value, error, limit, " ".join(flags))


def header_of(quantity: Quantity) -> str:
    """
    >>> header_of(Quantity("Sr88", "", "wt%"))
    'Sr88_wt_percent'
    >>> header_of(Quantity("Lu175->257", "Ca43", "µmol/mol"))
    'Lu175_257_Ca43_umol_mol'
    """
    text = " ".join(quantity).replace("µ", "u").replace("%", " percent")
    return re.sub(r"\W+", "_", text).strip("_")


def specimen_columns(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(column for row in rows for column in row.specimen))


def wide_sheet(rows: Sequence[Row]) -> Sheet:
    """All values first, then their uncertainties, limits and flags."""
    cells = [row.cells() for row in rows]
    quantities = list(dict.fromkeys(quantity for of_row in cells for quantity in of_row))
    figures = [header_of(quantity) + suffix for suffix in _SUFFIXES for quantity in quantities]
    has_ages = any(mean.age for row in rows for mean in row.means)
    if has_ages:
        figures += AGE_COLUMNS
    user_columns = specimen_columns(rows)
    lines, doubtful = [], set[tuple[int, int]]()
    for number, (row, of_row) in enumerate(zip(rows, cells, strict=True)):
        first, sessions = row.means[0], dict.fromkeys(mean.session for mean in row.means)
        queued = sum(mean.queued for mean in row.means)
        line: list[object] = [first.sample, first.zone, "; ".join(sessions), len(sessions)]
        line += [sum(mean.replicates for mean in row.means), queued]
        line += [row.specimen.get(column, "") for column in user_columns]
        filled = [of_row.get(quantity, Cell()) for quantity in quantities]
        doubtful |= {(number, place) for place, cell in enumerate(filled, len(line)) if cell.flags}
        if queued:
            doubtful.add((number, 0))
        line += [figure for block in zip(*filled, strict=True) for figure in block]
        if has_ages:
            line += age_across_sessions([mean.age for mean in row.means if mean.age])
        lines.append(line)
    return Sheet(
        [*_WHO, *headers_beside([*_WHO, *figures], user_columns), *figures], lines, doubtful
    )
