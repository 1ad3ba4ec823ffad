"""The sheet of choices, a row per ablation: `analyses.csv`, or elementR's `SummarySettings`."""

import re
from collections.abc import Collection
from dataclasses import replace

from engine.arrays import Span
from engine.errors import AblatioError, SettingError, listed, suggest
from engine.project.choices import SheetRow
from engine.project.decisions import Choice
from engine.project.settings import with_fields
from engine.readers.numbers import MISSING
from engine.readers.records import Records, find_records, need_records
from engine.readers.table import Table

COLUMNS = (
    *("analysis", "ablation", "sample", "role", "material", "rank"),
    *("blank_start", "blank_end", "signal_start", "signal_end", "exclude"),
    *("is_value", "is_unit", "is_rsd", "mode", "shift", "beam_um", "speed_um_s", "thin_from"),
    *("review", "internal_standard", "left_out", "spacing_um", "replaced", "day", "mount"),
    *("is_of", "accepted", "picked", "zones", "reversed", "breaks"),
)
_EDGES = ("blank_start", "blank_end", "signal_start", "signal_end")
_NUMBERS = (
    "rank",
    "is_value",
    "is_rsd",
    "shift",
    "beam_um",
    "speed_um_s",
    "spacing_um",
    "thin_from",
)
_TEXTS: tuple[str, ...] = (
    "sample",
    "role",
    "material",
    "is_unit",
    "is_of",
    "mode",
    "internal_standard",
)
_TEXTS += ("day", "mount", "zones")
_YES, _NO = ("yes", "true", "1", "x"), ("no", "false", "0")
_ELEMENTR = {
    "name": "analysis",
    "rank_in_analysis": "rank",
    "blank_beginning": "blank_start",
    "plateau_beginning": "signal_start",
    "plateau_end": "signal_end",
}


def _fits(titles: Collection[str]) -> bool:
    return ("analysis" in titles and "analyte" not in titles) or "rank_in_analysis" in titles


def recognises(table: Table) -> bool:
    records = find_records(table, _fits)
    return records is not None and len(records.columns.keys() & {*COLUMNS, *_ELEMENTR}) > 1


def read_sheet(table: Table) -> tuple[list[SheetRow], list[str]]:
    """The rows, and what the user should know about them."""
    records = need_records(table, _fits, "a column named analysis")
    notes = []
    if "analysis" not in records.columns:
        renamed = {_ELEMENTR.get(title, title): c for title, c in records.columns.items()}
        records = replace(records, columns=renamed)
    elif unknown := [title for title in records.columns if title not in COLUMNS]:
        hint = suggest(unknown[0], COLUMNS)
        hint = hint if hint.startswith("Did") else ""
        notes.append(f"{table.file}: columns not read: {listed(unknown)}. {hint}".strip())
    rows = []
    for row, figures in records.numbers(("ablation", *_EDGES, *_NUMBERS)).items():
        try:
            rows.append(_sheet_row(records, row, figures))
        except AblatioError as error:
            raise table.error(error.cause, error.advice, row) from None
    return rows, notes


def _sheet_row(records: Records, row: int, figures: dict[str, float]) -> SheetRow:
    def text(title: str) -> str:
        cell = records.text(row, title)
        return "" if cell.lower() in MISSING else cell

    if not (name := records.text(row, "analysis")):
        raise AblatioError("this row names no analysis", "Fill the name in, or delete the row.")
    number = figures.get("ablation")
    if number is not None and (number < 1 or not number.is_integer()):
        raise AblatioError(f"there is no ablation {number:g}", "Ablations count from 1.")
    values: dict[str, object] = {title: text(title) for title in _TEXTS if text(title)}
    values |= {title: figures[title] for title in _NUMBERS if title in figures}
    for window in ("blank", "signal"):
        start, end = figures.get(f"{window}_start"), figures.get(f"{window}_end")
        if (start is None) != (end is None):
            raise AblatioError(f"the {window} window of {name} has one end", "Give both or none.")
        if start is not None and end is not None:
            values[window] = checked_span((start, end), f"the {window} window of {name}")
    if text("exclude"):
        values["exclude"] = parse_spans(text("exclude"))
    if (left_out := text("left_out")).lower() in _YES:
        values["left_out"] = True
    elif left_out.lower() not in ("", *_NO):
        values["left_out_analytes"] = re.findall(r"[^\s,;]+", left_out)
    if text("replaced"):
        values["replaced"] = [entry.rpartition("@")[::2] for entry in text("replaced").split()]
    if breaks := records.text(row, "breaks"):
        values["breaks"] = _times(breaks if breaks.lower() == "none" else text("breaks"), name)
    values["reversed"] = _answer(text("reversed"), "reversed", name)
    choice, accepted = with_fields(Choice(), values), _answer(text("accepted"), "accepted", name)
    return SheetRow(row + 1, name, int(number) if number else None, choice, accepted)


def _answer(cell: str, title: str, name: str) -> bool | None:
    if cell.lower() not in ("", *_YES, *_NO):
        cause = f"{title} is {cell!r} for {name}"
        raise AblatioError(cause, "Write yes or no, or leave it empty.")
    return cell.lower() in _YES if cell else None


def _times(cell: str, name: str) -> list[float] | None:
    """`none` says that there is no break, and an empty cell leaves that to be found."""
    if cell.lower() in ("", "none"):
        return [] if cell else None
    figures = [figure.rstrip(",") for figure in cell.replace(";", " ").split()]
    if not all(re.fullmatch(r"\d+([.,]\d+)?", figure) for figure in figures):
        advice = "Write their seconds in the file, like 71.5 160; or none."
        raise AblatioError(f"the breaks of {name} are {cell!r}", advice)
    return sorted({float(figure.replace(",", ".")) for figure in figures})


def checked_span(span: Span, what: str) -> Span:
    if not span[0] <= span[1]:
        cause = f"{what} is reversed: it runs from {span[0]:g} to {span[1]:g} s"
        raise AblatioError(cause, "Put the start before the end.")
    return span


def parse_spans(text: str) -> tuple[Span, ...]:
    """Spans of time as people type them.

    >>> parse_spans("31-33,5 40 – 41")
    ((31.0, 33.5), (40.0, 41.0))
    """
    span = r"(\d+(?:[.,]\d+)?)\s*(?:[-–]|to)\s*(\d+(?:[.,]\d+)?)"
    if re.sub(span, "", text).strip(" ,;s"):
        raise SettingError(f"{text!r} is not a span of seconds", "Write it like 31-33.5.")
    ends = [
        (float(a.replace(",", ".")), float(b.replace(",", "."))) for a, b in re.findall(span, text)
    ]
    return tuple(checked_span(pair, "a span") for pair in ends)
