"""Refuse a sheet in which one cell lies far outside the table, before the sheet is built.

calamine fills the whole rectangle up to the last cell. That takes seconds for a cell in the last
row, and for one in the far corner more memory than there is, which ends the process.
"""

import re
import zipfile
from collections.abc import Iterator
from statistics import median
from xml.etree.ElementTree import fromstring
from xml.parsers import expat

from engine.errors import AblatioError

HARMLESS_AREA = 1_000_000  # cells; so many empty ones cost a fraction of a second
MOST_EMPTY = 50  # cells for each that is filled; a table with gaps has a few
_LETTERS = 26
_FILLED = re.compile(rb'<(?:\w+:)?c (?:[^>]* )?r="([A-Z]+)(\d+)"[^>]*(?<!/)>\s*<(?!/)')
_FAR_REPEAT = re.compile(rb'-repeated="\d{3}')
Cell = tuple[int, int]  # row and column, from 1


def cell_name(cell: Cell) -> str:
    """
    >>> cell_name((20000, 16384))
    'XFD20000'
    """
    letters, column = "", cell[1]
    while column:
        column, letter = divmod(column - 1, _LETTERS)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{cell[0]}"


def too_empty(corner: Cell, filled: int) -> bool:
    return corner[0] * corner[1] > max(HARMLESS_AREA, MOST_EMPTY * filled)


def stray(place: str, sheet: str, file: str) -> AblatioError:
    advice = "Delete that cell, and save the workbook again."
    return AblatioError(
        "a cell lies far outside the table", advice, file, f"sheet {sheet}, {place}"
    )


def _check(cells: list[Cell], sheet: str, file: str) -> None:
    rows, columns = [row for row, _ in cells], [column for _, column in cells]
    if cells and too_empty((max(rows), max(columns)), len(cells)):
        usual_row, usual_column = median(rows), median(columns)
        farthest = max(cells, key=lambda cell: cell[0] / usual_row + cell[1] / usual_column)
        raise stray(f"cell {cell_name(farthest)}", sheet, file)


def check_xlsx(archive: zipfile.ZipFile, sheet: str, file: str) -> None:
    xml = _sheet_xml(archive, sheet)
    # A rough corner clears an ordinary sheet without a look at each cell.
    last = re.match(rb' r="[A-Z]*(\d+)', xml[xml.rfind(b' r="') :])
    most_columns = 16_384 if re.search(rb' r="[A-Z]{3}', xml) else _LETTERS * (_LETTERS + 1)
    if last and too_empty((int(last[1]), most_columns), xml.count(b"</v>")):
        cells = [(int(row), _column(letters)) for letters, row in _FILLED.findall(xml)]
        _check(cells, sheet, file)


def _column(letters: bytes) -> int:
    column = 0
    for letter in letters:
        column = column * _LETTERS + letter - ord("A") + 1
    return column


def _sheet_xml(archive: zipfile.ZipFile, sheet: str) -> bytes:
    """Empty where the workbook is laid out otherwise, as an xlsb is."""
    try:
        book = fromstring(archive.read("xl/workbook.xml"))
        links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        entry = next(e for e in book.iterfind(".//{*}sheet") if e.get("name") == sheet)
        link = next(value for key, value in entry.items() if key.endswith("}id"))
        target = next(e.attrib["Target"] for e in links if e.get("Id") == link)
        return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    except (KeyError, StopIteration, SyntaxError):
        return b""


def check_ods(archive: zipfile.ZipFile, file: str) -> None:
    """Every sheet, as calamine builds them all on opening."""
    xml = archive.read("content.xml")
    if any(b"value-type=" in rest for rest in _after_long_gaps(xml)):
        for sheet, cells in _ods_cells(xml).items():
            _check(cells, sheet, file)


def _after_long_gaps(xml: bytes) -> Iterator[bytes]:
    """The rest of the row or sheet. Most such gaps only pad it to its end."""
    for gap in _FAR_REPEAT.finditer(xml):
        of_rows = xml.endswith(b"rows", 0, gap.start())
        end = xml.find(b"</table:table>" if of_rows else b"</table:table-row>", gap.end())
        yield xml[gap.end() : end]


def _ods_cells(xml: bytes) -> dict[str, list[Cell]]:
    """A run of equal cells counts as its last one."""
    sheets: dict[str, list[Cell]] = {}
    cells: list[Cell] = []
    row = column = 0

    def element(tag: str, attributes: dict[str, str]) -> None:
        nonlocal cells, row, column
        if tag == "table:table":
            cells, row = sheets.setdefault(attributes.get("table:name", ""), []), 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                cells.append((row, column))

    parser = expat.ParserCreate()
    parser.StartElementHandler = element
    parser.Parse(xml, True)
    return sheets
