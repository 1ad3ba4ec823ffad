"""Habits of other laboratories: files of blank, trimmed files, a second method, other glasses."""

from dataclasses import replace

import numpy as np
import pytest

from engine import views
from engine.session import Analysis
from engine.simulation import Channel, Instrument, Spot, composition, simulate
from engine.workspace.workspace import in_memory
from tests.engine.ablations.test_recognition import REAL
from tests.support import CHANNELS, INSTRUMENT, SHELL, simulated, standard, value


def element_file(name, random, fired):
    """The Element writes no counts as a trace of noise around zero."""
    time = np.arange(300) * 0.07
    counts = np.tile([0.002, 0, 0, 1000.0], (len(time), 1))
    if fired:
        counts[:, :3] += np.outer(np.exp(-time / 40), [900, 2000, 6000])
    cps = random.poisson(counts) * 15.7
    cps[:, :3] += random.normal(0, 2.5e-4, (len(time), 3))
    return Analysis(name, ("Pb206", "Th232", "U238", "Hg202"), time, cps)


def test_files_of_wash_and_blank_are_no_ablations_and_choose_no_internal_standard():
    random = np.random.default_rng(0)
    names = [f"{kind}{n:02}" for n in range(12) for kind in ("Wash", "Blk", "grain")]
    work = in_memory([element_file(name, random, "grain" in name) for name in names])
    assert [a.analysis for a in work.results.ablations] == names[2::3]
    assert work.results.internal_standard == "U238"


def test_a_zone_in_one_trimmed_file_is_not_taken_for_the_sessions_blank():
    traces = simulate([Spot(f"shell{n}", SHELL) for n in range(5)], INSTRUMENT)
    rows = traces[0].rows((25, 55))
    traces = [replace(t, time=t.time[rows], intensity=t.intensity[rows].copy()) for t in traces]
    traces[0].intensity[:20] *= 6
    surveys = in_memory(traces).results.surveys
    assert [len(survey.cuts) for survey in surveys.values()] == [1] * 5


def test_a_second_method_without_calcium_is_calibrated_on_its_own_standards():
    basalt = composition("BCR-2G")
    spots = [standard(1), Spot("a", SHELL), Spot("b", SHELL), standard(2), Spot("rock", basalt)]
    traces = simulate(spots, Instrument((*CHANNELS, Channel("Si29", 5, 3000))))
    for number, trace in enumerate(traces):
        trace.intensity[:, trace.analytes.index("Ca43" if number > 2 else "Ba138")] = np.nan
    work = in_memory(traces)
    assert value(work, "rock", "Ba138") == pytest.approx(basalt["Ba"] / basalt["Si"], rel=0.05)
    assert value(work, "a", "Sr88") == pytest.approx(SHELL["Sr"] / SHELL["Ca"], rel=0.03)
    assert value(work, "NIST612_2", "Sr88") == pytest.approx(composition("NIST612")["Sr"], rel=0.05)


def test_a_basaltic_glass_is_not_proposed_as_a_soda_lime_one():
    doped = composition("NIST612") | {"Mg": 21_000}
    spots = [Spot("1", doped), Spot("2", SHELL), Spot("3", doped)]
    assert views.proposal(simulated(spots, REAL).results) is None


def test_bare_masses_give_net_counts_although_a_glass_is_named():
    traces = simulate([standard(1), Spot("a", SHELL)], INSTRUMENT)
    work = in_memory([replace(t, analytes=("24", "27", "43", "55", "88", "138")) for t in traces])
    assert work.results.in_counts and value(work, "a", "88") > 0
