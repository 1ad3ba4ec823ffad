"""Concentrations, uncertainties and averages, against hand arithmetic."""

from math import hypot, sqrt
from statistics import stdev

import numpy as np
import pytest
from by_hand import CA, CA_612_LIMIT, K_612, SR, SR_612_LIMIT, glasses, reduced, spot
from pytest import approx

from engine.results import averages, transects
from engine.results.comparison import compare
from engine.results.transects import Profile
from engine.review import quality

PPM = K_612 * 400_000 / 100  # of Sr per unit of intensity, where the standards read 100
STANDARDS = glasses(90, 110)  # their standard error is 10%
NOISY_BLANK = [8, 8, 10, 12, 12]  # mean 10, SD 2


@pytest.mark.parametrize(
    ("unit", "value"),
    [
        ("ppm", 3 * K_612 * 400_000),
        ("ppb", 3 * K_612 * 400_000_000),
        ("wt%", 3 * K_612 * 40),
        ("g/g", 3 * K_612),
        ("mg/g", 3 * K_612 * 1e3),
        ("µmol/mol", 3 * K_612 * 40.078 / 87.62 * 1e6),
        ("nmol/mol", 3 * K_612 * 40.078 / 87.62 * 1e9),
    ],
)
def test_a_concentration_in_each_unit(unit, value):
    result = reduced(*STANDARDS, spot("a", 300), unit=unit).results["a", 1]
    assert (result.value[SR], result.unit) == (approx(value), unit)


def test_the_content_of_another_element_fixes_the_internal_standards():
    work = reduced(*STANDARDS, spot("a", [294, 306]), uncertainty="simple")
    work.change(("a", 1), is_value=1000, is_of="Sr88", is_rsd=3)
    result, calcium = work.results["a", 1], 1000 / (3 * K_612)
    assert result.value == approx([calcium, 1000])
    assert result.u_internal[CA] == approx(calcium * hypot(0.03, 0.02, 0.1))


@pytest.mark.parametrize(
    ("kind", "per_ca", "per_sr"), [("elements", 1, 1), ("oxides", 56.077 / 40.078, 103.619 / 87.62)]
)
def test_sum_normalisation(kind, per_ca, per_sr):
    work = reduced(*STANDARDS, spot("a", 50_000), is_value=None, normalise=kind, total=98)
    ratio = 500 * K_612
    calcium = 980_000 / (per_ca + per_sr * ratio)
    assert work.results["a", 1].value == approx([calcium, calcium * ratio], rel=1e-5)


def test_uncertainties_add_in_quadrature():
    work = reduced(*STANDARDS, spot("a", [294, 306]), uncertainty="simple", is_rsd=3)
    result, value = work.results["a", 1], 300 * PPM
    assert result.sd[SR] == approx(stdev([294, 306]) * PPM)
    assert result.u_internal[SR] == approx(value * hypot(0.02, 0.1, 0.03))
    assert result.u_total[SR] == approx(value * hypot(0.02, 0.1, 0.03, SR_612_LIMIT, CA_612_LIMIT))


def test_the_default_halves_95_percent_limits():
    result = reduced(*STANDARDS, spot("a", 300)).results["a", 1]
    share = sqrt(result.u_total[SR] ** 2 - result.u_internal[SR] ** 2) / result.value[SR]
    assert share == approx(hypot(SR_612_LIMIT, CA_612_LIMIT) / 2)


@pytest.mark.parametrize(("net", "flag"), [(5, "<LOD"), (6, "<LOD"), (7, "")])
def test_the_limit_is_in_the_results_unit_and_a_flagged_result_keeps_its_number(net, flag):
    unknown = spot("a", 10 + net, ca=20_000, sr_blank=NOISY_BLANK)
    result = reduced(*glasses(100, 100), unknown, limit="sd").results["a", 1]
    assert (result.lod[SR], result.value[SR]) == approx((6 * PPM / 2, net * PPM / 2))
    assert result.flags[SR] == flag


def test_lasertram_holds_the_median_against_the_limit():
    unknown = spot("a", [15, 15, 15, 500], sr_blank=NOISY_BLANK)  # 3·SD₀ = 5.37
    assert reduced(*STANDARDS, unknown, method="lasertram").results["a", 1].flags[SR] == "<LOD"


@pytest.mark.parametrize(
    ("sweeps", "error"),
    [
        ([[279, 281], [299, 301], [319, 321]], 20 / sqrt(3)),  # the replicates' scatter
        ([[269, 329], [270, 330], [271, 331]], 30 / sqrt(3)),  # their own errors, if larger
    ],
)
def test_a_spot_average_shrinks_only_the_signals_error(sweeps, error):
    replicates = [spot(f"a{n}", values, sample="a") for n, values in enumerate(sweeps)]
    results = reduced(*STANDARDS, *replicates, uncertainty="simple", is_rsd=3).results
    average, means = averages.spot_average(results, "a"), np.mean(sweeps, axis=1)
    size = sqrt(np.mean(means**2))
    internal = hypot(error, size * 0.1, size * 0.03)
    total = hypot(internal, size * SR_612_LIMIT, size * CA_612_LIMIT)
    ours = average.mean[SR], average.sd[SR], average.u_internal[SR], average.u_total[SR]
    assert ours == approx(np.array([300, stdev(means), internal, total]) * PPM)


def test_precision_and_correctness():
    check = spot("BCR-2G_1", 750)
    standards = glasses(100, 120, sr_blank=NOISY_BLANK)
    results = reduced(*standards, check, standards="NIST612", limit="sd").results
    rsd, limit, _ = quality.precision(results)
    assert (rsd[SR], limit[SR]) == approx((stdev([90, 110]), 6 / 100 * 78.4))
    (correctness,) = quality.checks(results)
    observed = 7.5 * K_612 * 50457.4
    assert correctness.observed[SR] == approx(observed)
    assert correctness.bias[SR] == approx(100 * (observed - 342) / 342)
    content = results["BCR-2G_1", 1].budget["internal standard's content"][SR]
    assert content == approx(observed * 786.164 / 50457.4)


def test_statistics_of_sweeps():
    table = reduced(*STANDARDS, spot("a", [100, 200, 300, 600])).statistics()
    row = table.query("sample == 'a' and analyte == 'Sr88'").iloc[0]
    sd = stdev([100, 200, 300, 600])
    ours = [row[name] / PPM for name in ("mean", "median", "sd", "se")]
    assert ours == approx([300, 250, sd, sd / 2])
    assert row["h15_se"] == approx(row["h15_sd"] / 2)


def test_a_transect_row_has_the_mean_of_times_extended_beyond_the_ends():
    early = Profile(np.array([10, 12.0, 14]), np.array([[1.0], [2], [3]]))
    late = Profile(np.array([13.2, 15.2]), np.array([[5.0], [7]]))  # 1.6 steps on: the third row
    mean = transects.average([early, late], 2.0)
    assert mean.values[:, 0] == approx([1, 2, 4, 7])
    assert mean.time == approx([9.6, 11.6, 13.6, 15.6])


def test_a_transect_is_shifted_averaged_and_thinned():
    sweeps = 100 * np.arange(1, 8)
    work = reduced(*STANDARDS, *(spot(f"a{n}", sweeps, sample="a") for n in (1, 2)))
    work.change(("a1", 1), mode="transect", shift=0, beam_um=25, speed_um_s=10, thin_from=2)
    work.change(("a2", 1), shift=1)
    transect = averages.transect(work.results, "a")
    assert transect.mean.values[:, SR] / PPM == approx([100, 150, 250, 350, 450, 550, 650, 700])
    assert transect.thinned.time == approx([6, 9, 12])  # every ceil(2.5)-th row from the second


def test_a_line_of_spots_has_distances_from_the_speed():
    work = reduced(*STANDARDS, *(spot(f"a{n}", 300, sample="a") for n in range(3)))
    work.change(("a0", 1), mode="line", speed_um_s=2)
    assert averages.line_of_spots(work.results, "a")[1] == approx([0, 200, 400])


def test_under_sum_normalisation_an_analytes_error_reaches_the_internal_standard():
    run = *glasses(100, 100), spot("a", [49_000, 51_000])
    work = reduced(*run, is_value=None, normalise="elements", uncertainty="simple")
    result, ratio = work.results["a", 1], 500 * K_612
    assert result.u_internal[CA] / result.value[CA] == approx(0.02 * ratio / (1 + ratio))


@pytest.mark.parametrize(("nets", "flag"), [((0, 8), "<LOD"), ((0, 20), "")])  # the limit is 6
def test_an_average_is_under_the_limit_if_its_mean_is(nets, flag):
    replicates = [spot(f"a{net}", 10 + net, sr_blank=NOISY_BLANK, sample="a") for net in nets]
    average = averages.spot_average(reduced(*STANDARDS, *replicates, limit="sd").results, "a")
    assert (average.mean[SR], average.flags[SR]) == (approx(sum(nets) / 2 * PPM), flag)


def test_an_average_keeps_a_flag_that_all_its_replicates_have():
    results = reduced(*glasses(100), *(spot(f"a{n}", 300, sample="a") for n in (1, 2))).results
    assert averages.spot_average(results, "a").flags[SR] == "single-standard"


def test_a_comparison_leaves_out_the_denominator_and_what_both_find_under_the_limit():
    low = spot("low", 11, sr_blank=NOISY_BLANK)
    run = *STANDARDS, spot("a", 300), low
    one, other = (reduced(*run, is_value=ppm, limit="sd").results for ppm in (400_000, 300_000))
    (pair,) = compare(one, other, ("one", "other")).pairs
    assert (pair.label, pair.analyte, pair.change) == ("a", "Sr88", approx(-25))
    assert pair.distance == approx(75 * PPM / one["a", 1].u_internal[SR])


def test_the_step_of_a_transect_is_the_mean_of_its_replicates():
    times = [0, 0.5], [0, 1, 2, 3], [7]
    replicates = [Profile(np.array(time), np.ones((len(time), 1))) for time in times]
    assert transects.mean_step(replicates) == approx(0.75)


def test_replicates_of_pure_noise_are_not_shifted():
    noise = np.random.default_rng(3).normal(size=(2, 200, 1))
    assert transects.best_shift(*(Profile(np.arange(200.0), n) for n in noise), 1.0) == 0
