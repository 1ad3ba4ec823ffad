"""The real process, in a pseudo-terminal."""

import os
import re
import signal
import sys
from pathlib import Path

import pytest

from engine import open_session

termios, resource = pytest.importorskip("termios"), pytest.importorskip("resource")

from benchmarks.kills import KEY, kills, map_kills, study_kills  # noqa: E402
from benchmarks.terminal import ABLATIO, Terminal  # noqa: E402

FAULTY = "from engine import edits; edits.pick_again = None; from tui.cli import main; main()"
TYPED = (29.6, 49.6)  # the sweeps nearest to 30 and 50 s


def edit(terminal):
    terminal.until("analytes")
    terminal.send("4t30-50\r")
    terminal.until("by hand")


def saved_signal(path):
    return open_session(path).results.ablation(KEY).windows.signal


def ended_sanely(terminal):
    terminal.until("\x1b[?1049l")
    terminal.process.wait(20)
    terminal.quiet(0.1)
    modes = termios.tcgetattr(terminal.device)[3]
    return modes & termios.ECHO and modes & termios.ICANON and b"Traceback" not in terminal.output


def test_kills_lose_no_change_and_mix_no_export(tmp_path):
    outcomes = kills(tmp_path, 5, seed=1)
    assert (outcomes["kept"], outcomes["whole"]) == (5, 5)


@pytest.mark.parametrize(("kill", "rounds"), [(study_kills, 2), (map_kills, 2)])
def test_a_killed_study_or_map_mixes_no_folder_and_loses_nothing(tmp_path, kill, rounds):
    outcomes = kill(tmp_path, rounds, seed=1)
    assert (outcomes["kept"], outcomes["whole"]) == (rounds, rounds)


@pytest.mark.parametrize("name", ["SIGHUP", "SIGTERM"])
def test_a_signal_loses_nothing_and_leaves_the_terminal_sane(otoliths, name):
    with Terminal([*ABLATIO, str(otoliths)]) as terminal:
        edit(terminal)
        terminal.process.send_signal(getattr(signal, name))
        assert ended_sanely(terminal)
    assert saved_signal(otoliths) == TYPED


def test_a_lost_connection_ends_the_process_and_loses_nothing(otoliths):
    with Terminal([*ABLATIO, str(otoliths)]) as terminal:
        edit(terminal)
        os.close(terminal.fd)
        terminal.process.send_signal(signal.SIGHUP)
        terminal.process.wait(20)
    assert saved_signal(otoliths) == TYPED


def test_a_fault_of_ours_saves_the_work_and_says_where_its_log_is(otoliths):
    with Terminal([sys.executable, "-c", FAULTY, str(otoliths)]) as terminal:
        edit(terminal)
        terminal.send("a")
        assert ended_sanely(terminal)
    log = re.search(r"with the log (\S+)", terminal.output.decode())[1]
    assert "TypeError" in Path(log).read_text() and saved_signal(otoliths) == TYPED


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="only Linux limits another process")
def test_a_full_disk_is_told_and_saving_goes_on_when_there_is_room(otoliths):
    with Terminal([*ABLATIO, str(otoliths)]) as terminal:
        terminal.until("analytes")
        resource.prlimit(terminal.process.pid, resource.RLIMIT_FSIZE, (200, resource.RLIM_INFINITY))
        terminal.send("4t30-50\r")
        terminal.until("not saved")
        terminal.send("e\r")
        terminal.until("could not be written")
        resource.prlimit(terminal.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        terminal.send("q")
        assert ended_sanely(terminal)
    assert saved_signal(otoliths) == TYPED and not (otoliths / "Results").exists()


def test_a_share_that_vanishes_lets_the_user_save_elsewhere(otoliths, tmp_path):
    with Terminal([*ABLATIO, str(otoliths)]) as terminal:
        terminal.until("analytes")
        gone = otoliths.rename(tmp_path / "gone")
        terminal.send("4t30-50\r")
        terminal.until("not saved")
        terminal.send(f"q\r{tmp_path / 'rescue'}\r")
        terminal.until("now saved")
    gone.rename(otoliths)
    assert saved_signal(tmp_path / "rescue/ablatio.json") == TYPED


def test_a_second_person_is_told_who_holds_it_but_a_dead_holder_is_no_obstacle(otoliths):
    with Terminal([*ABLATIO, str(otoliths)]) as first:
        edit(first)
        with Terminal([*ABLATIO, str(otoliths)], (200, 24)) as second:
            second.until(f"(process {first.process.pid})")
    work = open_session(otoliths, autosave=True)
    assert work.save_state == "saved"
    work.close()
