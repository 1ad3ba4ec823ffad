"""The errors of ages, against figures worked out by hand."""

import math
from types import SimpleNamespace

import numpy as np
from pytest import approx

from benchmarks.ages import dated_session
from engine.ages import decay, spots
from engine.ages.dating import dating
from engine.ages.means import mean_ages
from engine.ages.pits import raw_ratios
from engine.ages.totals import total_errors
from engine.simulation import Spot, zircon

NAMES = ["Pb206/U238", "Pb207/Pb206"]
SESSION = SimpleNamespace(has=NAMES.__contains__, row=NAMES.index)


def worked_ages():
    """R68 = 0.18 ± 1% and R76 = 0.075 ± 2%, correlated by −0.25; spots share 2% and 1% more."""
    value = np.array([0.18, 0.075])
    covariance = np.array([[1e-4, -5e-5], [-5e-5, 4e-4]]) * np.outer(value, value)
    total = value * np.sqrt([5e-4, 5e-4])
    return spots._ages(SESSION, spots.Ratios(value, covariance, total, total, 0 * value, [(), ()]))


def test_the_third_ratio_and_both_correlations():
    ages = worked_ages()
    assert ages.r75 == approx(1.860543)
    assert ages.u_r75 / ages.r75 == approx(0.02)  # √(1 + 4 − 2·0.5) percent
    assert ages.rho == approx(0.25)  # (1 − 0.5) / (1·2)
    assert ages.rho_inverse == approx(0.25)


def test_the_ages_and_their_own_errors():
    ages = worked_ages()
    assert (ages.age_206_238, ages.u_206_238) == approx((1066.97, 9.8335), rel=1e-4)
    assert (ages.age_207_235, ages.u_207_235) == approx((1067.18, 13.208), rel=1e-4)
    by_steps = (decay.lead_age(0.075 + 1e-6) - decay.lead_age(0.075 - 1e-6)) / 2e-6 * 0.0015
    assert ages.u_207_206 == approx(by_steps, rel=1e-5)
    assert (ages.age_207_206, ages.u_207_206) == approx((1067.6, 40.2), abs=0.1)


def test_total_errors_add_what_is_shared_and_the_decay_constants(monkeypatch):
    ages = worked_ages()
    totals, age = total_errors(SESSION, ages), ages.age_207_206
    assert totals["206_238"] == approx(math.hypot(9.8335 * 5**0.5, 0.5762), rel=1e-4)
    assert totals["207_235"] == approx(math.hypot(13.208 * 1.5, 0.7257), rel=1e-4)  # √(4+4+1) / 2
    moves, slope = [], decay.lead_ratio_slope(age)
    for name in ("LAMBDA_235", "LAMBDA_238"):
        with monkeypatch.context() as patch:
            patch.setattr(decay, name, getattr(decay, name) * (1 + getattr(decay, f"{name}_ERROR")))
            moves.append((decay.lead_ratio(age) - 0.075) / slope)
    by_constants = (totals["207_206"] ** 2 - ages.u_207_206**2 * 5 / 4) ** 0.5
    assert by_constants == approx(math.hypot(*moves), rel=0.01)


def test_ratios_covary_through_the_sweeps_and_the_blank_of_their_common_isotope():
    """Pb206 has residuals of ∓10 and a blank of ±2; the others have no noise."""
    measured = SimpleNamespace(
        time=np.arange(4.0),
        net=np.array([[lead, 10.0, 1000.0] for lead in (90, 110, 90, 110)]),
        blank=SimpleNamespace(sd=np.array([6.0, 0, 0]), n=np.full(3, 9.0)),
        trace=SimpleNamespace(one_count=np.full(3, 1e-6)),
    )
    raw = raw_ratios(measured, 0, [(0, 2), (1, 0)], [None, None], None)
    of_206 = (400 / 3 / 4 + 4) / 100**2
    assert raw.value == approx([0.1, 0.1])
    assert raw.covariance / 0.1**2 == approx(of_206 * np.array([[1, -1], [-1, 1]]))


def test_what_spots_share_does_not_shrink_in_their_mean():
    work = dated_session([Spot(f"grain_rep{n}", zircon(500), 30) for n in range(8)])
    work.set(drift="off", down_hole="off", long_term=1)
    mean = next(mean for mean in mean_ages(work.results) if mean.sample == "grain")
    of_six_standards = dating(work.results).brackets[0].variance / 6
    shared = of_six_standards + (6.3e-5 / 0.17942) ** 2 + 0.01**2
    per_share = -math.expm1(-1.55125e-4 * mean.age) / 1.55125e-4
    added = shared * per_share**2 + (0.00054 * mean.age) ** 2
    assert mean.u_total**2 - mean.u_internal**2 == approx(added)
