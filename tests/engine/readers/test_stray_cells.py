import openpyxl
import pytest
from odf import opendocument, table, text

from engine import AblatioError
from engine.readers.table import read_table

ROWS = [["Time", "Ca43"], *([n, 100 + n] for n in range(20))]
FAR = {"Z1048576": (1048576, 26), "XFD20000": (20000, 16384), "XFD1048576": (1048576, 16384)}


def xlsx(path, row, column, value):
    book = openpyxl.Workbook()
    for cells in ROWS:
        book.active.append(cells)
    book.active.cell(row, column, value).font = openpyxl.styles.Font(bold=True)
    book.save(path)


def ods(path, row, column, value):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet")

    def add(values, gap=0, times=1):
        sheet.addElement(line := table.TableRow(numberrowsrepeated=times))
        if gap:
            line.addElement(table.TableCell(numbercolumnsrepeated=gap))
        for one in values:
            line.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=str(one)))

    for cells in ROWS:
        add(cells)
    add([], gap=1024, times=row - len(ROWS) - 1)
    add([value] if value else [], gap=column - 1)
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


@pytest.mark.parametrize("write", [xlsx, ods])
@pytest.mark.parametrize("cell", FAR)
def test_a_far_cell_is_named_unless_it_is_empty(tmp_path, write, cell):
    write(path := tmp_path / f"a.{write.__name__}", *FAR[cell], "x")
    with pytest.raises(AblatioError, match=f"sheet Sheet, cell {cell}: .* far outside"):
        read_table(path)
    write(path, *FAR[cell], None)
    assert len(read_table(path).rows) == len(ROWS)


@pytest.mark.parametrize("write", [xlsx, ods])
def test_a_note_near_the_table_is_no_obstacle(tmp_path, write):
    write(path := tmp_path / f"a.{write.__name__}", 3000, 30, "x")
    assert read_table(path).cell(2999, 29) == "x"
