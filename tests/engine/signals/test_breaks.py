import numpy as np
import pytest

from benchmarks.breaks import KINDS, simulate
from engine.signals.breaks import find_breaks


@pytest.mark.parametrize("sweep", [0.1, 1.0])
@pytest.mark.parametrize("name", [name for name in KINDS if "waves" not in name])
def test_each_step_is_one_break_and_nothing_else_is(name, sweep):
    times, values = simulate(KINDS[name], sweep, seed=100)
    assert list(times[find_breaks(times, values)]) == pytest.approx(KINDS[name].breaks, abs=4)


def test_a_wave_is_no_staircase():
    assert len(find_breaks(*simulate(KINDS["Two waves of 10%"], 0.1, seed=100))) <= 5


@pytest.mark.parametrize("values", [[], [1, 9], [np.nan] * 20, [0] * 20, [0.1] * 50])
def test_a_trace_with_nothing_to_tell_has_no_break(values):
    assert find_breaks(np.arange(len(values), dtype=float), np.array(values, float)) == []


def test_sensitivity_finds_a_fainter_step():
    times = np.arange(200.0)
    values = 10 + np.tile([1, -1], 100) + np.repeat([0, 0.55], 100)
    assert find_breaks(times, values) == []
    assert find_breaks(times, values, sensitivity=4) == pytest.approx([100], abs=2)
