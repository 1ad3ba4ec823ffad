"""The wide table: a row per specimen and zone, with headers that R takes as they are."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, variance

from engine.exports.sheet import Sheet
from engine.exports.specimens import headers_beside
from engine.project.specimens import matching_form
from engine.study.ages import AGE_COLUMNS, age_across_sessions
from engine.study.means import Mean

Quantity = tuple[str, str, str]  # analyte, denominator, unit
Cell = tuple[float, float, float, str]  # value, uncertainty, limit, flags
_WHO = ("sample", "zone", "session", "sessions", "replicates", "queued")
_SUFFIXES = ("", "_u", "_lod", "_flags")
_EMPTY: Cell = (math.nan, math.nan, math.nan, "")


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
            for analyte, cell in zip(mean.analytes, zip(*figures, strict=True), strict=True):
                if analyte != mean.denominator:
                    measured.setdefault((analyte, mean.denominator, mean.unit), []).append(cell)
        return {quantity: _across_sessions(cells) for quantity, cells in measured.items()}


def rows_of(means: Sequence[Mean]) -> list[Row]:
    """Every day may have its spot_1: only the user's table says that a name is one specimen."""
    specimens: dict[object, dict[str, list[Mean]]] = {}
    for mean in means:
        who = (
            (matching_form(mean.sample), *mean.specimen.items())
            if mean.specimen
            else (mean.session, mean.sample)
        )
        specimens.setdefault(who, {}).setdefault(mean.zone, []).append(mean)
    return [Row(its) for zones in specimens.values() for its in zones.values()]


def _across_sessions(cells: list[Cell]) -> Cell:
    """The plain mean. As for replicates, its variance is max(SD², u²) / n."""
    known = [cell for cell in cells if math.isfinite(cell[0])]
    if len(known) < 2:
        return (known or cells)[0]
    values, errors, limits, texts = zip(*known, strict=True)
    value, limit = fmean(values), fmean(limits)
    error = math.sqrt(max(variance(values), fmean(u**2 for u in errors)) / len(known))
    flags = dict.fromkeys(flag for text in texts for flag in text.split())
    if value > limit:
        flags.pop("<LOD", None)
    return value, error, limit, " ".join(flags)


def header_of(quantity: Quantity) -> str:
    """
    >>> header_of(("Sr88", "", "wt%")), header_of(("Lu175->257", "Ca43", "µmol/mol"))
    ('Sr88_wt_percent', 'Lu175_257_Ca43_umol_mol')
    """
    text = " ".join(quantity).replace("µ", "u").replace("%", " percent")
    return re.sub(r"\W+", "_", text).strip("_")


def specimen_columns(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(column for row in rows for column in row.specimen))


def wide_sheet(rows: Sequence[Row]) -> Sheet:
    """All values first, then their uncertainties, limits and flags."""
    cells = [row.cells() for row in rows]
    quantities = list(dict.fromkeys(quantity for its in cells for quantity in its))
    figures = [header_of(quantity) + suffix for suffix in _SUFFIXES for quantity in quantities]
    has_ages = any(mean.age for row in rows for mean in row.means)
    figures += AGE_COLUMNS if has_ages else ()
    theirs = specimen_columns(rows)
    lines, doubtful = [], set[tuple[int, int]]()
    for number, (row, its) in enumerate(zip(rows, cells, strict=True)):
        first, sessions = row.means[0], dict.fromkeys(mean.session for mean in row.means)
        queued = sum(mean.queued for mean in row.means)
        line: list[object] = [first.sample, first.zone, "; ".join(sessions), len(sessions)]
        line += [sum(mean.replicates for mean in row.means), queued]
        line += [row.specimen.get(column, "") for column in theirs]
        filled = [its.get(quantity, _EMPTY) for quantity in quantities]
        doubtful |= {(number, place) for place, cell in enumerate(filled, len(line)) if cell[-1]}
        if queued:
            doubtful.add((number, 0))
        line += [figure for block in zip(*filled, strict=True) for figure in block]
        if has_ages:
            line += age_across_sessions([mean.age for mean in row.means if mean.age])
        lines.append(line)
    return Sheet([*_WHO, *headers_beside([*_WHO, *figures], theirs), *figures], lines, doubtful)
