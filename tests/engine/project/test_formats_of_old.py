"""Each folder in tests/projects was saved by a release, and must open whole for ever."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from engine import open_session
from engine.project import store
from engine.project.decisions import FORMAT

PROJECTS = Path(__file__).parents[2] / "projects"


def within(old, new):
    if isinstance(old, dict):
        return all(key in new and within(value, new[key]) for key, value in old.items())
    if isinstance(old, list):  # opening adds a unit to each filter
        return len(old) == len(new) and all(map(within, old, new))
    return old == new


@pytest.mark.parametrize("number", range(1, FORMAT + 1))
def test_a_saved_project_opens_whole_and_gives_its_results(number, tmp_path):
    folder = shutil.copytree(PROJECTS / f"format-{number}", tmp_path / "project")
    work = open_session(folder / "ablatio.json")
    assert not work.alerts and not work.problems()
    saved = json.loads((folder / "ablatio.json").read_text("utf-8")) | {"format": FORMAT}
    assert within(saved, json.loads(store.encode(work.snapshot(folder))))
    with (folder / "values.csv").open() as file:
        expected = [float(row["value"]) for row in csv.DictReader(file)]
    assert work.frame()["value"].tolist() == pytest.approx(expected, rel=1e-6)


def test_the_filters_of_a_released_project_still_act_on_checks(tmp_path):
    folder = shutil.copytree(PROJECTS / "format-1", tmp_path / "project")
    assert open_session(folder / "ablatio.json").project.options.filter_checks
