"""Any format that one of latools' JSON descriptions describes."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import Any

import msgspec

from engine.errors import AblatioError
from engine.readers import decoding, timed_patterns
from engine.readers.sweeps import Header, read_sweeps, time_unit_in
from engine.readers.table import HEAD, Table
from engine.references.analytes import spell
from engine.session import Analysis

NAME = "as described"


class Columns(msgspec.Struct):
    name_row: int | str  # its number, or text in it
    timecolumn: int
    pattern: str
    delimiter: str | None = None


class Description(msgspec.Struct):
    """Its counts of lines to skip are not needed: the sweeps are found by looking."""

    column_id: Columns
    genfromtext_args: dict[str, Any] = {}
    meta_regex: dict[str, tuple[list[str], str]] = {}
    preformat_replace: dict[str, str] = {}
    time_format: str = ""


@lru_cache(maxsize=4)
def _parsed(text: str, file: str = "the format description") -> Description:
    try:
        description = msgspec.json.decode(text, type=Description)
        for pattern in (
            description.column_id.pattern,
            *(regex for _, regex in description.meta_regex.values()),
        ):
            timed_patterns.check(pattern)
        for pattern, replacement in description.preformat_replace.items():
            timed_patterns.check(pattern, replacement)
    except RecursionError:
        raise AblatioError("it is nested too deeply", "Write it more simply.", file) from None
    except (ValueError, re.error, IndexError, OverflowError, msgspec.DecodeError) as error:
        advice = "It needs column_id, with name_row, timecolumn and pattern."
        raise AblatioError(
            f"this is no latools format description ({error})", advice, file
        ) from None
    return description


def read_description(path: Path) -> str:
    text = decoding.decode(decoding.read_bytes(path), str(path))[0]
    _parsed(text, str(path))
    return text


def _line(table: Table, key: int | str) -> int | None:
    rows = range(min(len(table.rows), HEAD))
    if str(key).isdecimal():
        return int(key) if int(key) in rows else None
    return next((row for row in rows if str(key) in _written(table, row)), None)


def _written(table: Table, row: int) -> str:
    return str(table.rows[row]) if table.separator else table.line(row)


def find_layout(table: Table) -> tuple[Table, Header] | None:
    """The table as the description rewrites it, and its header; None if no description fits."""
    if not table.reading.description:
        return None
    described = _parsed(table.reading.description)
    columns = described.column_id
    if table.separator:
        text = "\n".join(table.rows)
        for pattern, replacement in described.preformat_replace.items():
            text = timed_patterns.sub(pattern, replacement, text)
        mark = columns.delimiter or " "
        if mark not in (",", ";", "\t"):
            text, mark = re.sub(r"(?m)^\t", "", re.sub(f"{re.escape(mark)} *", "\t", text)), "\t"
        table = replace(table, rows=text.split("\n"), separator=mark, _split={})
    if (row := _line(table, columns.name_row)) is None:
        return None
    matches = {
        c: timed_patterns.match(columns.pattern, cell) for c, cell in enumerate(table.cells(row))
    }
    names = {
        c: (*m.groups(""), m[0])[0] for c, m in matches.items() if m and c != columns.timecolumn
    }
    # The cell's own spelling keeps a mass shift that the pattern would drop.
    analytes = {c: spell(table.cell(row, c)) or spell(name) or name for c, name in names.items()}
    unit = time_unit_in(table.cell(row, columns.timecolumn))
    mark = str(described.genfromtext_args.get("delimiter"))
    if table.separator and mark in (",", ";", "\t") and mark != table.separator:
        # The sweeps are laid out otherwise than the names, so only their order ties the two.
        places = (column for column in range(len(analytes) + 1) if column != columns.timecolumn)
        analytes = dict(zip(places, analytes.values(), strict=False))
        table = replace(
            table, rows=[line.rstrip() for line in table.rows], separator=mark, _split={}
        )
    return (table, Header(row, columns.timecolumn, analytes, unit)) if analytes else None


def load(table: Table, header: Header) -> list[Analysis]:
    """The analysis in what `find_layout` gave."""
    described, stamp = _parsed(table.reading.description), ""
    for key, (names, pattern) in described.meta_regex.items():
        row = _line(table, key)
        if row is not None and (match := timed_patterns.search(pattern, _written(table, row))):
            stamp = dict(zip(names, match.groups(""), strict=False)).get("date", stamp)
    with suppress(ValueError, re.error):  # a time_format need not fit its own files
        stamp = str(datetime.strptime(stamp, described.time_format)) if stamp else ""
    unit = (
        "counts"
        if re.search(r"(?i)vs time\W+counts\W*\n", "\n".join(table.line(r) for r in range(5)))
        else "cps"
    )
    return [replace(read_sweeps(table, header), stamp=stamp, unit=unit)]
