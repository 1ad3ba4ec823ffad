import numpy as np
import pytest
from scipy import special, stats

from engine.calibration.p_values import p_of_normality, p_of_slope


@pytest.mark.parametrize("freedom", [1, 2, 3, 10, 36, 500, 5000])
def test_the_p_of_a_slope_equals_scipys_far_into_the_tail(freedom):
    for r2 in (0, 1e-6, 0.003, 0.1, 0.5, 0.9, 0.999999, 1):
        expected = special.betainc(freedom / 2, 0.5, 1 - r2)
        assert p_of_slope(r2, freedom) == pytest.approx(expected, rel=1e-9, abs=1e-300)


@pytest.mark.parametrize("n", [4, 5, 6, 11, 12, 38, 700])
def test_the_p_of_normality_equals_scipys(n):
    random = np.random.default_rng(n)
    lone_outlier = np.r_[np.zeros(n - 1), 1]
    for values in (*random.normal(size=(20, n)), *random.lognormal(size=(5, n)), lone_outlier):
        assert p_of_normality(values) == pytest.approx(stats.shapiro(values).pvalue, rel=1e-5)
