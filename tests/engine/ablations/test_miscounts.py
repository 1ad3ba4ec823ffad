"""Sessions whose ablations are easy to miscount: the count is right, or the doubt is said."""

import re
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import numpy as np
import pytest

from benchmarks.finding import CHANNELS, SHELL, ZIRCON, session_of
from engine import open_session
from engine.simulation import (
    START,
    Channel,
    Instrument,
    Shot,
    composition,
    simulate_shots,
    write_analysis,
)
from engine.workspace.workspace import in_memory

GLASS = composition("NIST610")
at_any_pace = pytest.mark.parametrize("sweep", [0.1, 1.0, 4.0])


def trace(name, shots, sweep, minute=0, channels=CHANNELS):
    instrument = Instrument(channels, sweep, sweep / 10, rise=0.2, washout=0.3)
    random = np.random.default_rng(minute)
    analysis = simulate_shots(name, shots[-1].end + 40, shots, instrument, random)
    return replace(analysis, acquired=START + timedelta(minutes=minute))


def in_a_row(contents, seconds=60, gap=60):
    starts = 40 + (seconds + gap) * np.arange(len(contents))
    return [Shot(start, start + seconds, ppm) for start, ppm in zip(starts, contents, strict=True)]


def weakened(ppm, share):
    return {element: share * amount for element, amount in ppm.items()}


def counts(work):
    return [len(survey.cuts) for survey in work.results.surveys.values()]


@at_any_pace
def test_a_puff_before_a_spot_does_not_join_it_to_the_last(sweep):
    spots = in_a_row([SHELL] * 5)
    spots[1] = replace(spots[1], end=spots[1].start + 30)
    start = spots[2].start
    puff = [
        Shot(start - 28, start - 16, weakened(SHELL, 0.004)),
        Shot(start - 16, start, weakened(SHELL, 0.0006)),
    ]
    assert counts(in_memory([trace("run", puff + spots, sweep)])) == [5]


def faint_run(sweep, seconds=60, memory=0):
    """Four faint spots among glasses. `memory` is in counts a sweep, from the first glass on."""
    count = 10 / sweep  # in cps; the counts are the same at any pace
    channels = (Channel("Sr88", 8 * count, count / 2), Channel("U238", 200 * count, count / 2))
    shots = in_a_row([GLASS, GLASS, *[{"Sr": 10.0}] * 4, GLASS], gap=40)
    shots[2:6] = [replace(shot, end=shot.start + seconds) for shot in shots[2:6]]
    run = trace("run", shots, sweep, 0, channels)
    run.intensity[run.time > shots[0].start, 1] += memory * count
    return in_memory([run])


@pytest.mark.parametrize(("sweep", "memory"), [(0.1, 0), (1.0, 0), (4.0, 0), (0.1, 9), (1.0, 9)])
def test_faint_spots_beside_a_rich_glass_are_ablations(sweep, memory):
    assert counts(faint_run(sweep, memory=memory)) == [7]


@at_any_pace
def test_a_blank_that_swells_between_spots_is_no_ablation(sweep):
    run = trace("run", in_a_row([GLASS] * 3, gap=200), sweep)
    swell = np.exp(-(((run.time - 200) / 30) ** 2))
    intensity = run.intensity + np.outer(np.round(15 * swell), [100, 0, 0, 0, 0, 0, 0])
    assert counts(in_memory([replace(run, intensity=intensity)])) == [3]


@pytest.mark.parametrize("sweep", [1.0, 4.0])
def test_one_dead_sweep_divides_no_spot_in_a_run_of_long_pauses(sweep):
    shots, start = [], 40
    for seconds in (60, 140, 60, 100, 60, 180, 60, 220):
        shots.append(Shot(start, start + seconds, SHELL))
        start += seconds + 60
    run = trace("run", shots, sweep)
    run.intensity[run.time.searchsorted(shots[2].start + 30)] /= 100
    assert counts(in_memory([run])) == [8]


def shells_in_a_row(sweep, left):
    """Five files of three shells. The last pause keeps the share `left` of its sweep's signal."""
    files = []
    for n in range(5):
        ends = np.cumsum([10, 20 + 3 * n, 34 - 4 * n, 15 + 7 * n])
        run = trace(f"shell_{n}", [Shot(ends[0] * sweep, ends[-1] * sweep, SHELL, 0)], sweep, n)
        run.intensity[ends[1]] *= 0.02
        run.intensity[ends[2]] *= left if n == 4 else 0.02
        files.append(run)
    return in_memory(files)


@pytest.mark.parametrize("sweep", [2.0, 4.0])
def test_where_pauses_last_one_sweep_a_shallower_one_divides_too(sweep):
    assert counts(shells_in_a_row(sweep, left=0.15)) == [3] * 5


def said(work):
    return " ".join(work.notes())


@pytest.mark.parametrize("sweep", [2.0, 4.0])
def test_a_pause_too_shallow_to_divide_is_named(sweep):
    work = shells_in_a_row(sweep, left=0.3)
    assert counts(work) == [3, 3, 3, 3, 2]
    assert f"may be merged: in 1 place (shell_4 at {61 * sweep:.0f} s)" in said(work)
    assert said(work).count("as brief as a sweep") == 1


@at_any_pace
def test_faint_signals_too_short_to_count_are_named(sweep):
    work = faint_run(sweep, seconds=16)
    assert counts(work) == [3]
    assert "may be missing: in 4 places (run at 24" in said(work)


@pytest.mark.parametrize("sweep", [0.05, 0.5, 6.0])
@pytest.mark.parametrize("kind", ["plain", "mixed run", "inclusions", "dead stretch", "decay"])
def test_a_clear_count_raises_no_doubt(kind, sweep):
    assert "Spots may be" not in said(session_of(kind, sweep, seed=0)[0])


def test_a_list_of_names_that_fits_settles_the_count(tmp_path):
    write_analysis(faint_run(1.0, seconds=16).session.analyses[0], tmp_path / "run.csv")
    assert "may be missing" in said(open_session(tmp_path / "run.csv"))
    (tmp_path / "names.txt").write_text("a\nb\nc\n")
    work = open_session(tmp_path / "run.csv", names=tmp_path / "names.txt")
    assert "may be missing" not in said(work)


@pytest.mark.parametrize("sweep", [0.1, 0.5])
@pytest.mark.parametrize(("seconds", "dirty_files"), [(3, 2), (10, 0)])
def test_one_pass_at_the_start_of_each_file_is_no_ablation(sweep, seconds, dirty_files):
    dirt = SHELL | {"Mg": 30_000, "Si": 200_000, "Zr": 50, "Ba": 900, "U": 2}
    files = []
    for n in range(6):
        cleaning = Shot(10, 10 + seconds, dirt if n < dirty_files else SHELL)
        files.append(trace(f"shell_{n}", [cleaning, *in_a_row([SHELL] * 4, gap=20)], sweep, n))
    assert counts(in_memory(files)) == [4] * 6


@pytest.mark.parametrize("sweep", [0.1, 0.5])
def test_a_glass_at_the_start_of_each_file_of_transects_is_an_ablation(sweep):
    shots = [Shot(20, 50, GLASS), *(Shot(start, start + 200, SHELL) for start in (80, 310, 540))]
    assert counts(in_memory([trace(f"shell_{n}", shots, sweep, n) for n in range(4)])) == [4] * 4


@pytest.mark.parametrize("sweep", [0.1, 1.0])
def test_a_host_between_inclusions_is_not_taken_for_the_gas(sweep):
    """No file has a blank, and an inclusion raises one analyte far above the host."""
    files = [trace("NIST610", [Shot(0, 100, GLASS)], sweep)]
    for n in range(1, 6):
        shots = [Shot(0, 100, ZIRCON), *([Shot(10, 35, {"Sr": 200})] if n < 5 else [])]
        files.append(trace(f"zircon_{n}", shots, sweep, n))
    plateau = files[0].rows((12, 60))
    cut = [replace(f, time=f.time[plateau], intensity=f.intensity[plateau]) for f in files]
    work = in_memory(cut)
    assert counts(work) == [1] * 6
    assert all(ablation.blank is None for ablation in work.results.ablations)


@at_any_pace
def test_every_dip_of_a_merged_run_is_named(sweep):
    """One scan over grains of unlike sizes, or spots without a pause: the signal cannot tell."""
    edges = [40, 120, 140, 300, 320, 380, 400, 520]
    shares = [1, 0.03, 0.1, 0.03, 0.1, 0.03, 1]
    shots = [
        Shot(start, end, weakened(SHELL, share), 0)
        for (start, end), share in zip(pairwise(edges), shares, strict=True)
    ]
    work = in_memory([trace("run", shots, sweep)])
    assert counts(work)[0] + int(re.search(r"merged: in (\d) place", said(work))[1]) == 4
