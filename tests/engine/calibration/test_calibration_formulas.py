"""Drift, several materials and the two-stage correction, against hand arithmetic and oracles."""

from math import sqrt
from statistics import stdev

import numpy as np
import pytest
import statsmodels.api as sm
from by_hand import CA_612_LIMIT, K_612, SR, SR_612_LIMIT, glasses, reduced, spot
from pytest import approx
from scipy import stats

from engine.calibration.ratio_tables import correct_table
from engine.calibration.regression import regress
from engine.calibration.two_stage import RatioTable

K_610 = 515.5 / 81474.7
SHARE_610, SHARE_612 = np.hypot(1 / 515.5, 1429.38 / 81474.7), np.hypot(SR_612_LIMIT, CA_612_LIMIT)


def standard_level(work, name="a"):
    """The standard's Sr that was predicted for an unknown whose own Sr is 1,000."""
    return 1000 * K_612 * 400_000 / work.results[name, 1].value[SR]


def alternating(*levels, **settings):
    """Standards at 0, 200, 400 … s, each followed by an unknown."""
    pairs = [(glass, spot(f"a{n}", 1000)) for n, glass in enumerate(glasses(*levels))]
    return reduced(*(analysis for pair in pairs for analysis in pair), **settings)


def standards_share(result):
    return result.budget["standards and drift"][SR] / result.value[SR]


@pytest.mark.parametrize("axis", ["time", "rank"])
@pytest.mark.parametrize(
    ("model", "between", "after"),
    # Standards at 0, 1, 3 and 4. The line is 120 + 11·(x − 2); the groups lie at 0.5 and 3.5.
    [("off", 120, 120), ("linear", 120, 153), ("bracket", 120, 135)],
)
def test_drift_models(model, between, after, axis):
    standards = glasses(100, 110, 120, 150)
    run = *standards[:2], spot("a", 1000), *standards[2:], spot("b", 1000)
    work = reduced(*run, drift=model, drift_axis=axis)
    assert (standard_level(work), standard_level(work, "b")) == approx((between, after))
    uncorrected = work.results["b", 1].sweeps(corrected=False)[0, SR]
    assert uncorrected == approx(1000 / 120 * K_612 * 400_000)


def test_bracketing_interpolates_between_the_neighbouring_groups():
    first, second, third = glasses(100, 160, 120)
    unknowns = [spot(name, 1000) for name in "zabc"]
    work = reduced(unknowns[0], first, *unknowns[1:3], second, unknowns[3], third, drift="bracket")
    assert [standard_level(work, name) for name in "zabc"] == approx([100, 120, 140, 140])


def test_smoothing_is_a_local_line_with_gaussian_weights():
    levels, x = [100, 130, 140, 135, 110], np.arange(5)
    weights = stats.norm.pdf(x, 1.5, 0.9)  # nine tenths of the gap between groups
    line = np.polyfit(x, levels, 1, w=np.sqrt(weights))
    work = alternating(*levels, drift="smooth")
    assert standard_level(work, "a1") == approx(np.polyval(line, 1.5))


@pytest.mark.parametrize(
    ("rule", "levels", "model"),
    [
        ("elementr", (100, 112, 108, 125, 128), "linear"),  # p 0.023, R² 0.86
        ("elementr", (100, 115, 105, 120, 110, 128, 118, 130), "bracket"),  # p 0.02, R² 0.6
        ("elementr", (100, 116, 106, 125, 128), "off"),  # p 0.06
        ("f-test", (100, 112, 108, 125, 128), "off"),
        ("f-test", (100, 110, 112, 125, 128), "linear"),  # p 0.004
        ("rmse", (100, 112, 108, 125, 128), "linear"),  # RMSE 3.9, standard error 5.2
        ("rmse", (100, 116, 106, 125, 128), "off"),  # 5.5 and 5.4
        ("cross-validated", (100, 104, 98, 103, 99, 102), "off"),
        ("cross-validated", (100, 111, 119, 131, 140, 149), "linear"),
        ("cross-validated", (100, 110, 120, 130, 140, 130, 120, 110, 100), "smooth"),
    ],
)
def test_rules_that_choose_a_model(rule, levels, model):
    work = alternating(*levels, drift="auto", drift_rule=rule)
    assert work.results.calibration().models[SR] == model


def test_residual_tests_equal_scipys_and_a_simulation_of_their_null():
    x = np.array([1.0, 2, 5, 6, 9, 10, 13])
    y = np.array([10.1, 10.0, 10.4, 10.9, 11.2, 10.4, 10.3])
    design = sm.add_constant(x)
    residuals = sm.OLS(y, design).fit().resid
    noise = np.random.default_rng(0).normal(size=(7, 100_000))

    def early_share(e):
        return (e[:3] ** 2).sum(axis=0) / (e**2).sum(axis=0)

    null_residuals = noise - design @ np.linalg.pinv(design) @ noise
    expected = (
        stats.shapiro(residuals).pvalue,
        np.mean(early_share(noise - noise.mean(axis=0)) < early_share(residuals)),
        np.mean(sm.stats.durbin_watson(null_residuals) < sm.stats.durbin_watson(residuals)),
    )
    assert regress(x, y).residual_tests == approx(expected, abs=0.004)


def test_a_column_without_spread_has_a_level_line_and_no_tests():
    line = regress(np.arange(5.0), np.full(5, 2.0))
    assert (line.intercept, line.slope) == (2, 0)
    assert np.isnan([line.r2, line.p, *line.residual_tests]).all()


def test_the_simple_error_of_the_standards_is_their_se_or_the_lines_rmse():
    levels = 100, 112, 108, 125, 128
    level = alternating(*levels, uncertainty="simple").results["a0", 1]
    sloped = alternating(*levels, uncertainty="simple", drift="linear").results["a0", 1]
    rmse = sqrt(sm.OLS(levels, sm.add_constant(np.arange(5))).fit().ssr / 5)
    assert standards_share(level) == approx(stdev(levels) / sqrt(5) / 114.6)
    assert standards_share(sloped) == approx(rmse / 114.6)


def test_the_full_error_of_the_standards_is_the_lines_prediction_error():
    levels = 10_000, 11_200, 10_800, 12_500, 12_800
    sweeps = [level + np.array([100, -100, 100, -100]) for level in levels]
    fit = sm.OLS(levels, sm.add_constant(np.arange(5))).fit()
    leverage = fit.get_prediction([1, 0.5]).var_pred_mean[0] / fit.scale
    counting = np.mean([100**2 / 3 / level**2 for level in levels])
    excess = (fit.scale / 11_460**2 - counting) * (1 + 2.5 / 3)  # widened for 3 degrees of freedom
    result = alternating(*sweeps, drift="linear").results["a0", 1]
    assert standards_share(result) == approx(sqrt((counting + excess) * leverage + excess))


def test_the_scatter_about_a_bracket_is_that_of_standards_about_their_neighbours():
    misses = np.array([120 - 105, 110 - 130])  # each inner one against the mean of two others
    variance = misses @ misses / (1.5 + 1.5) / 117.5**2
    result = alternating(100e3, 120e3, 110e3, 140e3, drift="bracket").results["a0", 1]
    excess = variance * (1 + 2.5 / (2 * 2 / 3))
    assert standards_share(result) == approx(sqrt(excess * (1 + 1 / 2)))


def two_glasses(**settings):
    """Ratios of 0.01 ± 0.0001 and 0.06 ± 0.0003, and an unknown at 0.1."""
    low, high = spot("NIST612_1", [99, 101]), spot("NIST610_1", [597, 603])
    settings |= {"standards": "NIST610, NIST612", "uncertainty": "simple", "unit": "g/g"}
    return reduced(low, high, spot("a", 1000), **settings).results["a", 1]


def test_latools_weighs_materials_by_absolute_variance():
    r, error = np.array([0.01, 0.06]), np.array([1e-4, 3e-4])
    molar = np.array([K_612, K_610]) * 40.078 / 87.62
    weights = 1 / (error**2 + (molar * [SHARE_612, SHARE_610]) ** 2)
    slope = sm.WLS([K_612, K_610], r, weights).fit().params[0]
    assert two_glasses(weights="absolute").value[SR] == approx(0.1 * slope)


def test_the_default_weighs_materials_by_relative_variance():
    weights = 1 / np.array([0.01**2 + SHARE_612**2, 0.005**2 + SHARE_610**2])
    value = 0.1 / np.average([0.01 / K_612, 0.06 / K_610], weights=weights)
    share = np.hypot(*(weights / weights.sum() * [SHARE_612, SHARE_610]))
    result = two_glasses()
    assert (result.value[SR], result.budget["reference values"][SR]) == approx(
        (value, value * share)
    )


def test_with_an_intercept_the_line_passes_through_both_materials():
    result, value = two_glasses(intercept=True), K_612 + (K_610 - K_612) * 0.09 / 0.05
    assert (result.value[SR], result.sweeps()[0, SR]) == approx((value, value))


def test_two_stages_undo_a_days_drift_and_a_mounts_offset():
    names = ("monitor", "sample", "monitor") * 2
    ratios = np.array([[10.0], [22], [12], [20], [36], [16]])
    table = RatioTable(("r",), np.arange(1.0, 7), tuple("111222"), tuple("AAABBB"), names, ratios)
    corrected = correct_table(table, "monitor", "A")
    assert corrected.stages["after daily drift"][:, 0] == approx([10, 20, 10, 20, 40, 20])
    assert corrected.stages["after mounts"][:, 0] == approx([10, 20, 10, 10, 20, 10])
    assert corrected.rsd("raw")[0] == approx(100 * stdev([10, 12, 20, 16]) / 14.5)
    assert not corrected.warnings


@pytest.mark.parametrize(("middle", "warns"), [(118, False), (119, True)])  # 9.8% and 10.3%
def test_a_monitor_that_stays_at_ten_percent_is_warned_of(middle, warns):
    ratios = np.array([[100.0], [middle], [100]])
    table = RatioTable(("r",), np.arange(3.0), ("1",) * 3, ("A",) * 3, ("monitor",) * 3, ratios)
    assert bool(correct_table(table, "monitor").warnings) == warns


def test_mounts_are_brought_to_the_standards_mount():
    def mount(name, gain):
        return [spot(f"{name}{n}", 500 * gain, sample="monitor") for n in (1, 2)]

    work = reduced(*glasses(100), *mount("m", 1), *mount("n", 2), spot("a", 2000))
    work.change([(name, 1) for name in ("n1", "n2", "a")], mount="B", day="2")
    work.set(monitor="monitor")
    assert work.results.two_stage().standards_mount == "1"
    assert standard_level(work) == approx(100)


@pytest.mark.parametrize(("odd", "flag"), [(1200, ""), (1250, "discordant")])
def test_one_of_few_standards_is_discordant_beyond_a_log_ratio_of_a_fifth(odd, flag):
    results = reduced(*glasses(1000, 1000, odd)).results
    assert results["NIST612_2", 1].flags[SR] == flag


@pytest.mark.parametrize(("drift", "flag"), [("off", ""), ("linear", "no-rank")])
def test_an_ablation_without_a_rank_takes_the_standards_mean(drift, flag):
    work = reduced(*glasses(100, 120), spot("a", 1000), dated=False, drift=drift)
    for number in (0, 1):
        work.change((f"NIST612_{number}", 1), rank=number + 1)
    assert (standard_level(work), work.results["a", 1].flags[SR]) == (approx(110), flag)
