"""Intercepts, monitors and drift: values are right or flagged, and errors match the scatter."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support import INSTRUMENT, SHELL, simulated, standard, value

from engine import views
from engine.calibration.two_stage import RatioTable, correct
from engine.calibration.two_stage_errors import factor_variance
from engine.review import quality
from engine.review.calibration_notes import dropped_intercepts
from engine.simulation import Spot, composition

SR = 4
GLASSES = "NIST610", "NIST612", "NIST614"


def with_gain(spot, gain):
    return replace(spot, ppm={**spot.ppm, "Sr": spot.ppm["Sr"] * gain})


def test_an_intercept_is_dropped_where_the_glasses_are_alike_and_flags_what_is_far_outside():
    spots = [standard(n, name) for name in GLASSES for n in (1, 2)]
    spots += [Spot("shell", SHELL), Spot("poor", SHELL | {"Sr": 20})]
    work = simulated(spots, standards=", ".join(GLASSES), intercept=True, drift="off")
    assert value(work, "shell", "Al27") == approx(20, rel=0.05)
    assert "Al27" in dropped_intercepts(work.results)
    assert "Sr88" not in dropped_intercepts(work.results)
    poor = work.results["poor", 1]
    assert "extrapolated" in poor.all_flags[SR]
    assert "extrapolated" not in work.results["shell", 1].all_flags[SR]
    work.set(intercept=False)
    assert "extrapolated" not in work.results["poor", 1].all_flags[SR]
    assert poor.u_internal[SR] > 3 * work.results["poor", 1].u_internal[SR]


def test_a_monitor_removes_a_step_between_days_and_adds_its_error():
    spots, second_day = [standard(1), standard(2)], []
    for day, gain in enumerate((1, 1.2)):
        today = [standard(f"{day}{n}", "NIST610") for n in range(3)]
        today.insert(1, Spot(f"shell{day}", SHELL))
        spots += [with_gain(spot, gain) for spot in today]
        second_day = [(spot.name, 1) for spot in today]
    work = simulated(spots, standards="NIST612", drift="off")
    work.change(second_day, day="2")
    before = work.results["shell1", 1]
    work.set(monitor="NIST610")
    after = work.results["shell1", 1]
    assert (before.value[SR], after.value[SR]) == approx((1440, 1200), rel=0.03)
    assert after.u_internal[SR] / after.value[SR] > 1.05 * before.u_internal[SR] / before.value[SR]


def test_the_two_factors_errors_match_their_scatter():
    rows, trials = np.arange(24), 1500
    monitor, standards = rows % 3 == 1, np.isin(rows, (0, 2))
    noise = np.random.default_rng(0).normal(0, 0.01, (24, trials))
    days, mounts = tuple("1" * 12 + "2" * 12), tuple("A" * 18 + "B" * 6)
    table = RatioTable(("r",) * trials, rows * 1.0, days, mounts, ("",) * 24, 1 + noise)
    correction = correct(table, monitor, "A")
    factors = correction.daily * correction.by_mount
    scatter = (factors / factors[standards].mean(axis=0)).std(axis=1)
    stated = factor_variance(correction, np.zeros(noise.shape), standards).mean(axis=1) ** 0.5
    assert stated == approx(scatter, rel=0.1, abs=1e-5)


def drifting(gain, **settings):
    spots = [standard(n) if n % 5 < 2 else Spot(f"shell{n}", SHELL) for n in range(42)]
    return simulated([with_gain(spot, gain(n)) for n, spot in enumerate(spots)], **settings)


@pytest.mark.parametrize("model", ["bracket", "smooth"])
@pytest.mark.parametrize("gain", [lambda n: 1 + 0.02 * n, lambda n: 1 + 0.1 * np.sin(n / 8)])
def test_removed_drift_is_no_scatter(model, gain):
    results = drifting(gain, drift=model).results
    shells = [results[a] for a in results.unknowns_and_checks]
    scatter = np.sqrt(np.mean([(shell.value[SR] - 1200) ** 2 for shell in shells]))
    assert 0.6 < np.mean([shell.u_internal[SR] for shell in shells]) / scatter < 1.8
    assert quality.corrected_precision(results)[SR] < 2 < 5 < quality.precision(results)[0][SR]


def test_the_simple_error_leaves_out_bracketed_drift():
    work = drifting(lambda n: 1 + 0.02 * n, drift="bracket", uncertainty="simple")
    assert work.results["shell22", 1].u_internal[SR] < 0.01 * 1200


def test_drift_past_the_last_bracket_is_in_the_uncertainty():
    spots = [standard(n) if n in (0, 1, 4, 5) else Spot(f"shell{n}", SHELL) for n in range(10)]
    work = simulated([with_gain(s, 1 + 0.03 * n) for n, s in enumerate(spots)], drift="bracket")
    last = work.results["shell9", 1]
    assert last.u_internal[SR] == approx(last.value[SR] - 1200, rel=0.4)


def test_the_chart_has_checks_at_their_accepted_values_and_samples_as_ticks():
    spots = [standard(1), with_gain(standard(2, "NIST610"), 2), Spot("a", SHELL)]
    work = simulated([*spots, Spot("b", SHELL | {"Sr": 90})], INSTRUMENT, standards="NIST612")
    series = {s.label: s for s in views.calibration_chart(work.results, "Sr88").series}
    glass = composition("NIST610")
    assert series["check NIST610"].y == approx([glass["Sr"] / glass["Ca"]])
    assert series["samples"].y[0] == series["samples"].y[1] < series["fit"].y.min()
