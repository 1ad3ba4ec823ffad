import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays as array_of

from engine import arrays
from engine.calibration import regression
from engine.results import transects
from engine.results.transects import Profile
from engine.signals import outliers


@given(array_of(float, (7, 3), elements=st.floats(-1e6, 1e6) | st.just(np.nan)))
def test_column_statistics_equal_numpys(table):
    table[:2] = [[1.0], [2.0]]
    assert arrays.mean(table) == pytest.approx(np.nanmean(table, axis=0), abs=1e-6)
    assert arrays.median(table) == pytest.approx(np.nanmedian(table, axis=0))
    assert arrays.sd(table) == pytest.approx(np.nanstd(table, axis=0, ddof=1), abs=1e-6)


def test_the_line_equals_statsmodels():
    x = np.arange(12.0)
    y = 3 + 0.02 * x + np.random.default_rng(1).normal(0, 0.1, 12)
    line, oracle = regression.regress(x, y), sm.OLS(y, sm.add_constant(x)).fit()
    ours = line.intercept, line.slope, line.r2, line.p
    assert ours == pytest.approx((*oracle.params, oracle.rsquared, oracle.pvalues[1]))


def test_residual_tests_reject_five_percent_of_clean_runs():
    random, x = np.random.default_rng(0), np.arange(14.0)
    found = [regression.regress(x, random.normal(size=14)).residual_tests for _ in range(400)]
    assert (np.array(found) < 0.05).mean(axis=0) == pytest.approx([0.05] * 3, abs=0.03)


@pytest.mark.parametrize("test", outliers.TESTS)
def test_outlier_tests_find_a_planted_sweep_but_skip_short_columns(test):
    table = np.random.default_rng(2).uniform(1, 1.1, (60, 1))
    table[17] = 2
    assert outliers.find_outliers(table, test).nonzero()[0].tolist() == [17]
    assert not outliers.find_outliers(table[:29], test).any()


@pytest.mark.parametrize("late", [-7, 0, 4])
def test_cross_correlation_recovers_a_shift(late):
    time = np.arange(120.0)
    one, other = (Profile(time, np.sin((time[:, None] - lag) / [7, 3])) for lag in (0, late))
    assert transects.best_shift(one, other, 1.0) == -late


def test_transects_average_where_they_overlap():
    one = Profile(np.arange(3.0), np.full((3, 1), 1.0))
    mean = transects.average([one, Profile(one.time + 2, one.values * 3)], 1.0)
    assert mean.values[:, 0].tolist() == [1, 1, 2, 3, 3]
    assert transects.thinned(mean, 20, 10, 1.0, first=2).time.tolist() == [1, 3]
