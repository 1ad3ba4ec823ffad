import pytest
from openpyxl import Workbook

from engine import AblatioError
from engine.readers.reference_tables import read_references
from engine.readers.specimens import read_specimens
from engine.readers.table import read_table


@pytest.mark.parametrize(
    ("read", "rows"),
    [
        (read_specimens, [("sample", "river"), ("fish", "Rhône")]),
        (read_references, [("material", "ratio", "value"), ("coral", "Sr/Ca", 0.009)]),
    ],
)
def test_a_table_on_a_later_sheet_gets_advice_that_works(tmp_path, read, rows):
    book, path = Workbook(), tmp_path / "table.xlsx"
    book.active.title, book.active["A1"] = "Notes", "Collected in June"
    later = book.create_sheet("Table")
    for row in rows:
        later.append(row)
    book.save(path)
    with pytest.raises(AblatioError, match=r"on the sheet Notes.*name it data"):
        read(read_table(path))
    later.title = "data"
    book.save(path)
    assert read(read_table(path))
