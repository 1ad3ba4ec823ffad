import shutil
import time

import pytest
from msgspec.structs import replace
from support import SHELL, bracketed, written

from engine import open_session
from engine.project import autosave, history_file, store
from engine.simulation import Spot

KEY = ("fish", 1)


@pytest.fixture
def folder(tmp_path):
    return written(tmp_path / "day", bracketed(Spot("fish", SHELL)))


def edited(folder, **flags):
    work = open_session(folder, autosave=True, **flags)
    work.change(KEY, signal=(30, 50))
    work.set(internal_standard="Sr88", keep=["Al27 < 1"])
    work.accept(KEY)
    return work


def decisions(steps):
    return [(label, replace(project, files={})) for label, project in steps]


def reopened(folder, **flags):
    work = open_session(folder, autosave=True, **flags)
    work.close()
    return work


def test_undo_and_redo_go_on_after_closing_twice(folder):
    work = edited(folder, drift="off")
    work.undo()
    work.look(screen="samples")
    work.close()
    for _ in range(2):
        again = reopened(folder, drift="off")
        assert decisions(again.history.past) == decisions(work.history.past)
        assert decisions(again.history.future) == decisions(work.history.future)
    assert again.redo() == "accept" and again.results.ablation(KEY).accepted
    while again.undo():
        pass
    assert not again.project.analyses and again.results.internal_standard == "Ca43"


def test_a_hundred_steps_are_kept_small_and_outside_the_project(folder):
    work = open_session(folder, autosave=True)
    for step in range(130):
        work.change(KEY, signal=(30, 40 + step / 10))
    work.close()
    again = reopened(folder)
    assert decisions(again.history.past) == decisions(work.history.past[-100:])
    assert history_file.path_for(work.project_file).stat().st_size < 50_000
    assert b"change signal" not in work.project_file.read_bytes()


def test_a_kill_after_any_write_leaves_steps_that_fit_the_project(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(autosave, "BATCH", 1000)
    work, copies = edited(folder), []
    work.flush()

    def write_whole(path, data, real=store.write_whole):
        real(path, data)
        unlocked = shutil.ignore_patterns("*.lock")
        copies.append(shutil.copytree(folder, tmp_path / str(len(copies)), ignore=unlocked))

    with monkeypatch.context() as patch:
        patch.setattr(store, "write_whole", write_whole)
        work.set(drift="off")
        work.close()
    states = [(len(w.history.past), w.project.options.drift) for w in map(reopened, copies)]
    assert states == [(3, "auto"), (3, "auto"), (4, "off")]


@pytest.mark.parametrize("change", ["by hand", "flags", "raw data", "damage", "fresh", "version"])
def test_steps_of_another_project_are_dropped(folder, change, monkeypatch):
    work = edited(folder)
    work.close()
    file, steps = work.project_file, history_file.path_for(work.project_file)
    if change == "by hand":
        file.write_text(file.read_text().replace("Al27 < 1", "Al27 < 2"))
    if change == "raw data":
        (folder / "fish.csv").write_bytes((folder / "fish.csv").read_bytes() + b"\n")
    if change == "damage":
        steps.write_bytes(steps.read_bytes().replace(b'"options"', b'"potions"'))
    if change == "version":
        monkeypatch.setattr(history_file, "_version", lambda: b"later")
    flags = {"flags": {"drift": "off"}, "fresh": {"fresh": True}}.get(change, {})
    labels = [label for label, _ in reopened(folder, **flags).history.past]
    assert labels == (["apply the flags"] if change == "flags" else [])


def test_a_read_only_copy_has_nothing_to_undo(folder):
    work = edited(folder)
    work.flush()
    assert not reopened(folder).undo()
    work.close()


def test_any_failure_to_save_is_shown_and_tried_again_unasked(folder, monkeypatch):
    monkeypatch.setattr(autosave, "RETRY", 0.01)
    work = open_session(folder, autosave=True)

    def until(state):
        for _ in range(3000):
            if work.save_state == state:
                return True
            time.sleep(0.01)
        return False

    with monkeypatch.context() as patch:
        patch.setattr(store, "encode", lambda project: 1 / 0)
        work.change(KEY, signal=(30, 50))
        assert until("not saved: division by zero")
    assert until("saved")
    assert open_session(folder).results.ablation(KEY).windows.signal == (30, 50)
    work.close()


def test_a_session_whose_only_file_is_set_aside_is_still_saved_and_undone(glass):
    work = open_session(glass, autosave=True)
    work.set(set_aside=["session.csv"])
    work.close()
    work = open_session(glass, autosave=True)
    assert work.undo() == "set set_aside"
    work.close()
    assert open_session(glass).results.ablations
