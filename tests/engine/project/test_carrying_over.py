"""A project and a bundle that the first release saved, on files that are now counted otherwise."""

import json
import shutil
import zipfile
from pathlib import Path

import pytest

from engine import open_session, reproduce
from engine.project import store
from engine.results import corrections
from engine.simulation import Spot, composition
from tests.support import ablatio, rows, standard, value, written

EXAMPLE = Path(__file__).parents[2] / "projects" / "recounted"


@pytest.fixture
def raw(tmp_path):
    return shutil.copytree(EXAMPLE / "raw", tmp_path / "raw")


def assert_released_values(work):
    released = [row for row in rows(EXAMPLE / "values.csv") if row["value"]]
    now = [value(work, r["analysis"], r["analyte"], int(r["ablation"])) for r in released]
    assert now == pytest.approx([float(row["value"]) for row in released], rel=1e-9)


def edited(raw, change):
    project = json.loads((raw / store.NAME).read_text("utf-8"))
    change(project)
    (raw / store.NAME).write_text(json.dumps(project), "utf-8")


def test_accepted_ablations_keep_their_numbers_and_results(raw):
    anew, work = open_session(raw, fresh=True), open_session(raw)
    assert anew.results.ablation(("late", 1)).laser[0] < 30
    assert_released_values(work)
    assert work.results.ablation(("late", 2)).laser[0] < 30
    assert "close (2 kept, 3 found)" in work.alerts[-2]
    assert "late #2" in work.alerts[-1]


def test_decisions_without_a_window_stay_with_their_firings(raw):
    def unaccept(project):
        for analysis in project["analyses"].values():
            for choice in analysis["ablations"].values():
                choice.pop("accepted", None)

    edited(raw, unaccept)
    ablations = open_session(raw).results.ablations
    assert [a.laser[0] > 110 for a in ablations if a.sample == "third"] == [True]
    assert [a.laser[0] > 70 for a in ablations if a.choice.is_value == 38] == [True]
    cleaned = [a for a in ablations if a.analysis == "cleaned"]
    assert [bool(a.choice.left_out) for a in cleaned] == [True, False]


def test_standards_that_were_never_accepted_are_named_as_a_cause_of_change(raw):
    edited(raw, lambda project: project["analyses"].pop("NIST612_2"))
    work = open_session(raw)
    assert "1 standard were never accepted" in work.alerts[-1]
    assert work.results.ablation(("NIST612_2", 2)).choice.left_out


def test_the_released_file_is_kept_and_the_new_one_opens_without_a_word(raw):
    released = (raw / store.NAME).read_bytes()
    open_session(raw)
    assert (raw / store.NAME).read_bytes() == released
    first = open_session(raw, autosave=True)
    second = open_session(raw, autosave=True)
    assert second.read_only
    assert_released_values(second)
    first.close()
    assert (raw / "ablatio.json.format-1").read_bytes() == released
    work = open_session(raw)
    assert not work.alerts and not work.problems()
    assert_released_values(work)


def test_a_file_that_was_missing_is_carried_over_when_it_returns(raw, tmp_path):
    (raw / "close.csv").rename(tmp_path / "close.csv")
    open_session(raw, autosave=True).close()
    (tmp_path / "close.csv").rename(raw / "close.csv")
    work = open_session(raw)
    assert "close (2 kept, 3 found)" in work.alerts[0]
    assert_released_values(work)


def test_a_decision_of_today_stays_with_its_firing_when_others_are_found(raw):
    work = open_session(raw, fresh=True, autosave=True, split_on="Ca43")
    work.change(("late", 1), sample="mine")
    work.close()
    edited(raw, lambda project: project["options"].update(split_on=""))
    mine = [a for a in open_session(raw).results.ablations if a.sample == "mine"]
    assert [(a.number, a.laser[0] > 70) for a in mine] == [(1, True)]


def test_a_list_of_names_keeps_the_firings_that_it_named(raw):
    def listed(project):
        project["long_run"] = {"trace": "close", "file": "n.txt", "names": ["one", "two"]}
        del project["analyses"]["close"]

    edited(raw, listed)
    work = open_session(raw)
    assert not work.problems() and work.results.ablation(("two", 1)).laser[0] > 110


def test_a_released_sheet_gives_its_windows_back(raw, tmp_path):
    with zipfile.ZipFile(EXAMPLE / "bundle.zip") as bundle:
        sheet = bundle.extract("analyses.csv", tmp_path)
    work = open_session(raw, fresh=True, sheet=sheet)
    assert_released_values(work)


def test_a_released_bundle_reproduces():
    outcome = ablatio("reproduce", EXAMPLE / "bundle.zip")
    assert outcome.code == 0 and "numbers agree" in outcome.out


def test_a_correction_is_named_only_for_the_numbers_that_it_bears_on(tmp_path, monkeypatch):
    with (
        zipfile.ZipFile(EXAMPLE / "bundle.zip") as old,
        zipfile.ZipFile(tmp_path / "b.zip", "w") as new,
    ):
        for name in old.namelist():
            lines = old.read(name).splitlines(keepends=True)
            if name == "results.csv":
                for n in (1, 3):  # the first glass's Al and Sr
                    cells = lines[n].split(b",")
                    lines[n] = b",".join([*cells[:6], b"1", *cells[7:]])
            new.writestr(name, b"".join(lines))
    strontium = corrections.Correction(2, "Sr is mended", lambda _r, _a, name, _c: name == "Sr88")
    monkeypatch.setattr(corrections, "CORRECTIONS", (*corrections.CORRECTIONS, strontium))
    outcome = reproduce(tmp_path / "b.zip")
    assert len(outcome.differences) == 2
    assert [remark for remark in outcome.remarks if "difference" in remark] == [
        "Corrected since, which bears on 1 difference: Sr is mended.",
        "No correction explains 1 difference.",
    ]


def test_short_names_do_not_take_over_the_calibration_of_accepted_results(tmp_path):
    short = [Spot(f"610_{number}", composition("NIST610")) for number in (1, 2, 3)]
    work = open_session(written(tmp_path, [standard(1), *short, standard(2)]), autosave=True)
    assert {a.material for a in work.results.standards} == {"NIST610"}
    work.accept([a.key for a in work.results.ablations])
    work.close()
    edited(tmp_path, lambda project: project.update(format=1, firings={}))
    work = open_session(tmp_path)
    assert [a.material for a in work.results.standards] == ["NIST612", "NIST612"]
    assert work.results.ablation(("610_2", 1)).role == "unknown"
    assert "NIST612 still calibrates" in work.alerts[0]
