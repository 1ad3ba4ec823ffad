"""All error bars of a session are at the coverage that the display is set to."""

import numpy as np
import pytest
from support import SHELL, bracketed, simulated, standard

from engine.simulation import Spot
from engine.views.gallery import KINDS, Wish


def bars(work, kind):
    wish = Wish(work.results, work.results.ablations, ["Sr88"], ["Sr88"], "raw")
    series = [each for _, make in KINDS[kind](wish) for each in make().series]
    return np.concatenate([each.error for each in series if each.error is not None])


@pytest.mark.parametrize(
    ("kind", "blank"),
    [("drift", "mean"), ("blank", "mean"), ("blank", "weighted"), ("check", "mean")],
)
def test_bars_double_at_two_sigma(kind, blank):
    spots = bracketed(Spot("clam", SHELL), standard(1, "NIST610"))
    work = simulated(spots, standards=["NIST612"], blank=blank)
    once = bars(work, kind)
    work.set(coverage=2)
    assert once.any() and bars(work, kind) == pytest.approx(2 * once)
