import numpy as np
import pytest
from pytest import approx

from engine.signals.session_blank import session_blank


def stretch(middle, level, sweeps=3):
    return middle + np.linspace(-1, 1, sweeps), np.full((sweeps, 1), float(level))


def test_a_sweep_half_the_width_away_has_half_the_weight():
    curve = session_blank([stretch(0, 10), stretch(300, 40, 5), stretch(600, 70)], 600, None, False)
    weights = [3, 5 / 2, 3 / 16]
    assert curve.at(0)[0] == approx(np.average([10, 40, 70], weights=weights))


@pytest.mark.parametrize(("order", "level"), [(0, 11), (1, 12.5), (2, 12.25), (3, 12.25)])
def test_interpolation_of_a_parabola_is_held_beyond_its_ends(order, level):
    curve = session_blank([stretch(100 * n, 10 + n**2) for n in range(5)], 600, order, False)
    assert [curve.at(time)[0] for time in (-50, 150, 900)] == approx([10, level, 26])
