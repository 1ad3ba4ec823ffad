from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import CHANNELS, INSTRUMENT, SHELL, bracketed, flag, simulated, standard, value

from engine import AblatioError, edits, open_session
from engine.results import averages
from engine.simulation import Spot

DRIFTING = replace(INSTRUMENT, channels=(*CHANNELS[:4], replace(CHANNELS[4], drift=0.3)))


@pytest.mark.parametrize("method", ["ablatio", "elementr", "lasertram", "latools"])
def test_each_method_recovers_the_truth(method):
    work = simulated(bracketed(Spot("shell", SHELL)), method=method, unit="ppm")
    for analyte in ("Mg24", "Mn55", "Sr88", "Ba138"):
        assert value(work, "shell", analyte) == pytest.approx(SHELL[analyte[:2]], rel=0.03)


def test_the_sample_session_holds_its_truth(otoliths):
    work = open_session(otoliths, is_value=388_000)
    mean = averages.spot_average(work.results, "Fish-1").mean
    found = dict(zip(work.results.analytes, mean, strict=True))
    assert (found["Sr88"], found["Ba138"]) == pytest.approx((2200, 4.5), rel=0.02)
    assert flag(work, "Fish-1_rep1", "Pb208") == "<LOD"
    assert averages.transect(work.results, "Fish-2").shifts == [0, -3, 2]


@pytest.mark.parametrize("model", ["auto", "linear", "bracket", "smooth"])
def test_drift_is_corrected(model):
    spots = [s for n in range(6) for s in (standard(n), Spot(f"s{n}", SHELL))] + [standard(6)]
    work = simulated(spots, DRIFTING, drift="off")
    assert value(work, "s0", "Sr88") < 1200 * 0.92
    work.set(drift=model)
    assert value(work, "s0", "Sr88") == pytest.approx(1200, rel=0.02)


@pytest.mark.parametrize(("count", "has_slope", "has_p"), [(1, 0, 0), (2, 1, 0), (3, 1, 1)])
def test_few_standards_give_only_what_they_can(count, has_slope, has_p):
    work = simulated([Spot("shell", SHELL), *map(standard, range(count))])
    line = work.results.calibration().lines[0]
    assert np.isfinite([line.slope, line.p]).tolist() == [has_slope, has_p]
    assert np.isnan(line.residual_tests).all()
    assert flag(work, "shell", "Sr88") == ("single-standard" if count == 1 else "")


def test_a_missing_standard_is_a_problem_and_gives_no_numbers():
    work = simulated([Spot("shell", SHELL)], standards=("NIST612",))
    assert "no standards" in str(work.problems()[0])
    assert flag(work, "shell", "Sr88") == "no-reference"


def test_a_trace_without_an_ablation_is_flagged_and_named():
    work = simulated(bracketed(Spot("missed", SHELL, efficiency=0)))
    assert flag(work, "missed", "Sr88") == "no-ablation"
    assert any("missed has no result" in note for note in work.notes())


@pytest.mark.parametrize(("span", "said"), [((50, 30), "reversed"), ((500, 600), "no sweeps")])
def test_a_useless_window_is_refused(span, said):
    work = simulated(bracketed(Spot("shell", SHELL)))
    before = work.project
    with pytest.raises(AblatioError, match=said):
        work.change(("shell", 1), signal=span)
    assert work.project is before


def test_moving_an_unknowns_window_recomputes_it_alone():
    work = simulated(bracketed(Spot("a", SHELL), Spot("b", SHELL)))
    a, b = work.results["a", 1], work.results["b", 1]
    work.change(("a", 1), signal=(30, 50))
    assert work.results["b", 1] is b
    assert work.results["a", 1].n[0] < a.n[0]


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(-60, 60)), max_size=8))
def test_windows_stay_usable_however_edges_move_and_undo_restores_them(moves):
    work = simulated([standard(1), Spot("shell", SHELL)])
    work.history.past.clear()
    first = work.project
    for edge, steps in moves:
        ablation = work.results.ablation(("shell", 1))
        edits.move_edge(work, ablation, list(edits.edges(ablation))[edge], steps, stride=True)
        windows = work.results.ablation(("shell", 1)).windows
        assert windows.signal[0] <= windows.signal[1] and windows.blank[0] <= windows.blank[1]
        assert not np.isinf(work.results["shell", 1].value).any()
    while work.undo():
        pass
    assert work.project == first
