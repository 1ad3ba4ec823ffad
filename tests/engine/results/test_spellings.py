"""An analyte in a list is honoured however it is spelled, and an element means all its isotopes."""

import numpy as np
import pytest
from support import CHANNELS, SHELL, bracketed, simulated

from engine.results import averages
from engine.review.signal_checks import matter
from engine.simulation import Channel, Instrument, Spot

MEANINGS = {"Sr88": {"Sr88"}, "88Sr": {"Sr88"}, "sr88": {"Sr88"}, "Sr": {"Sr86", "Sr88"}}
pytestmark = pytest.mark.parametrize("spelling", MEANINGS)


@pytest.fixture
def work():
    instrument = Instrument((Channel("Sr86", 250, 30), *CHANNELS))
    return simulated(bracketed(Spot("shell", SHELL)), instrument)


def named(work, mask):
    return set(np.array(work.results.analytes)[mask])


def test_left_out(work, spelling):
    work.change([("shell", 1), ("NIST612_1", 1)], left_out_analytes=[spelling])
    mean = averages.spot_average(work.results, "shell").mean
    assert named(work, np.isnan(mean)) == MEANINGS[spelling]
    assert named(work, work.results.calibration().counts == 3) == MEANINGS[spelling]


def test_replaced(work, spelling):
    work.change(("shell", 1), mode="transect", replaced=[(spelling, 41.6)])
    values = averages.transect(work.results, "shell").mean.values
    assert named(work, np.isnan(values).any(axis=0)) == MEANINGS[spelling]


def test_spared(work, spelling):
    work.set(keep=[{"keep": "percentile(Al27) < 50", "spares": [spelling]}])
    assert named(work, work.results["shell", 1].keep.all(axis=0)) == MEANINGS[spelling]


def test_matters(work, spelling):
    work.set(matters=spelling)
    assert named(work, matter(work.project.review, work.results.analytes)) == MEANINGS[spelling]
