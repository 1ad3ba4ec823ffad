"""Stack the sessions' tables by column name, holding one session's rows at a time."""

import pickle
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from engine.exports.sheet import Sheet
from engine.exports.writers import delimited, marks_for, write_sheet
from engine.project.options import Display

_MOST_SPREADSHEET_ROWS = 1_048_575  # Excel's and LibreOffice's limit, less the header


@dataclass(frozen=True)
class Part:
    """One session's rows of a table, waiting on disk."""

    session: str
    columns: tuple[str, ...]
    count: int
    file: Path


def set_down(session: str, sheet: Sheet, file: Path) -> Part:
    file.write_bytes(pickle.dumps(list(sheet.rows)))
    return Part(session, tuple(sheet.columns), len(sheet.rows), file)


def write_pooled(parts: Sequence[Part], stem: Path, display: Display) -> list[str]:
    """Always as CSV, and in the chosen format too. It returns what the user must be told."""
    names = tuple(dict.fromkeys(name for part in parts for name in part.columns))
    columns = [*(unclashed(name, {"session"}, names) for name in names), "session"]
    for extension in {"csv", display.export_format} & {"csv", "tsv"}:
        marks = marks_for(display, extension)
        header = delimited(Sheet(columns, []), *marks)
        with stem.with_suffix(f".{extension}").open("wb") as file:
            file.write(header)
            for rows in _aligned(parts, names):
                file.write(delimited(Sheet(columns, rows), *marks)[len(header) :])
    if display.export_format in ("xlsx", "ods"):
        if sum(part.count for part in parts) > _MOST_SPREADSHEET_ROWS:
            return [f"{stem.name} has more rows than a spreadsheet holds, so it is only in CSV."]
        every = [row for rows in _aligned(parts, names) for row in rows]
        write_sheet(Sheet(columns, every), stem, display)
    return []


def unclashed(header: str, ours: set[str], others: Sequence[str] = ()) -> str:
    """A user's column keeps its header, unless one of ours has it.

    >>> unclashed("session", {"session"}), unclashed("river", {"session"})
    ('specimen_session', 'river')
    """
    if header not in ours:
        return header
    return unclashed(f"specimen_{header}", {*ours, *others})


def _aligned(parts: Sequence[Part], names: tuple[str, ...]) -> Iterator[list[tuple[object, ...]]]:
    for part in parts:
        rows = pickle.loads(part.file.read_bytes())
        if part.columns != names:
            places = [part.columns.index(n) if n in part.columns else None for n in names]
            rows = [[None if place is None else row[place] for place in places] for row in rows]
        yield [(*row, part.session) for row in rows]
