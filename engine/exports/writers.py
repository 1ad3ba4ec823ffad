"""Write tables as CSV, TSV, xlsx or ods. Numbers stay exact, and text stays text."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from engine.arrays import Floats
from engine.errors import AblatioError
from engine.project.options import Display

_FORMULA = re.compile(r"'*[=+\-@]")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@dataclass(frozen=True)
class Sheet:
    """A table to write. A cell is text, a number, or None or NaN for missing."""

    columns: Sequence[str]
    rows: Sequence[Sequence[Any]] | Floats

    def plain_rows(self) -> Iterable[list[Any]]:
        rows = self.rows.tolist() if isinstance(self.rows, np.ndarray) else self.rows
        for row in rows:
            yield [None if isinstance(c, float) and not math.isfinite(c) else c for c in row]


def safe_names(names: Iterable[str]) -> list[str]:
    """File names that are legal on every system, stay in their folder and differ in any case.

    >>> safe_names(["../x", "a:b", "A_b", "nul"])
    ['___x', 'a_b', 'A_b~2', '_nul']
    """
    taken, safe = set(), []
    for name in names:
        base = (
            re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name)
            .encode(errors="replace")[:80]
            .decode(errors="ignore")
        )
        base = re.sub(r"^[. ]+|[. ]+$", lambda dots: "_" * len(dots[0]), base) or "_"
        base = candidate = "_" + base if _RESERVED.match(base) else base
        number = 1
        while candidate.casefold() in taken:
            number += 1
            candidate = f"{base}~{number}"
        taken.add(candidate.casefold())
        safe.append(candidate)
    return safe


def write_sheet(sheet: Sheet, stem: Path, display: Display, extension: str = "") -> None:
    extension = extension or display.export_format
    path = stem.with_name(f"{stem.name}.{extension}")
    if extension in ("xlsx", "ods"):
        write_workbook({"data": sheet}, path)
        return
    comma = display.export_decimal == "comma"
    semicolon = comma or display.export_separator == "semicolon"
    path.write_bytes(
        delimited(sheet, "\t" if extension == "tsv" else ";" if semicolon else ",", comma)
    )


def write_file(sheet: Sheet, path: Path, source: Path | None = None) -> Path:
    """One table, in the format that its name asks for, and never over its own source."""
    if source and path.resolve() == source.resolve():
        raise AblatioError("this is the input", "Choose another name with --out.", path)
    extension = path.suffix[1:].lower()
    if extension not in ("csv", "tsv", "xlsx", "ods"):
        path, extension = path.with_name(path.name + ".csv"), "csv"
    with writing(path):
        write_sheet(sheet, path.with_suffix(""), Display(), extension)
    return path.with_suffix(f".{extension}")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Make the folder of a file, and explain any failure to write it."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        advice = "Close any program that has it open, free some space, or choose another place."
        raise AblatioError(f"it cannot be written ({error.strerror})", advice, path) from None


def delimited(sheet: Sheet, separator: str = ",", decimal_comma: bool = False) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerow(map(_guarded, sheet.columns))
    if isinstance(sheet.rows, np.ndarray) and len(sheet.rows):
        figures = orjson.dumps(np.ascontiguousarray(sheet.rows), option=orjson.OPT_SERIALIZE_NUMPY)
        body = figures[2:-2].replace(b"],[", b"\n").replace(b"null", b"")
        marks = bytes.maketrans(b",.", separator.encode() + (b"," if decimal_comma else b"."))
        return text.getvalue().encode() + body.translate(marks) + b"\n"
    writer.writerows(
        zip(
            *(_texts(column, decimal_comma) for column in zip(*sheet.rows, strict=True)),
            strict=True,
        )
    )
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
    return [
        _guarded(c)
        if isinstance(c, str)
        else (str(c).replace(".", mark) if math.isfinite(c) else "")
        if isinstance(c, float)
        else c
        for c in column
    ]


def _guarded(text: str) -> str:
    """A spreadsheet runs `=1+1` even from a CSV file; the apostrophe keeps it text."""
    return "'" + text if text and text[0] in "'=+-@" and _FORMULA.match(text) else text


def write_workbook(sheets: Mapping[str, Sheet], path: Path) -> None:
    """With frozen headers, and columns as wide as their contents."""
    (_write_ods if path.suffix.lower() == ".ods" else _write_xlsx)(sheets, path)


def _widths(sheet: Sheet) -> list[int]:
    rows = [list(sheet.columns), *(list(row) for row in sheet.rows[:200])]
    lengths = [[len(cell) if isinstance(cell, str) else 10 for cell in row] for row in rows]
    return [min(max(column) + 2, 70) for column in zip(*lengths, strict=False)]


def _write_xlsx(sheets: Mapping[str, Sheet], path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)

    def text(value: str, bold: bool = False) -> Any:
        cell = WriteOnlyCell(page, _CONTROL.sub(" ", value))
        cell.data_type = "s"
        if bold:
            cell.font = Font(bold=True)
        return cell

    for name, sheet in sheets.items():
        page = book.create_sheet(name)
        page.freeze_panes = "B2"
        for column, width in enumerate(_widths(sheet), 1):
            page.column_dimensions[get_column_letter(column)].width = width
        page.append([text(title, bold=True) for title in sheet.columns])
        for row in sheet.plain_rows():
            page.append([(text(c) if c else None) if isinstance(c, str) else c for c in row])
    book.save(path)


def _write_ods(sheets: Mapping[str, Sheet], path: Path) -> None:
    from odf import config, opendocument, style, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    frozen = config.ConfigItemMapNamed(name="Tables")
    for name, sheet in sheets.items():
        page = table.Table(name=name)
        for column, width in enumerate(_widths(sheet)):
            look = style.Style(name=f"{name}{column}".replace(" ", ""), family="table-column")
            look.addElement(style.TableColumnProperties(columnwidth=f"{width * 0.21:.2f}cm"))
            book.automaticstyles.addElement(look)
            page.addElement(table.TableColumn(stylename=look))
        for cells in (sheet.columns, *sheet.plain_rows()):
            row = table.TableRow()
            for value in cells:
                cell = table.TableCell()
                if isinstance(value, str) and value:
                    cell = table.TableCell(valuetype="string")
                    cell.addElement(text.P(text=_CONTROL.sub(" ", value)))
                elif isinstance(value, int | float):
                    cell = table.TableCell(valuetype="float", value=str(value))
                row.addElement(cell)
            page.addElement(row)
        book.spreadsheet.addElement(page)
        entry = config.ConfigItemMapEntry(name=name)
        for item, kind, setting in (
            ("VerticalSplitMode", "short", "2"),
            ("VerticalSplitPosition", "int", "1"),
            ("PositionBottom", "int", "1"),
        ):
            entry.addElement(config.ConfigItem(name=item, type=kind, text=setting))
        frozen.addElement(entry)
    view, views = config.ConfigItemMapEntry(), config.ConfigItemMapIndexed(name="Views")
    settings = config.ConfigItemSet(name="ooo:view-settings")
    for parent, child in (
        (view, frozen),
        (views, view),
        (settings, views),
        (book.settings, settings),
    ):
        parent.addElement(child)
    book.save(str(path))
