"""Exactly which sweeps each filter keeps."""

import numpy as np
import pytest
from by_hand import K_612, SR, glasses, reduced, spot
from scipy import stats

from engine.filters import FILTERS
from engine.filters.base import Sweeps

STANDARD = glasses(K_612 * 400_000)  # so that an unknown's intensity is its ppm


def passing(strontium, *keep):
    work = reduced(*STANDARD, spot("a", strontium), keep=keep)
    return "".join("x" if passes else "." for passes in work.results["a", 1].keep[:, SR])


@pytest.mark.parametrize(
    ("keep", "wanted"),
    [
        ("Sr88 < 25", "xx..."),
        ("15 < Sr88 < 45", ".xxx."),
        ("Sr88 < 15 or Sr88 > 45", "x...x"),
        ("not Sr88 < 15 and Sr88 < 45", ".xxx."),
        ("percentile(Sr88) < 70", "xxx.."),  # the ranks are 10, 30, 50, 70 and 90
        ("percentile(Sr88) <= 70", "xxxx."),
    ],
)
def test_thresholds_and_percentiles(keep, wanted):
    assert passing([10, 20, 30, 40, 50], keep) == wanted


def test_a_gradient_is_the_slope_of_the_neighbouring_sweeps():
    # The slopes of t² are 2·t, and one-sided at the ends: 1, 2, 4, 6, 8, 9.
    assert passing(100 - np.arange(6) ** 2, "3.9 < gradient(Sr88, window=3) < 8.1") == "..xxx."


def test_zero_is_not_negative():
    assert passing([5, 0, -1, 5], "positive(Sr88)") == "xx.x"


@pytest.mark.parametrize(
    ("tidy", "wanted"),
    [
        ("defragment(n=2)", "..xxxxxxx...xx."),
        ("defragment(n=2, mode=exclude)", "..xxxx........."),
        ("downhole(n=2)", "..xxxx........."),
        ("downhole(n=3)", "..xxxx..x......"),
        ("trim(start=1, end=2)", "...x..........."),
        ("trim(start=-1, end=0)", ".xxxxx.xx..xxx."),
    ],
)
def test_tidying(tidy, wanted):
    strontium = [10 if mark == "x" else 90 for mark in "..xxxx..x...xx."]
    assert passing(strontium, "Sr88 < 50", tidy) == wanted


@pytest.mark.parametrize(("r", "p"), [(0.8, 0.9), (0.1, 0.1)])
def test_rolling_correlation_equals_pearsons(r, p):
    values = np.random.default_rng(0).normal(size=(60, 2)) @ [[1, 1], [0, 1]] + 5
    tests = [stats.pearsonr(*values[max(i - 3, 0) : i + 4].T) for i in range(60)]
    sweeps = Sweeps(np.arange(60.0), values, np.ones(60, bool), None)
    keep = FILTERS["correlation"].run(sweeps, window=7, r=r, p=p)
    assert keep.tolist() == [not (abs(t.statistic) > r and t.pvalue < p) for t in tests]


def test_dbscan_takes_five_like_sweeps_for_a_cluster_and_four_for_noise():
    strontium = [10] * 6 + [50] * 5 + [90] * 4
    assert passing(strontium, "cluster(Sr88, method=dbscan) == 2") == "......xxxxx...."
    assert passing(strontium, "cluster(Sr88, method=dbscan) == 0") == "...........xxxx"
