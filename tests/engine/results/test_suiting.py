"""The internal standard suits each sample, and a content stays with its element."""

import json

import pytest
from support import ablatio, bracketed, rows, simulated, standard, using, value, written

from engine import edits, open_session
from engine.exports.methods_text import methods_text
from engine.simulation import Channel, Instrument, Spot
from engine.workspace.live import Watcher

CHANNELS = (
    Channel("Si29", 30, 20_000),
    Channel("Ca43", 3, 600),
    Channel("Fe57", 40, 500),
    Channel("Zn66", 300, 50),
    Channel("Sr88", 2100, 30),
    Channel("Zr90", 900, 5),
)
INSTRUMENT = Instrument(CHANNELS)
MINERALS = {
    "calcite": {"Ca": 400_000, "Sr": 1200},
    "basalt": {"Si": 240_000, "Ca": 70_000, "Fe": 90_000, "Sr": 300},
    "pyrope": {"Si": 200_000, "Ca": 10_000, "Fe": 80_000, "Sr": 5},
    "olivine": {"Si": 190_000, "Ca": 1500, "Fe": 90_000, "Sr": 5},
    "quartz": {"Si": 467_000, "Ca": 100, "Sr": 20},
    "zircon": {"Si": 152_000, "Zr": 480_000, "Sr": 10},
    "pyrite": {"Fe": 465_000, "Sr": 10},
    "sphalerite": {"Zn": 650_000, "Fe": 5000, "Sr": 10},
    "resin": {"Zn": 200},
}


def spots(names):
    return [Spot(name, MINERALS[name.partition("_")[0]]) for name in names.split()]


def session(names, instrument=INSTRUMENT, is_value=None, **settings):
    return simulated(bracketed(*spots(names)), instrument, is_value=is_value, **settings)


def under(work):
    return {a.analysis: a.denominator for a in work.results.unknowns_and_checks}


@pytest.mark.parametrize("sweep", [0.05, 0.5, 3.0])
def test_each_matrix_gets_its_own_and_true_ratios(sweep):
    wanted = {"calcite": "Ca43", "basalt": "Ca43", "pyrope": "Ca43", "quartz": "Si29"}
    wanted |= {"zircon": "Si29", "pyrite": "Fe57", "sphalerite": "Zn66"}
    work = session(" ".join(wanted), Instrument(CHANNELS, sweep=sweep))
    assert under(work) == wanted
    assert not work.problems()
    for name, analyte in wanted.items():
        truth = MINERALS[name]["Sr"] / MINERALS[name][analyte[:2]]
        assert value(work, name, "Sr88") == pytest.approx(truth, rel=0.15)
    counts = "Ca43 for 3 samples and Si29 for 2 samples"
    assert counts in " ".join(work.notes())
    assert counts in methods_text(work.results)


def test_a_borderline_sample_goes_with_its_fellows():
    assert set(under(session("basalt_1 basalt_2 olivine")).values()) == {"Ca43"}
    assert set(under(session("olivine_1 olivine_2 pyrope")).values()) == {"Si29"}


def test_without_a_glass_the_blank_tells():
    work = simulated(spots("calcite basalt_1 basalt_2 zircon"), INSTRUMENT, is_value=None)
    assert list(under(work).values()) == ["Ca43", "Ca43", "Ca43", "Si29"]


def test_replicates_are_alike_and_a_named_one_holds_for_all():
    work = session("basalt_1 basalt_2 quartz")
    work.change([(name, 1) for name in under(work)], sample="rock")
    assert set(under(work).values()) == {"Ca43"}
    assert set(under(session("calcite quartz", internal_standard="Ca")).values()) == {"Ca43"}


def test_a_check_works_among_sulphides():
    check = standard(1, "NIST610")
    work = simulated(bracketed(check, *spots("pyrite")), INSTRUMENT, is_value=None)
    assert under(work) == {"NIST610_1": "Fe57", "pyrite": "Fe57"}
    assert value(work, "NIST610_1", "Sr88") == pytest.approx(515.5, rel=0.1)


@pytest.mark.parametrize(("name", "ppm"), [("olivine", 1500), ("quartz", 100)])
def test_a_bare_content_stays_with_calcium_that_is_there(name, ppm):
    assert under(session(name)) == {name: "Si29"}
    work = session(name, is_value=ppm)
    assert under(work) == {name: "Ca43"}
    assert value(work, name, "Si29") == pytest.approx(MINERALS[name]["Si"], rel=0.2)


def test_a_bare_content_moves_aloud_if_its_element_is_lacking():
    work = session("quartz resin", is_value=467_000)
    assert value(work, "quartz", "Sr88") == pytest.approx(20, rel=0.05)
    assert "content of Si, not of Ca" in " ".join(work.notes())
    assert not work.problems()


@pytest.mark.parametrize("names", ["calcite zircon", "pyrite zircon"])
def test_a_bare_content_for_different_elements_is_refused(names):
    work = session(names, is_value=400_000)
    assert "is_of" in str(work.problems()[0])
    assert work.results["zircon", 1].unit == "g/g"


def test_a_named_content_skips_the_samples_that_lack_it():
    work = session("calcite zircon", is_value=400_000, is_of="Ca")
    assert not work.problems()
    assert value(work, "calcite", "Sr88") == pytest.approx(1200, rel=0.03)
    assert work.results["zircon", 1].unit == "g/g"


def test_a_typed_content_is_of_the_element_shown():
    work = session("olivine")
    edits.set_cell(work, work.results.ablation(("olivine", 1)), "is_value", "19 wt%")
    assert value(work, "olivine", "Fe57") == pytest.approx(90_000, rel=0.1)


def test_a_sheet_needs_is_of_too(tmp_path):
    data = written(tmp_path / "data", bracketed(*spots("calcite zircon")), INSTRUMENT)
    sheet = tmp_path / "sheet.csv"
    sheet.write_text("analysis,is_value\ncalcite,400000\nzircon,152000\n")
    refused = ablatio("reduce", data, "--sheet", sheet)
    assert refused.code == 1
    assert "is_of" in refused.err
    sheet.write_text("analysis,is_value,is_of\ncalcite,400000,Ca\nzircon,152000,Si\n")
    assert value(open_session(data, sheet=sheet), "zircon", "Sr88") == pytest.approx(10, rel=0.1)


@pytest.mark.parametrize(
    ("names", "flags"),
    [("calcite zircon pyrite", {}), ("olivine", {"is_value": 1500}), ("quartz", {"is_value": 4e5})],
)
def test_the_exported_sheet_gives_the_same_results(tmp_path, names, flags):
    data = written(tmp_path / "data", bracketed(*spots(names)), INSTRUMENT)
    first = open_session(data, **flags).export(tmp_path / "first", "summary")
    again = open_session(data, sheet=first / "analyses.csv").export(tmp_path / "again", "summary")
    assert rows(again / "results.csv") == rows(first / "results.csv")


def test_a_saved_project_keeps_its_own_when_files_are_added(tmp_path):
    written(tmp_path, bracketed(*spots("olivine")), INSTRUMENT)
    open_session(tmp_path, autosave=True).close()
    written(tmp_path, spots("calcite basalt_1 basalt_2"), INSTRUMENT)
    assert under(open_session(tmp_path, fresh=True))["olivine"] == "Ca43"
    kept = under(open_session(tmp_path))
    assert (kept["olivine"], kept["calcite"]) == ("Si29", "Ca43")


def test_a_project_with_none_written_down_keeps_the_one_of_its_files(tmp_path):
    written(tmp_path, bracketed(*spots("quartz")), INSTRUMENT)
    open_session(tmp_path, autosave=True).close()
    project = json.loads((tmp_path / "ablatio.json").read_text())
    del project["internal_standards"]
    (tmp_path / "ablatio.json").write_text(json.dumps(project | {"format": 1}))
    written(tmp_path, spots(" ".join(f"zircon_{n}" for n in range(8))), INSTRUMENT)
    assert under(open_session(tmp_path))["quartz"] == "Ca43"


@pytest.mark.parametrize("slim", [[], ["--minimal"]])
def test_a_bundle_of_mixed_matrices_reproduces(tmp_path, slim):
    data = written(tmp_path / "data", bracketed(*spots("calcite zircon pyrite")), INSTRUMENT)
    flags = ["--is-value", 400_000, "--set", "is_of=Ca", *slim]
    assert ablatio("bundle", data, "--out", tmp_path / "b.zip", *flags).code == 0
    assert ablatio("reproduce", tmp_path / "b.zip").code == 0


def test_live_mode_keeps_the_element_of_a_content(tmp_path):
    written(tmp_path, bracketed(*spots("zircon")), INSTRUMENT)
    work = open_session(tmp_path, is_value=152_000)
    written(tmp_path, spots(" ".join(f"basalt_{n}" for n in range(6))), INSTRUMENT)
    Watcher(work).take_in(open_session(tmp_path).session)
    assert set(under(work).values()) == {"Si29"}
    assert value(work, "zircon", "Sr88") == pytest.approx(10, rel=0.1)


async def test_the_first_screen_names_each(tmp_path):
    written(tmp_path, bracketed(*spots("calcite zircon")), INSTRUMENT)
    async with using(tmp_path) as user:
        assert "Internal standard Ca43 or Si29" in user.screen
