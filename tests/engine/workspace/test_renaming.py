from dataclasses import replace

import pytest
from support import INSTRUMENT, SHELL, bracketed, written

from engine import open_session
from engine.simulation import Spot, simulate, write_analysis
from engine.workspace.live import Watcher

SPOTS = bracketed(Spot("a", SHELL), Spot("b", SHELL))
WINDOW = (30, 50)


def decided(folder, name="a", **flags):
    work = open_session(folder, autosave=True, **flags)
    work.change((name, 1), signal=WINDOW)
    return work


def files_with_window(work):
    return [a.trace.file for a in work.results.ablations if a.windows.signal == WINDOW]


def add_namesake(folder):
    written(folder / "day2", [Spot("a", SHELL)], seed=4)


def trade_names(folder):
    for old, new in ("ax", "ba", "xb"):
        (folder / f"day1/{old}.csv").rename(folder / f"day1/{new}.csv")


def rename_folder_beside_namesake(folder):
    add_namesake(folder)
    (folder / "day1").rename(folder / "monday")


def rename_file(folder):
    (folder / "day1/a.csv").rename(folder / "day1/c.csv")


CHANGES = pytest.mark.parametrize(
    ("change", "file"),
    [
        (add_namesake, "day1/a.csv"),
        (trade_names, "day1/b.csv"),
        (rename_folder_beside_namesake, "monday/a.csv"),
        (rename_file, "day1/c.csv"),
    ],
)


@CHANGES
def test_decisions_stay_with_their_data_on_reopening(tmp_path, change, file):
    written(tmp_path / "day1", SPOTS)
    decided(tmp_path).close()
    change(tmp_path)
    work = open_session(tmp_path, autosave=True)
    assert files_with_window(work) == [file] and "follow" in work.alerts[0]
    work.close()
    assert files_with_window(open_session(tmp_path)) == [file]


@CHANGES
def test_and_in_live_mode_with_their_steps_of_undo(tmp_path, change, file):
    written(tmp_path / "day1", SPOTS)
    work = decided(tmp_path)
    work.set(drift="off")
    watcher = Watcher(work, clock=lambda: 0)
    change(tmp_path)
    watcher.take_in(watcher.look())  # what has just been written is still held back
    watcher.take_in(watcher.look(last=True))
    assert files_with_window(work) == [file]
    assert work.undo() == "set drift" and files_with_window(work) == [file]
    work.close()


def test_a_renamed_long_file_keeps_its_names(tmp_path):
    folder = written(tmp_path / "s", [replace(s, name="run", same_file=True) for s in SPOTS])
    (names := tmp_path / "names.txt").write_text("\n".join(spot.name for spot in SPOTS))
    open_session(folder, autosave=True, names=names).close()
    (folder / "run.csv").rename(folder / "monday.csv")
    labels = [a.label for a in open_session(folder).results.ablations]
    assert labels == [spot.name for spot in SPOTS]


def test_a_renamed_file_stays_in_its_subset(tmp_path):
    rule = {"keep": "Sr88 < 1200", "subset": "s"}
    written(tmp_path / "day1", SPOTS)
    decided(tmp_path, is_value=SHELL["Ca"], subsets={"s": ["a"]}, keep=[rule]).close()
    rename_file(tmp_path)
    assert 0.2 < open_session(tmp_path).results["c", 1].keep.mean() < 0.8


@pytest.fixture
def namesakes(tmp_path):
    """Named by their headers: fish, fish_2 and fish_3 are 3.csv, 4.csv and 5.csv."""
    spots = bracketed(*(Spot(f"fish{n}", SHELL) for n in range(3)))
    for number, analysis in enumerate(simulate(spots, INSTRUMENT), 1):
        name = "fish" if "fish" in analysis.name else analysis.name
        write_analysis(replace(analysis, name=name), tmp_path / f"{number}.csv", "agilent")
    return tmp_path


@pytest.mark.parametrize(("name", "file"), [("fish", "3.csv"), ("fish_3", "5.csv")])
def test_setting_namesakes_aside_passes_no_decision_to_another(namesakes, name, file):
    work = decided(namesakes, name)
    for aside in (["3.csv"], ["3.csv", "5.csv"], ["5.csv"], ["4.csv"], []):
        work.set(set_aside=aside)
        assert files_with_window(work) == ([] if file in aside else [file])
    work.close()
    by_flag = open_session(namesakes, set_aside=["4.csv"])
    assert files_with_window(by_flag) == [file]


def test_a_deleted_namesake_is_warned_of(namesakes):
    decided(namesakes, "fish_3").close()
    (namesakes / "3.csv").unlink()
    assert "wrong decisions" in open_session(namesakes).alerts[0]
