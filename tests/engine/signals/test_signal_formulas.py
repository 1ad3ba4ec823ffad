"""Blanks, limits, ratios, despiking and outliers, against values worked out apart from the code."""

from math import log, sqrt
from statistics import mean, pstdev, stdev

import numpy as np
import pytest
from by_hand import CA, SR, glasses, measured, reduced, spot
from pytest import approx
from scipy import stats

from engine.signals import despike, outliers

BLANK = [100, 300, 200, 200, 700]  # mean 300, median 200, squared deviations 220,000
BLANK_SD = sqrt(220_000 / 4)
CALCIUM, STRONTIUM = [1000, 2000, 4000, 1000], [100, 400, 1200, 600]
RATIOS = [0.1, 0.2, 0.3, 0.6]

# Rosner (1983), Technometrics 25, table 4. Only the third step is significant: a masking case.
ROSNER = """-0.25 0.68 0.94 1.15 1.20 1.26 1.26 1.34 1.38 1.43 1.49 1.49 1.55 1.56 1.58 1.65 1.69
1.70 1.76 1.77 1.81 1.91 1.94 1.96 1.99 2.06 2.09 2.10 2.14 2.15 2.23 2.24 2.26 2.35 2.37 2.40 2.47
2.54 2.62 2.64 2.90 2.92 2.92 2.93 3.21 3.26 3.30 3.59 3.68 4.30 4.64 5.34 5.42 6.01"""


@pytest.mark.parametrize(("blank", "level"), [("mean", 300), ("median", 200)])
def test_the_blank_is_subtracted(blank, level):
    net = measured(spot("a", 5000, sr_blank=BLANK), blank=blank).net
    assert net[:, SR].tolist() == [5000 - level] * 4


@pytest.mark.parametrize(("last", "level"), [(1100, 300), (1150, 100)])
def test_a_blank_loses_sweeps_over_seven_robust_sds(last, level):
    # The median is 100 and its absolute deviation 100: the edge is 100 + 7·148.26 = 1138.
    analysis = spot("a", 5000, sr_blank=[0, 100, 100, 200, last])
    assert measured(analysis).blank.level[SR] == approx(level)


@pytest.mark.parametrize(
    ("settings", "limit"),
    [
        ({"limit": "sd"}, 3 * BLANK_SD),
        ({"limit": "sd", "limit_sd": 2}, 2 * BLANK_SD),
        ({"limit": "sd0"}, 3 * sqrt(220_000 / 5)),
        ({"limit": "longerich"}, 3 * BLANK_SD * sqrt(1 / 5 + 1 / 4)),
        ({"limit": "pettke"}, (3.29 * sqrt(300 * 0.01 * 4 * (1 + 4 / 5)) + 2.71) / (4 * 0.01)),
    ],
)
def test_detection_limits(settings, limit):
    analysis = spot("a", 5000, sr_blank=BLANK, unit="cps", dwell={"Sr88": 0.01})
    assert measured(analysis, **settings).summary.limit[SR] == approx(limit)


def test_without_a_dwell_time_pettkes_limit_gives_way_to_longerichs():
    limit = measured(spot("a", 5000, sr_blank=BLANK, unit="cps")).summary.limit[SR]
    assert limit == approx(3 * BLANK_SD * sqrt(1 / 5 + 1 / 4))


def test_a_blank_of_zeros_takes_one_count_from_the_smallest_step():
    analysis = spot("a", [50, 100, 0, 150], unit="cps")
    assert measured(analysis).summary.limit[SR] == approx(2.71 * 50 / 4)


@pytest.mark.parametrize(("how", "put"), [("missing", np.nan), ("zero", 0), ("blank", 10)])
def test_only_sweeps_strictly_under_the_limit_are_replaced(how, put):
    analysis = spot("a", [15, 16, 17, 50], sr_blank=[8, 8, 10, 12, 12])  # 3·SD = 6
    above = measured(analysis, under_limit=how).above_limit[:, SR]
    assert above == approx([put, 6, 7, 40], nan_ok=True)


@pytest.mark.parametrize(
    ("kind", "value", "error"),
    [
        ("mean", 0.3, stdev(RATIOS) / 2),
        ("median", 0.25, pstdev(RATIOS) / 2),
        # The residuals Sr − r·Ca, over the mean Ca and √n.
        ("sums", 2300 / 8000, stdev([-187.5, -175, 50, 312.5]) / 2000 / 2),
    ],
)
def test_an_ablations_ratio_and_its_plain_error(kind, value, error):
    analysis = spot("a", STRONTIUM, CALCIUM)
    ratio = measured(analysis, ratio=kind, uncertainty="simple").summary.ratio
    ours = ratio.value[SR], ratio.error[SR], ratio.sd[SR], ratio.n[SR]
    assert ours == approx((value, error, stdev(RATIOS), 4))


@pytest.mark.parametrize(
    ("residuals", "rho"),
    [
        ([10, 10, -10, -10] * 2, 1 / 8 + (1 + 3 / 8) / 8),  # lag one, less its bias
        ([10, -10] * 4, 0),  # never below zero
        ([10] * 4 + [-10] * 4, 0.8),  # nor above this
    ],
)
def test_the_full_error_adds_autocorrelation_and_both_blanks(residuals, rho):
    strontium = 500 + 10 + np.array(residuals)
    analysis = spot("a", strontium, 1020, [8, 8, 10, 12, 12], [16, 16, 20, 24, 24])
    sweeps = stdev(residuals) ** 2 / 8 * (1 + rho) / (1 - rho)
    blanks = 2**2 / 5 + 0.5**2 * 4**2 / 5
    error = measured(analysis).summary.ratio.error
    assert (error[SR], error[CA]) == approx((sqrt(sweeps + blanks) / 1000, 0))


def test_no_counts_at_all_are_uncertain_by_one_count():
    assert measured(spot("a", 0)).summary.ratio.error[SR] == approx(1 / 40_000)


def test_an_excluded_span_includes_both_its_ends():
    work = reduced(*glasses(100), spot("a", [100, 900, 900, 300]))
    work.change(("a", 1), exclude=[(6, 7)])
    assert work.results["a", 1].measurement.summary.ratio.value[SR] == approx(0.02)


def test_an_interference_is_taken_from_net_counts():
    analysis = spot("a", 510, 10_020, sr_blank=10, ca_blank=20)
    net = measured(analysis, interferences="Sr88 -= 0.02 * Ca43").net
    assert net[0] == approx([10_000, 300])


@pytest.mark.parametrize(("peak", "left"), [(320, 320), (350, 550 / 3)])
def test_a_spike_is_twelve_roots_above_the_mean_of_three(peak, left):
    # For 320 the edge is 173.3 + 12·√173.3 = 331; for 350 it is 346.
    values = np.array([[100.0], [100], [peak], [100], [100]])
    assert despike.by_counting(values)[:, 0] == approx([100, 100, left, 100, 100])


def test_counting_statistics_make_four_passes():
    assert despike.by_counting(np.array([[0], [81e6], [0]]))[1, 0] == approx(1e6)


@pytest.mark.parametrize(("level", "left"), [(4550, 10_000), (4450, 4450)])
def test_a_peak_may_fall_as_fast_as_the_cell_washes_out(level, left):
    # The cell halves in a sweep of 0.5 s: 10,000 can fall to 5,000 less 5·√10,000.
    values = np.array([[level], [10_000.0], [level]])
    assert despike.by_washout(values, np.ones(1), 0.5, 2 * log(2))[1, 0] == left


def test_the_washout_constant_of_an_exponential_tail():
    tail = 1e6 * np.exp(-1.5 * np.arange(0, 10, 0.25))
    assert despike.washout_constant([tail], 0.25) == approx(1.5)


@pytest.mark.parametrize(("sweep", "left"), [(159, 159), (161, 99), (39, 39), (37, 99)])
def test_the_z_score_allows_six_sds_of_counting_noise(sweep, left):
    values = np.full((21, 1), 99.0)
    values[10] = sweep
    assert despike.by_z_score(values, np.ones(1))[10, 0] == left


def test_rosners_own_example():
    values = np.array(ROSNER.split(), float)
    outlying = outliers.find_outliers(values[:, None], "rosner")[:, 0]
    assert values[outlying].tolist() == [5.34, 5.42, 6.01]


def with_extreme(score, n=30):
    """Normal scores, and one more value that lies `score` SDs from the mean of them all."""
    rest = stats.norm.ppf((np.arange(n - 1) + 0.5) / (n - 1))
    extreme = sqrt(score**2 * (rest @ rest) / ((n - 1) ** 3 / n**2 - score**2 * (n - 1) / n))
    return np.append(rest, extreme)[:, None]


@pytest.mark.parametrize(
    ("test", "edge", "margin"),
    # For one outlier both tests are Grubbs's, whose two-sided 5% point for 30 values is 2.908.
    [("rosner", 2.908, 0.002), ("tietjen-moore", 2.908, 0.08), ("sd", 2, 0.002)],
)
def test_outlier_tests_turn_at_their_critical_values(test, edge, margin):
    assert outliers.find_outliers(with_extreme(edge + margin), test)[-1, 0]
    assert not outliers.find_outliers(with_extreme(edge - margin), test)[-1, 0]


def test_only_standards_lose_their_outliers():
    sweeps = [99, 101] * 15 + [410]
    results = reduced(*glasses(sweeps), spot("a", sweeps), method="elementr").results
    ratios = [results[a].measurement.summary.ratio.value[SR] for a in results.ablations]
    assert ratios == approx([0.01, mean(sweeps) / 10_000])


def test_a_tail_of_two_sweeps_gives_a_washout_constant():
    assert despike.washout_constant([np.array([1000.0, 100])], 2.0) == approx(log(10) / 2)


@pytest.mark.parametrize(("before", "left"), [(5000, 3000), (6000, 10_000)])
def test_a_fall_is_an_edge_if_its_neighbours_differ_by_half_of_it(before, left):
    values = np.array([[before], [10_000.0], [1000]])
    assert despike.by_washout(values, np.ones(1), 1.0, log(2))[1, 0] == left
