"""Every awkward kind of session, at fast, usual and slow sweeps."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import value

from benchmarks.finding import CHANNELS, KINDS, SHELL, SWEEPS, ZIRCON, misses, session_of
from engine import open_session
from engine.arrays import overlap
from engine.simulation import START, Instrument, Shot, composition, simulate_shots, write_analysis
from engine.workspace.workspace import in_memory

GLASS = composition("NIST612")
at_any_pace = pytest.mark.parametrize("sweep", [0.05, 0.5, 6.0])


def trace(name, seconds, shots, sweep, minute=0):
    instrument = Instrument(CHANNELS, sweep, sweep / 10, rise=0.2, washout=0.3)
    analysis = simulate_shots(name, seconds, shots, instrument, np.random.default_rng(minute))
    return replace(analysis, acquired=START + timedelta(minutes=minute))


def shell_beside_glass(sweep, *analyses):
    glasses = [trace(f"NIST612_{n}", 150, [Shot(45, 125, GLASS)], sweep, 90 * n) for n in (0, 1)]
    work = in_memory([glasses[0], *analyses, glasses[1]])
    work.set(internal_standard="Ca43", is_value=SHELL["Ca"])
    return work


@at_any_pace
@pytest.mark.parametrize("kind", KINDS)
def test_the_ablations_are_found(kind, sweep):
    assert misses(kind, sweep, seed=0) == []


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.sampled_from(list(KINDS)), st.sampled_from(SWEEPS[1:]), st.integers(0, 999))
def test_no_blank_reaches_into_a_firing(kind, sweep, seed):
    work, truths = session_of(kind, sweep, seed)
    for ablation in work.results.ablations:
        blank = ablation.blank
        assert all(overlap(blank.span, shot) <= sweep for shot in truths[blank.trace.name])


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.sampled_from(list(KINDS)), st.integers(0, 999), st.sampled_from([1 / 64, 1024]))
def test_the_unit_of_the_signal_changes_nothing(kind, seed, factor):
    work = session_of(kind, 0.5, seed)[0]
    scaled = in_memory([replace(a, intensity=a.intensity * factor) for a in work.session.analyses])
    assert [a.laser for a in scaled.results.ablations] == [a.laser for a in work.results.ablations]


@at_any_pace
@pytest.mark.parametrize(
    ("seconds", "shot", "with_blank_file", "place"),
    [
        (150, (25, 110), False, "before"),
        (150, (0, 90), False, "after"),
        (90, (0, 90), True, "file"),
        (90, (0, 90), False, "neighbour"),
    ],
)
def test_a_blank_comes_from_the_best_place_there_is(sweep, seconds, shot, with_blank_file, place):
    analyses = [trace("shell", seconds, [Shot(*shot, SHELL)], sweep, 20)]
    if with_blank_file:
        analyses.append(trace("Blk01", 90, [], sweep, 60))
    work = shell_beside_glass(sweep, *analyses)
    assert work.results.ablation(("shell", 1)).blank.place == place
    assert value(work, "shell", "Ba138") == pytest.approx(8, rel=0.05)
    is_flagged = "borrowed-blank" in work.results["shell", 1].all_flags[0]
    assert is_flagged == (place != "before")
    assert len(work.results.ablations) == 3


def test_one_analyte_can_decide_where_the_laser_fired():
    shots = [Shot(20, 60, SHELL), Shot(90, 130, ZIRCON)]
    work = shell_beside_glass(0.5, trace("mixed", 150, shots, 0.5, 20))
    assert len(work.results.samples["mixed"]) == 2
    work.set(split_on="Ca43")
    assert len(work.results.samples["mixed"]) == 1


@at_any_pace
def test_a_log_decides_what_is_an_ablation_and_what_is_blank(tmp_path, sweep):
    dirt = SHELL | {"Ba": 800}
    logged = [
        ("NIST612", Shot(60, 160, GLASS)),
        ("resin", Shot(240, 340, {})),
        ("shell clean", Shot(400, 415, dirt)),
        ("shell", Shot(490, 590, SHELL)),
        ("NIST612", Shot(760, 860, GLASS)),
    ]
    burst = Shot(660, 685, dirt)
    shots = [*(shot for _, shot in logged), burst]
    write_analysis(trace("run", 900, shots, sweep), tmp_path / "run.csv")
    lines = ["Timestamp, Sequence Number, Comment, Laser State"]
    for number, (name, shot) in enumerate(logged, 1):
        on, off = (START + timedelta(seconds=time) for time in (shot.start, shot.end))
        lines += [f"{on},{number},{name},On", f"{off},,,Off"]
    (tmp_path / "log.csv").write_text("\n".join(lines) + "\n")

    work = open_session(tmp_path, internal_standard="Ca43", is_value=SHELL["Ca"])

    ablations = work.results.ablations
    assert [a.analysis for a in ablations] == ["NIST612", "resin", "shell", "NIST612"]
    assert all(overlap(a.blank.span, (s.start, s.end)) <= 0 for a in ablations for s in shots)
    assert value(work, "shell", "Ba138") == pytest.approx(8, rel=0.05)
    assert "lacks 1 burst" in " ".join(work.notes())
