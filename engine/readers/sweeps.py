"""The part that most formats share: a row of analytes above a block of sweeps."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, compress, repeat

import numpy as np

from engine.arrays import Floats, all_finite, median
from engine.errors import AblatioError, counted, listed
from engine.readers.decoding import MAX_ANALYTES, NotData
from engine.readers.numbers import is_number
from engine.readers.table import Table
from engine.references.analytes import spell, without_needless_resolution
from engine.references.elements import ATOMIC_NUMBER
from engine.session import Analysis

_TIME = re.compile(r"(elapsed.|cycle.)?(time|temps|zeit)(?!stamp)", re.IGNORECASE)
_MODE = re.compile(r"(?<=\S)\s*(\[[^\]]*\]|\([^)]*/[^)]*\))$")  # [ No Gas ], (S-SQ-N/A)
_MASSES_FIRST = re.compile(r"^(\d+) ?-> ?(\d+) ([A-Za-z]{1,2})$")  # MassHunter's 32 -> 48 S
_MOLECULE = re.compile(r"(\d{1,3}[A-Z][a-z]?)(?:\.\d{1,3}[A-Z][a-z]?\d?)+")  # 232Th.16O
_BARE_MASS = re.compile(r"[1-9]\d{0,2}(\.\d+)?")
_SECONDS = {"s": 1.0, "ms": 1e-3, "min": 60.0}
LONGEST_SWEEP = 30.0  # seconds; a longer step in a column with no unit is likely milliseconds
LONGEST_DWELL = 10.0  # seconds; a longer dwell time is likely milliseconds too
FEWEST_SWEEPS = 3  # fewer cannot hold a blank and a signal: the run was aborted
_LONGEST_TITLE = 60  # characters; a longer cell is prose, not an analyte
_ROWS_FOR_DIGITS = 8  # enough to show how many digits the instrument writes


@dataclass(frozen=True)
class Header:
    row: int
    time: int  # its column
    analytes: dict[int, str]  # by column
    time_unit: str = ""
    ignored: tuple[str, ...] = field(default=())


def find_header(table: Table) -> Header | None:
    """The first row that names analytes, with a column of time beside them."""
    return table.once(_header)


def _header(table: Table) -> Header | None:
    for row, cells in table.head():
        if len(cells) > 1 and (columns := _columns(tuple(cells))):
            return Header(row, *columns)
    return _header_of_masses(table)


def _header_of_masses(table: Table) -> Header | None:
    """Like `Time,206,207,238`. No element is guessed, as isobars share a mass."""
    for row, cells in table.head():
        masses = {column: cell for column, cell in enumerate(cells) if column and cell}
        is_timed = _TIME.match(cells[0]) and is_number(table.cell(row + 1, 0))
        if is_timed and masses and all(map(_BARE_MASS.fullmatch, masses.values())):
            return Header(row, 0, masses, time_unit_in(cells[0]))
    return None


def found_header(table: Table) -> Header:
    if (header := find_header(table)) is None:
        raise NotData(
            "it ends before its sweeps, as if the run was aborted", "Remove it.", table.file
        )
    return header


def header_text(table: Table) -> str:
    """The lines above the analytes; with no analytes, the first few."""
    return table.once(_header_text)


def _header_text(table: Table) -> str:
    header = find_header(table)
    return "\n".join(table.line(row)[:300] for row, _ in table.head(header.row if header else 8))


def row_starting(table: Table, text: str) -> int | None:
    """The first row above the sweeps whose first filled cell starts with this lower-case text."""
    return next((row for row, first, _ in table.preamble if first.startswith(text)), None)


@lru_cache(maxsize=256)
def _columns(cells: tuple[str, ...]) -> tuple[int, dict[int, str], str, tuple[str, ...]] | None:
    named = {c: name for c, cell in enumerate(cells) if (name := _analyte(cell))}
    others = [c for c, cell in enumerate(cells) if cell and c not in named]
    timed = [c for c in others if _TIME.match(cells[c])]
    if not named or (not timed and (len(named) < max(2, len(others)) or min(named) == 0)):
        return None
    time = timed[0] if timed else min(named) - 1
    named |= {c: cells[c] for c in others if is_number(cells[c]) and c != time}
    ignored = tuple(cells[c] for c in others if c not in named and c != time)
    return time, dict(sorted(named.items())), time_unit_in(cells[time]), ignored


def _analyte(cell: str) -> str | None:
    if cell in ATOMIC_NUMBER:
        return cell
    if len(cell) >= _LONGEST_TITLE:
        return None
    bare = " ".join(_MODE.sub("", cell.strip("'")).split())
    if molecule := _MOLECULE.fullmatch(bare):
        return spell(f"{molecule[1]} | {bare}")
    if bare.endswith("++") and (isotope := spell(bare[:-2])):
        return f"{isotope}++"
    return spell(cell) or spell(_MASSES_FIRST.sub(r"\3\1 -> \2", bare))


def time_unit_in(title: str) -> str:
    for unit, words in (("ms", "ms|msec|millis"), ("min", "min"), ("s", r"s\b|sec")):
        if re.search(rf"[\W_]({words})", title.lower()):
            return unit
    return ""


def data_rows(table: Table, header: Header, start: int | None = None) -> Sequence[int]:
    """The rows of sweeps: from the first to the last that has a time, less the empty ones."""
    if not header.analytes:
        raise table.error("no analyte is named here", "Export the file again.", header.row)

    def has_time(row: int) -> bool:
        return is_number(table.cell(row, header.time))

    start = header.row + 1 if start is None else start
    stop = len(table.rows)
    first = next((row for row in range(start, stop) if has_time(row)), stop)
    last = next((row for row in range(stop - 1, first - 1, -1) if has_time(row)), stop - 1)
    for row in (*range(start, first), *range(last + 1, stop)):
        if first < stop and any(is_number(table.cell(row, c)) for c in header.analytes):
            table.warnings.append(f"line {row + 1} has figures but no time, and was not read")
    rows = _filled(table, header, range(first, last + 1))
    if len(rows) > 1 and table.separator:
        if _cut_off(table, header, rows):
            table.warnings.append(f"line {rows[-1] + 1} is cut off, and was not read")
            rows = rows[:-1]
        _check_widths(table, header, rows)
    return rows


def _filled(table: Table, header: Header, rows: range) -> Sequence[int]:
    """They stay a range only if they are plain numbers, which need no further look."""
    if not table.separator:
        width = len(table.rows[header.row])
        return [row for row in rows if table.rows[row].count("") < width]
    if table.plain_numbers(rows) is not None:
        return rows
    lines = chain.from_iterable(table.batches(rows))
    return list(compress(rows, map(str.strip, lines, repeat(table.separator + ' \t"'))))


def _cut_off(table: Table, header: Header, rows: Sequence[int]) -> bool:
    last = table.cells(rows[-1])
    unfinished = not table.ends_cleanly and rows[-1] == len(table.rows) - 1
    compared = _ROWS_FOR_DIGITS if unfinished else 1
    before = [table.cells(row) for row in rows[-1 - compared : -1]]
    width = min(map(len, before))
    if len(last) < width:
        return unfinished or len(last) <= max(header.analytes)
    if not unfinished:
        return False
    if table.rows[rows[-1]].count('"') % 2 or (not last[-1] and all(row[-1] for row in before)):
        return True
    # All its cells are there, but the last may have lost digits.
    decimals = {len(re.split("[.,]", row[-1] + ".")[1]) for row in before}
    fixed = len(decimals) == 1 and any(row[-1].endswith("0") for row in before)
    if fixed and len(re.split("[.,]", last[-1] + ".")[1]) < min(decimals):
        return True
    if len(last[-1]) < max(len(row[-1]) for row in before):
        table.warnings.append(f"line {rows[-1] + 1} has no line end; check its last number")
    return False


def _check_widths(table: Table, header: Header, rows: Sequence[int]) -> None:
    """A row with too many or too few cells would put numbers under the wrong analytes."""
    lines = () if isinstance(rows, range) else chain.from_iterable(table.batches(rows))
    widths = set(map(str.count, lines, repeat(table.separator)))
    titles = table.cells(header.row)
    last = max(*header.analytes, header.time, *(c for c, title in enumerate(titles) if title))
    suspects = rows if len(widths) > 1 else (rows[0], rows[-1])
    for row in suspects:
        cells = table.cells(row)
        if any(map(is_number, cells[last + 1 :])):
            advice = "If commas are both separator and decimal mark, save it with semicolons."
            raise table.error("this row has more numbers than there are columns", advice, row)
        if len(cells) <= max(header.analytes):
            cause = f"this row ends after {counted(len(cells), 'cell')}, short of the header"
            raise table.error(cause, "Complete the row or delete it.", row)


def analyte_names(table: Table, header: Header) -> tuple[str, ...]:
    if len(header.analytes) > MAX_ANALYTES:
        cause = f"{len(header.analytes):,} analytes are over the limit of {MAX_ANALYTES:,}"
        raise table.error(cause, "Export fewer.", header.row)
    names = without_needless_resolution(list(header.analytes.values()))
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise table.error(f"two columns are named {twice}", "Rename or delete one.", header.row)
    if header.ignored:
        table.warnings.append(f"not read, as they name no analyte: {listed(header.ignored)}")
    return names


def seconds(table: Table, time: Floats, rows: Sequence[int], unit: str) -> Floats:
    """A column of times in seconds, checked to run forward."""
    if table.reading.sweep_time:
        table.assumed["time"] = f"{table.reading.sweep_time:g} s per sweep, as you set"
        return np.arange(len(time), dtype=float) * table.reading.sweep_time
    time = _without_repeats(table, time, rows)
    steps = time[1:] - time[:-1]
    if not (steps > 0).all():
        if (time == time[0]).all():
            advice = "Give the seconds per sweep with --sweep-time."
            raise AblatioError(f"every sweep has the time {time[0]:g}", advice, table.file)
        at = 0 if np.isnan(time[0]) else int(np.argmin(steps > 0)) + 1
        cause = "has no time" if np.isnan(time[at]) else "is no later in time than the one before"
        advice = "Correct the time, or give the seconds per sweep with --sweep-time."
        raise table.error(f"this sweep {cause}", advice, rows[at])
    unit = unit if table.reading.time_unit == "auto" else table.reading.time_unit
    if not unit and (step := median(steps)) > LONGEST_SWEEP:
        cause = f"its times step by {step:g}, too much for seconds"
        raise AblatioError(cause, "Say which unit they have: --time-unit ms, or s.", table.file)
    table.assumed["time"] = f"in {unit or 's'}"
    return time / 1000 if unit == "ms" else time * _SECONDS[unit or "s"]


def _without_repeats(table: Table, time: Floats, rows: Sequence[int]) -> Floats:
    """Sweeps that share a time, as rounding leaves them, are spread up to the next one."""
    steps = time[1:] - time[:-1]
    if (steps > 0).all() or not (steps >= 0).all() or not steps.any():
        return time
    firsts = np.flatnonzero(np.r_[True, steps > 0])
    usual_step = (time[-1] - time[0]) / firsts[-1]
    end = time[-1] + usual_step * (len(time) - firsts[-1])
    line = rows[int(steps.argmin()) + 1] + 1
    table.warnings.append(f"times repeat, first on line {line}; those sweeps were spaced evenly")
    spaced: Floats = np.interp(np.arange(len(time)), [*firsts, len(time)], [*time[firsts], end])
    return spaced


def _leave_out_over_range(table: Table, header: Header, values: Floats) -> None:
    """A lone sweep is a spike. Without a longer stretch, the mean of the rest would be too low."""
    for name, column in zip(header.analytes.values(), values.T[1:], strict=True):
        over = np.isinf(column)
        if (over[1:] & over[:-1]).any():
            table.warnings.append(f"{name} stays over the detector's range, so it has no values")
            column[:] = np.nan
        elif over.any():
            table.warnings.append(f"{name} is over the detector's range in lone sweeps, left out")
    values[np.isinf(values)] = np.nan


def figures(table: Table, header: Header, rows: Sequence[int]) -> Floats:
    """The times, then each analyte's intensities."""
    if len(rows) < FEWEST_SWEEPS:
        cause = f"it has only {counted(len(rows), 'sweep')}, as if the run was aborted"
        raise NotData(cause, "Measure it again, or remove the file.", table.file)
    values = table.numbers(rows, {header.time: "of time", **header.analytes}, over_range=True)
    if all_finite(values):
        return values
    if missing := int(np.isnan(values[:, 1:]).sum()):
        table.warnings.append(f"{counted(missing, 'cell')} without a number, left out of the means")
    if np.isinf(values).any():
        _leave_out_over_range(table, header, values)
    return values


def read_sweeps(table: Table, header: Header, start: int | None = None) -> Analysis:
    """The analysis under a header, as yet without name or date."""
    rows, analytes = data_rows(table, header, start), analyte_names(table, header)
    values = figures(table, header, rows)
    time = seconds(table, values[:, 0].copy(), rows, header.time_unit)
    return Analysis("", analytes, time, values[:, 1:])
