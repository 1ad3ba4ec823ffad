"""Write tables as one xlsx or ods workbook."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from engine.exports.sheet import Sheet

_AMBER = "FFE8B0"
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_workbook(sheets: Mapping[str, Sheet], path: Path) -> None:
    """With frozen headers, and columns as wide as their contents."""
    (_write_ods if path.suffix.lower() == ".ods" else _write_xlsx)(sheets, path)


def _widths(sheet: Sheet) -> list[int]:
    rows = [list(sheet.columns), *(list(row) for row in sheet.rows[:200])]
    lengths = [[len(cell) if isinstance(cell, str) else 10 for cell in row] for row in rows]
    return [min(max(column) + 2, 70) for column in zip(*lengths, strict=False)]


def _write_xlsx(sheets: Mapping[str, Sheet], path: Path) -> None:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    try:
        _fill(book, sheets)
        book.save(path)
    except OSError:
        # A page that is left open would print a traceback when it is collected.
        for page in book.worksheets:
            with suppress(Exception):
                page.close()
        raise


def _fill(book: Any, sheets: Mapping[str, Sheet]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    def text(value: str, bold: bool = False) -> Any:
        cell = WriteOnlyCell(page, _CONTROL.sub(" ", value))
        cell.data_type = "s"
        if bold:
            cell.font = Font(bold=True)
        return cell

    def set_off(value: Any) -> Any:
        cell = text(value) if isinstance(value, str) else WriteOnlyCell(page, value)
        cell.font, cell.fill = Font(italic=True), PatternFill("solid", fgColor=_AMBER)
        return cell

    for name, sheet in sheets.items():
        page = book.create_sheet(name)
        page.freeze_panes = "B2"
        for column, width in enumerate(_widths(sheet), 1):
            page.column_dimensions[get_column_letter(column)].width = width
        page.append([text(title, bold=True) for title in sheet.columns])
        for number, row in enumerate(sheet.plain_rows()):
            cells = [(text(c) if c else None) if isinstance(c, str) else c for c in row]
            if sheet.doubtful:
                for column, value in enumerate(row):
                    if (number, column) in sheet.doubtful:
                        cells[column] = set_off(value)
            page.append(cells)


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
