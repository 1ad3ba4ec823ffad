"""Write tables as CSV, TSV, xlsx or ods. Numbers stay exact, and text stays text."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from engine.errors import AblatioError
from engine.exports.sheet import Sheet, UnderLimit
from engine.project.options import Display
from engine.project.store import writing_whole

# A plain negative number is no formula, and a specimen's longitude must stay readable as one.
_FORMULA = re.compile(r"(?!-\d+([.,]\d+)?\Z)'*[=+\-@]")
_ROWS_AT_ONCE = 5000  # as texts, a whole long table would take more memory than its session


def write_sheet(sheet: Sheet, stem: Path, display: Display, extension: str = "") -> None:
    extension = extension or display.export_format
    path = stem.with_name(f"{stem.name}.{extension}")
    if extension in ("xlsx", "ods"):
        from engine.exports.spreadsheets import write_workbook

        write_workbook({"data": sheet}, path)
        return
    with path.open("wb") as file:
        file.writelines(_pieces(sheet, *marks_for(display, extension)))


def marks_for(display: Display, extension: str) -> tuple[str, bool]:
    """The separator of a text table, and whether it has decimal commas."""
    comma = display.export_decimal == "comma"
    if extension == "tsv":
        return "\t", comma
    return ";" if comma or display.export_separator == "semicolon" else ",", comma


def write_file(sheet: Sheet, path: Path, source: Path | None = None) -> Path:
    """One table, in the format that its name asks for, and never over its own source."""
    if source and path.resolve() == source.resolve():
        raise AblatioError("this is the input", "Choose another name with --out.", path)
    extension = path.suffix[1:].lower()
    if extension not in ("csv", "tsv", "xlsx", "ods"):
        path, extension = path.with_name(path.name + ".csv"), "csv"
    path = path.with_suffix(f".{extension}")
    with writing_whole(path) as draft:
        write_sheet(sheet, draft.with_suffix(""), Display(), extension)
    return path


def delimited(sheet: Sheet, separator: str = ",", decimal_comma: bool = False) -> bytes:
    return b"".join(_pieces(sheet, separator, decimal_comma))


def _pieces(sheet: Sheet, separator: str, decimal_comma: bool) -> Iterator[bytes]:
    yield _lines([map(_guarded, sheet.columns)], separator)
    if isinstance(sheet.rows, np.ndarray) and len(sheet.rows):
        figures = orjson.dumps(np.ascontiguousarray(sheet.rows), option=orjson.OPT_SERIALIZE_NUMPY)
        body = figures[2:-2].replace(b"],[", b"\n").replace(b"null", b"")
        marks = bytes.maketrans(b",.", separator.encode() + (b"," if decimal_comma else b"."))
        yield body.translate(marks) + b"\n"
        return
    for first in range(0, len(sheet.rows), _ROWS_AT_ONCE):
        columns = zip(*sheet.rows[first : first + _ROWS_AT_ONCE], strict=True)
        texts = [_texts(column, decimal_comma) for column in columns]
        yield _lines(zip(*texts, strict=True), separator)


def _lines(rows: Iterable[Iterable[Any]], separator: str) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue().encode(errors="replace")


def _texts(column: Sequence[Any], decimal_comma: bool) -> Sequence[Any]:
    """A column at a time, as orjson writes numbers far faster than Python does."""
    mark, kinds = "," if decimal_comma else ".", set(map(type, column))
    if kinds == {float}:
        figures = orjson.dumps(column)[1:-1].decode().replace("null", "")
        return figures.replace(",", " ").replace(".", mark).split(" ")
    if kinds == {str}:
        guarded = {text: _guarded(text) for text in set(column)}
        return [guarded[text] for text in column]
    return [_text(cell, mark) for cell in column]


def _text(cell: Any, decimal_mark: str) -> Any:
    if isinstance(cell, UnderLimit):
        return cell.replace(".", decimal_mark)
    if isinstance(cell, str):
        return _guarded(cell)
    if isinstance(cell, float):
        return str(cell).replace(".", decimal_mark) if math.isfinite(cell) else ""
    return cell


def spellings(number: float) -> set[str]:
    """How a text table may hold a number: in a column of numbers alone, and among other cells."""
    return {_texts([number], False)[0], _text(number, ".")}


def _guarded(text: str) -> str:
    """A spreadsheet runs `=1+1` even from a CSV file; the apostrophe keeps it text."""
    return "'" + text if text and text[0] in "'=+-@" and _FORMULA.match(text) else text
