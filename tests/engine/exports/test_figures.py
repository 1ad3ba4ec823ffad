"""Charts on paper."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from engine.exports.figures import draw
from engine.views.shapes import Chart, Series


@pytest.mark.parametrize("top", [4, 8, 60, 300])
def test_a_log_axis_has_the_two_numbers_that_it_takes_to_read_it(top):
    axes = Figure().add_subplot()
    draw(axes, Chart("", "", "", [Series("", np.arange(2.0), np.array([1.5, top]))], log=True), ())
    low, high = axes.get_ylim()
    assert sum(low <= tick <= high for tick in axes.get_yticks()) >= 2
