import pytest
from support import ablatio, contents, rows

from engine import open_session

FISH = "samples/Fish-1/Fish-1_rep1.csv"


def test_it_changes_no_input_and_equals_the_api(otoliths, tmp_path):
    before = contents(otoliths)
    assert ablatio("reduce", otoliths, "--out", tmp_path / "out").code == 0
    assert contents(otoliths) == before
    exported = [float(row["value"]) for row in rows(tmp_path / "out/results.csv")]
    assert exported == open_session(otoliths).frame()["value"].tolist()
    names = {path.stem for path in (tmp_path / "out").rglob("*.csv")}
    assert names >= {"finalCorr_Fish-2", "data_OutlierFree_NIST612_1", "CorrectnessTable"}


@pytest.mark.parametrize("extension", ["csv", "tsv", "xlsx", "ods"])
def test_the_exported_sheet_reads_back_to_the_same_results(otoliths, tmp_path, extension):
    one, two = tmp_path / "one", tmp_path / "two"
    ablatio("reduce", otoliths, "--out", one, "--format", extension, "--export", "summary")
    sheet = one / f"analyses.{extension}"
    ablatio("reduce", otoliths, "--out", two, "--sheet", sheet, "--export", "summary")
    assert rows(one / "results.csv") == rows(two / "results.csv")


def test_an_export_is_not_read_back_and_replaces_only_its_own(otoliths):
    for _ in range(2):
        assert "Wrote 16 ablations" in ablatio("reduce", otoliths, "--export", "summary").err
    refused = ablatio("reduce", otoliths, "--out", otoliths / "samples")
    assert refused.code == 1 and (otoliths / FISH).exists()


def test_text_in_a_number_cell_is_placed_and_stops_no_other_file(otoliths):
    lines = (otoliths / FISH).read_text().splitlines()
    lines[9] = lines[9].rpartition(",")[0] + ",oops"
    (otoliths / FISH).write_text("\n".join(lines))
    outcome = ablatio("reduce", otoliths)
    assert outcome.code == 0 and f"{FISH}, line 10, column Pb208: 'oops'" in outcome.err
    assert "LEFT OUT" in outcome.err and "Wrote 15 ablations" in outcome.err
    aside = ablatio("reduce", otoliths, "--set-aside", FISH, "--export", "summary")
    assert aside.code == 0 and "LEFT OUT" not in aside.err
    assert ablatio("reduce", otoliths / FISH).code == 1


@pytest.mark.parametrize(
    ("sheet", "said"),
    [
        ("analysis,rank\nNIST612_1,1\nNIST612_2,1", "both have rank 1"),
        ("analysis,signal_start,signal_end\nNIST612_1,50,30", "reversed"),
        ("analysis,role\nNIST612_1,standrad", "Choose from"),
    ],
)
def test_a_bad_sheet_is_named_with_its_cause(otoliths, tmp_path, sheet, said):
    (tmp_path / "bad.csv").write_text(sheet + "\n")
    outcome = ablatio("reduce", otoliths, "--sheet", tmp_path / "bad.csv")
    assert outcome.code == 1 and "bad.csv" in outcome.err and said in outcome.err


@pytest.mark.parametrize(
    ("flags", "code", "said"),
    [
        (["--internal-standard", "Ca44"], 1, "Did you mean Ca43"),
        (["--method", "elementer"], 2, "elementr"),
        (["--unit", "furlongs"], 2, "not a unit"),
        (["--set", "limitsd=4"], 2, "Did you mean limit_sd"),
    ],
)
def test_bad_flags_get_advice(otoliths, flags, code, said):
    outcome = ablatio("reduce", otoliths, *flags)
    assert outcome.code == code and said in outcome.err


def test_without_a_terminal_the_app_points_to_reduce(otoliths):
    assert "ablatio reduce" in ablatio(otoliths).err
