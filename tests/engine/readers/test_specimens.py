import openpyxl
import pytest

from engine import AblatioError, edits, open_session, reproduce, write_bundle, write_workbook
from engine.project.options import Reading
from engine.readers.specimens import MOST_COLUMNS, MOST_ROWS, read_specimens
from engine.readers.table import table_from
from engine.simulation import Spot
from tests.support import SHELL, ablatio, bracketed, rows, written

FISH = "Sample;River;Tag;unit;Longitude\n FISH1 ;Lot;007;=1+1;-3.5\nfish9;Aude;8;b;2\n"


def read(text, samples=("fish1", "fish2")):
    return read_specimens(table_from(text.encode(), "fish.csv", Reading()), samples)[0]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "day").mkdir()
    return written(tmp_path / "day", bracketed(Spot("fish1", SHELL), Spot("fish2", SHELL)))


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("River,Sample ID\nLot,other\n", "Sample ID"),
        ("Poisson\tRiver\nfish1\tLot\n", "Poisson"),
        ("id,tag,River\n1,fish1,Lot\n", "tag"),
        ("Name:,Ann\n\nsample,River,Age\nfish1,Lot,2\nfish2,Aude,3\n", "sample"),
        ("sample,note\nfish1,a;b\nfish2,a;c\nf3,a;d\nf4,a;e\nf5,a;f\n", "sample"),
    ],
)
def test_the_column_of_names_is_found(text, key):
    assert read(text).key == key


def test_ages_are_not_taken_for_numbered_samples():
    assert read("age,sample\n1,7\n2,8\n", ["1", "2", "7"]).key == "sample"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("sample,River\nfish1,Lot\nFISH1 ,Aude\n", "FISH1 occurs twice, also on line 2"),
        ("fish1,Lot\nfish2,Aude\n", "header was not found"),
        ("a,b\nc,d\n", "no column holds the names"),
        ("sample,Length\nfish1,12,5\n", "more cells than the header"),
        ("sample,River\n,Lot\n", "column sample is empty"),
        ("sample,River\n", "no row under"),
        ("sample" + ",a" * MOST_COLUMNS, "may have"),
        ("sample,a\n" + "f,1\n" * (MOST_ROWS + 1), "may have"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_table_is_refused(text, said):
    with pytest.raises(AblatioError, match=said):
        read(text)


def test_the_table_joins_the_results_and_is_saved(folder, tmp_path):
    (tmp_path / "fish.csv").write_text(FISH)
    flags = "--specimens", tmp_path / "fish.csv", "--is-value", 4e5, "--zone", "core=0:5s"
    done = ablatio("reduce", folder, *flags)
    assert "by its column Sample" in done.err
    assert "match no sample: fish9." in done.err
    assert "no row in fish.csv: fish2." in done.err
    for table in ("samples", "zones", "results"):
        by_sample = {row["sample"]: row for row in rows(folder / f"Results/{table}.csv")}
        assert list(by_sample["fish1"].values())[-4:] == ["Lot", "007", "'=1+1", "-3.5"]
        assert by_sample["fish2"]["River"] == ""
    assert (by_sample["fish1"]["unit"], by_sample["fish2"]["specimen_unit"]) == ("ppm", "")
    (tmp_path / "fish.csv").unlink()
    work = open_session(folder / "Results/ablatio.json")
    assert "Lot" in set(work.frame()["River"])
    assert not reproduce(write_bundle(work, tmp_path / "all.zip")).differences


def test_a_table_that_passes_for_sweeps_is_no_raw_data(folder):
    lines = (f"{n},5,6,7,fish{n}\n" for n in range(1, 30))
    (folder / "fish.csv").write_text("Time,Mg24,Ca43,Sr88,sample\n" + "".join(lines))
    work = open_session(folder, autosave=True)
    edits.load_table(work, "specimens", folder / "fish.csv")
    work.close()
    for opened in (work, open_session(folder)):
        assert set(opened.results.samples) == {"fish1", "fish2"}
        assert not opened.session.problems
        assert not opened.alerts
    work.undo()
    assert "Time" not in work.frame()


@pytest.mark.parametrize(
    "text", [FISH, "Sample,Length,Age\n1,120,3\n2,130,4\n", "Sample,Sr88,Ba138\na,2,3\nb,4,5\n"]
)
def test_a_table_that_only_lies_in_the_folder_changes_nothing(folder, text):
    before = open_session(folder).frame()
    (folder / "fish.csv").write_text(text)
    work = open_session(folder)
    assert not work.problems()
    assert not work.unread()
    assert work.frame().equals(before)


@pytest.mark.parametrize("text", ["Sample,Sr88,Ba138\nother,2,3\n", "Fish,Sr88,Ba138\nfish1,2,1\n"])
def test_one_specimen_is_not_taken_for_a_calibration(folder, text):
    before = open_session(folder).frame()
    (folder / "fish.csv").write_text(text)
    work = open_session(folder)
    assert work.frame().equals(before)
    assert any("Skipped fish.csv" in note for note in work.notes())


@pytest.mark.parametrize("text", ["Sample,Mg24,Sr88\nNIST612,2,3\n", "Name,Ca43,Sr88\nfish1,1,3\n"])
def test_a_calibration_with_such_titles_is_still_found(folder, text):
    (folder / "ratios.csv").write_text(text)
    (folder / "fish.csv").write_text("Sample,Sr88,Ba138\nfish2,2,3\n")
    assert open_session(folder).project.calibration.value("Sr88").amount == 3


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("12,5;007;-3", "NA;8;4", [12.5, "007", -3]),
        ("1,122;3.5;12E4", "933;4;5", [1122, 3.5, "12E4"]),
        ("1.122;3,5;4", "933;4;many", [1122, 3.5, "4"]),
        ("1,122;3;a", "933;4;b", ["1,122", 3, "a"]),
    ],
)
def test_numbers_are_numbers_in_a_workbook(folder, tmp_path, first, second, expected):
    (tmp_path / "fish.csv").write_text(f"sample;a;b;c\nfish1;{first}\nfish2;{second}\n")
    work = open_session(folder, specimens=tmp_path / "fish.csv")
    page = openpyxl.load_workbook(write_workbook(work, tmp_path / "paper.xlsx"))["ablations"]
    assert next(list(row[-3:]) for row in page.values if row[0] == "fish1") == expected
    typed = work.frame().query("sample == 'fish1'").iloc[0, -3:]
    assert list(typed) == first.split(";")
