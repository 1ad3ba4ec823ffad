import errno
import os
import shutil
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from support import INSTRUMENT, SHELL, ablatio, bracketed, rows, standard, using, written

from engine import AblatioError, edits, open_session, views
from engine.simulation import Channel, Spot, composition, simulate
from engine.workspace.live import Watcher
from engine.workspace.workspace import in_memory

SPOTS = bracketed(Spot("a", SHELL), Spot("b", SHELL))


class Watching:
    def __init__(self, path, **flags):
        self.now, self.work = 0, open_session(path, **flags)
        self.watcher = Watcher(self.work, lambda: self.now)

    def wait(self, seconds):
        for _ in range(seconds):
            self.now += 1
            if session := self.watcher.look():
                self.watcher.take_in(session)
        return [ablation.analysis for ablation in self.work.results.ablations]


def test_half_written_files_wait_edits_stay_and_the_end_equals_reduce(tmp_path):
    source, folder = written(tmp_path / "source", SPOTS), tmp_path / "live"
    folder.mkdir()
    (sheet := tmp_path / "sheet.csv").write_text("analysis,is_value\na,400000\nb,200000\n")
    live = Watching(folder, sheet=sheet)
    for done, spot in enumerate(SPOTS):
        data = (source / f"{spot.name}.csv").read_bytes()
        for part in (
            data[:40],
            data[: len(data) // 2],
            data[: data.index(b"\n", len(data) // 2) + 1],
        ):
            (folder / f"{spot.name}.csv").write_bytes(part)
            assert len(live.wait(5)) == done and not live.work.session.problems
        (folder / f"{spot.name}.csv").write_bytes(data)
        assert live.wait(4)[-1] == spot.name
        if spot.name == "a":
            live.work.change(("a", 1), signal=(30, 50))
    finished = open_session(folder, sheet=sheet)
    finished.change(("a", 1), signal=(30, 50))
    assert live.work.frame().equals(finished.frame())


def test_a_growing_long_file_gives_each_ablation_once_it_is_over(tmp_path):
    spots = [replace(spot, name="run", same_file=True) for spot in SPOTS]
    data = (written(tmp_path / "source", spots) / "run.csv").read_bytes()
    (names := tmp_path / "names.txt").write_text("\n".join(spot.name for spot in SPOTS))
    (run := tmp_path / "run.csv").write_bytes(data[: len(data) // 4])
    live = Watching(run, names=names)
    for sixths in (1.5, 2.5, 4.5):
        run.write_bytes(data[: int(len(data) * sixths / 6)])
        assert live.wait(1) == [spot.name for spot in SPOTS[: int(sixths)]]
    run.write_bytes(data)
    live.wait(4)
    assert live.work.frame().equals(open_session(run, names=names).frame())


@pytest.mark.parametrize(
    ("last", "said"),
    [
        (standard(9, efficiency=0.5), "Sensitivity has fallen to 5"),
        (Spot("NIST610_1", composition("NIST610") | {"Sr": 700}), "NIST610_1 is off: Sr88 by +3"),
        (Spot("dirty", SHELL), "Mn55 blank has risen"),
    ],
)
def test_alarms(last, said):
    analyses = simulate([*SPOTS, last], INSTRUMENT)
    analyses[-1].intensity[:, 3] += 6000 * (last.name == "dirty")
    assert not views.alarms(in_memory(analyses[:-1]).results)
    assert said in " ".join(views.alarms(in_memory(analyses).results))


async def test_the_app_takes_files_in_and_leaves_the_user_in_place(tmp_path):
    source, folder = written(tmp_path / "source", SPOTS), tmp_path / "live"
    shutil.copytree(source, folder, ignore=shutil.ignore_patterns("NIST612_4*"))
    async with using(folder) as user:
        await user.press("4 j l W")
        shutil.copy(source / "NIST612_4.csv", folder)
        await user.app.live.poll(last=True)
        await user.settle()
        assert "Live" in user.screen and "Standards 0/4" in user.screen
        assert user.app.page.item.label == "b" and user.app.page.item.by_hand


def test_watching_without_a_terminal_ends_with_an_export(tmp_path):
    assert (
        ablatio("watch", written(tmp_path, SPOTS), "--idle", 0.1, "--export", "summary").code == 0
    )
    assert len(rows(tmp_path / "Results/analyses.csv")) == len(SPOTS)


def test_an_ablation_that_grows_is_no_longer_accepted(tmp_path):
    path = written(tmp_path, SPOTS) / "a.csv"
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(lines[:100]))
    live = Watching(tmp_path)
    live.work.accept([("a", 1), ("b", 1)])
    path.write_text("".join(lines))
    live.watcher.take_in(live.watcher.look(last=True))
    assert [a.accepted for a in live.work.results.unknowns_and_checks] == [False, True]
    assert "a grew" in live.watcher.news[0]


def test_a_filter_given_before_any_file_counts_in_the_unit_that_the_sheet_brings(tmp_path):
    (folder := tmp_path / "live").mkdir()
    (sheet := tmp_path / "sheet.csv").write_text("analysis,is_value\na,400000\nb,400000\n")
    live = Watching(folder, sheet=sheet, keep="Sr88 < 1200")
    written(folder, SPOTS)
    live.wait(10)
    assert 0.2 < live.work.results["b", 1].keep.mean() < 0.8


@pytest.mark.parametrize("held", ["a.csv", "later"])
def test_what_the_system_refuses_is_named_and_tried_again(tmp_path, monkeypatch, held):
    folder = written(tmp_path / "live", SPOTS)
    (folder / "later").mkdir()
    (folder / "b.csv").rename(folder / "later/b.csv")

    def refusing(real):
        def call(path):
            if Path(path) == folder / held:
                raise PermissionError(13, "Permission denied", str(path))
            return real(path)

        return call

    with monkeypatch.context() as patch:
        patch.setattr(Path, "read_bytes", refusing(Path.read_bytes))
        patch.setattr(os, "scandir", refusing(os.scandir))
        live = Watching(folder)
        assert len(live.wait(130)) == len(SPOTS) - 1
        assert held in live.work.unread()[0] and "Permission denied" in live.work.unread()[0]
    assert len(live.wait(5)) == len(SPOTS) and not live.work.unread()


def test_undo_and_redo_leave_alone_what_the_sheet_has_brought_since(tmp_path):
    source, folder = written(tmp_path / "source", SPOTS), tmp_path / "live"
    shutil.copytree(source, folder, ignore=shutil.ignore_patterns("b.csv"))
    (sheet := tmp_path / "sheet.csv").write_text("analysis,is_value\na,400000\nb,200000\n")
    live = Watching(folder, sheet=sheet)
    live.work.change(("a", 1), signal=(30, 50))
    live.work.set(drift="off")
    live.work.undo()
    shutil.copy(source / "b.csv", folder)
    live.wait(5)
    for step in (live.work.redo, live.work.undo, live.work.undo):
        assert step()
        assert live.work.results.ablation(("b", 1)).given_content[0] == 200000


class GrowingRun:
    """A long file and its log, each written as far as so many spots."""

    def __init__(self, tmp_path, spots=SPOTS, instrument=INSTRUMENT):
        self.spots = spots
        in_one = [replace(spot, name="run", same_file=True) for spot in spots]
        source = written(tmp_path / "source", in_one, instrument)
        self.lines = (source / "run.csv").read_bytes().splitlines(keepends=True)
        self.firings = [a.laser for a in open_session(source).results.ablations]
        self.folder = tmp_path / "live"
        self.folder.mkdir()

    def grow(self, count, with_log=True):
        lines = self.lines[: len(self.lines) * count // len(self.spots)]
        (self.folder / "run.csv").write_bytes(b"".join(lines))
        log = ["Timestamp,Sequence Number,SubPoint Number,Comment,Laser State"]
        for number, (spot, firing) in enumerate(
            zip(self.spots[:count], self.firings, strict=False), 1
        ):
            on, off = (datetime(2024, 5, 20, 9) + timedelta(seconds=time) for time in firing)
            log += [f"{on:%Y-%m-%d %H:%M:%S.%f},{number},1,{spot.name},On"]
            log += [f"{off:%Y-%m-%d %H:%M:%S.%f},,,,Off"]
        if with_log:
            (self.folder / "log.csv").write_text("\n".join(log) + "\n")
            os.utime(self.folder / "log.csv", (count, count))


def test_a_reopened_session_goes_on_following_its_log(tmp_path):
    run = GrowingRun(tmp_path)
    run.grow(4)
    open_session(run.folder, autosave=True).close()
    run.grow(5)
    live = Watching(run.folder)
    assert "log.csv has grown" in live.work.alerts[-1]
    run.grow(6)
    assert live.wait(130) == [spot.name for spot in SPOTS]


@pytest.mark.parametrize("with_log", [True, False])
def test_an_ablation_stays_dropped_and_later_ones_still_come_in(tmp_path, with_log):
    run = GrowingRun(tmp_path)
    run.grow(4, with_log)
    live = Watching(run.folder)
    edits.drop_cut(live.work, "run", 2)
    run.grow(6, with_log)
    live.wait(130)
    starts = [a.laser[0] for a in live.work.results.ablations]
    assert starts == pytest.approx([run.firings[n][0] for n in (0, 1, 3, 4, 5)], abs=2)
    live.work.undo()
    assert len(live.work.results.ablations) == len(SPOTS)


def test_windows_survive_a_log_that_grows_and_so_fits_a_little_differently(tmp_path):
    run = GrowingRun(tmp_path)
    run.firings[4:] = [(start + 1, end + 1) for start, end in run.firings[4:]]
    run.grow(4)
    live = Watching(run.folder)
    live.work.accept(("a", 1))
    seen = live.work.results.ablation(("a", 1))
    run.grow(6)
    live.wait(130)
    now = live.work.results.ablation(("a", 1))
    assert now.laser != seen.laser and now.accepted and now.windows == seen.windows


def test_what_is_left_out_stays_so_when_an_earlier_ablation_is_dropped(tmp_path):
    run = GrowingRun(tmp_path)
    run.grow(6, with_log=False)
    work = open_session(run.folder)
    work.change(("run", 4), left_out=True)
    edits.drop_cut(work, "run", 1)
    assert [a.laser for a in work.results.ablations if a.choice.left_out] == [run.firings[3]]


def test_a_longer_log_is_used_though_its_samples_need_another_internal_standard(tmp_path):
    quartz = Spot("quartz", {"Si": 467_000, "Al": 50})
    instrument = replace(INSTRUMENT, channels=(*INSTRUMENT.channels, Channel("Si29", 20, 9000)))
    run = GrowingRun(tmp_path, [*SPOTS[:4], quartz, replace(SPOTS[3], name="a")], instrument)
    run.grow(4)
    work = open_session(run.folder)
    work.accept(("a", 1))
    work.keep_saved()
    work.close()
    run.grow(6)
    work = open_session(run.folder, log=run.folder / "log.csv")
    assert work.results.ablation(("quartz", 1)).internal_standard == "Si29"


def test_watching_outlasts_a_share_that_fails(tmp_path, monkeypatch):
    live = Watching(written(tmp_path, SPOTS[:4]))

    def failing(*_, **__):
        raise OSError(errno.EIO, "Input/output error")

    with monkeypatch.context() as patch, pytest.raises(AblatioError, match="cannot be reached"):
        patch.setattr(Path, "stat", failing)
        live.wait(1)
    written(tmp_path, SPOTS)
    assert len(live.wait(5)) == len(SPOTS)
