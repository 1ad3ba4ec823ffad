from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from support import INSTRUMENT, SHELL, ablatio, using, value

from engine import edits, open_session
from engine.simulation import START, Spot, composition, simulate, write_analysis

NAMES = ["NIST612", "NIST612", *(f"shell {n}" for n in range(20)), "NIST612"]


@pytest.fixture
def run(tmp_path):
    spots = [
        Spot(
            "run",
            composition(name) if "NIST" in name else SHELL | {"Sr": 1000 + 50 * n},
            same_file=True,
        )
        for n, name in enumerate(NAMES)
    ]
    (trace,) = simulate(spots, replace(INSTRUMENT, sweep=1.0))
    trace.intensity[75 * 4 + 38 : 75 * 4 + 44] *= 0.02  # a dip within the fifth ablation
    write_analysis(trace, tmp_path / "run.csv")
    return tmp_path / "run.csv"


def listed(run, names):
    (path := run.with_name("names.txt")).write_text("# today\n" + "\n".join(names))
    return path


def order(work):
    return [ablation.analysis for ablation in work.results.ablations]


def test_a_list_names_the_ablations_and_a_dip_splits_none(run):
    work = open_session(run, names=listed(run, NAMES), is_value=400_000)
    assert order(work) == NAMES
    assert value(work, "shell 2", "Sr88") == pytest.approx(1200, rel=0.03)


def test_a_wildcard_takes_the_surplus(run):
    work = open_session(run, names=listed(run, [*NAMES[:2], "shell+", "NIST612"]), split_on="all")
    assert order(work) == [*NAMES[:2], *["shell"] * 20, "NIST612"]


def test_counts_that_differ_stop_the_reduction(run):
    outcome = ablatio("reduce", run, "--names", listed(run, NAMES[1:]))
    assert outcome.code == 1 and "22 names, but run has 23 ablations. Look at" in outcome.err


def logged(run, names, late=0, rate=1, shots=((20, 60),)):
    lines = ["Timestamp, Sequence Number, Comment, Laser State"]
    for n, name in enumerate(names):
        for shot in shots:
            on, off = (START + timedelta(seconds=late + rate * (75 * n + t)) for t in shot)
            lines += [f"{on},{len(lines)},{name},Off", f"{off},,,Off", f"{on},,,On"]
    (log := run.with_name("log.csv")).write_text("\n".join(lines) + "\n")
    return log


def test_a_cleaning_pulse_with_its_own_sequence_is_no_ablation(run):
    assert order(open_session(run, log=logged(run, NAMES, shots=((10, 11), (20, 60))))) == NAMES


def test_a_log_that_fits_in_several_places_stops_until_the_user_says_where(run):
    work = open_session(run, log=logged(run, ["before", *NAMES, "after"]))
    assert "several places" in str(work.problems()[0])
    work.set(log_start=-50)
    assert order(work) == NAMES and not work.problems()


def test_a_window_in_another_names_ablation_is_refused(run):
    (sheet := run.with_name("sheet.csv")).write_text(
        "analysis,signal_start,signal_end\nshell 1,550,580\n"
    )
    assert (
        "lies in an ablation of shell 5"
        in ablatio("reduce", run, "--names", listed(run, NAMES), "--sheet", sheet).err
    )


@pytest.mark.parametrize(("late", "rate"), [(0, 1), (-310, 1.004), (86_400, 0.997)])
def test_a_log_is_aligned_whatever_its_clock(run, late, rate):
    work = open_session(run, log=logged(run, NAMES, late, rate))
    assert order(work) == NAMES and not work.problems()
    starts = [ablation.laser[0] for ablation in work.results.ablations]
    assert starts == pytest.approx(20.5 + 75 * np.arange(23), abs=1.5)


def test_windows_stay_on_their_sweeps_when_names_move(run):
    work = open_session(run, names=listed(run, NAMES))
    work.change(("shell 5", 1), signal=(550, 580))
    edits.drop_cut(work, "run", 3)
    assert work.results.ablation(("shell 4", 1)).windows.signal == (550, 580)
    assert not work.results.ablation(("shell 5", 1)).by_hand


async def test_a_mismatch_is_mended_by_keys(run):
    async with using(run, names=listed(run, NAMES[:5] + NAMES[6:])) as user:
        await user.press("enter")
        assert "22 names" in user.screen
        await user.press("j j j j j x enter m d t")
        await user.type("best")
        assert order(user.work) == [*NAMES[:5], "best", *NAMES[7:]] and not user.work.problems()


def test_split_files_reduce_to_the_same_values(run, tmp_path):
    names = listed(run, NAMES)
    assert ablatio("split", run, "--names", names, "--out", tmp_path / "parts").code == 0
    whole, parts = open_session(run, names=names), open_session(tmp_path / "parts")
    assert len(parts.session.analyses) == 22
    assert value(parts, "shell 7", "Sr88") == pytest.approx(
        value(whole, "shell 7", "Sr88"), rel=0.005
    )
