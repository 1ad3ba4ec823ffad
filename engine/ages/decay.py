"""From isotope ratios to ages and back. Ages are in Ma."""

import math

import numpy as np

from engine.arrays import Floats

# Per million years (Jaffey et al. 1971), with their relative standard errors.
LAMBDA_238, LAMBDA_238_ERROR = 1.55125e-4, 0.00054
LAMBDA_235, LAMBDA_235_ERROR = 9.8485e-4, 0.00068
LAMBDA_232 = 4.9475e-5
U238_PER_U235 = 137.818  # in zircon
OLDEST = 4600.0  # nothing in the solar system is older
COMMON_207_206 = 0.85  # of the lead in today's crust, roughly; it only sizes a flag

_AGES = np.linspace(1e-6, OLDEST, 461)
_NEWTON_STEPS = 2  # from a table with steps of 10 Ma, these leave less than a year


def age_of(ratio: float, decay_constant: float) -> float:
    """t = ln(1 + R)/λ. Missing unless it lies between zero and the age of the Earth.

    >>> round(age_of(0.0537071, LAMBDA_238), 1), age_of(-0.001, LAMBDA_238)
    (337.2, nan)
    """
    age = math.log1p(ratio) / decay_constant if ratio > 0 else math.nan
    return age if age <= OLDEST else math.nan


def age_error(ratio: float, error: float, decay_constant: float) -> float:
    """dt = dR / (λ·(1 + R))."""
    return error / (decay_constant * (1 + ratio)) if ratio > 0 else math.nan


def concordia(ages: Floats) -> tuple[Floats, Floats, Floats]:
    """Pb207/U235, Pb206/U238 and Pb207/Pb206 of a closed system of these ages."""
    r75, r68 = np.expm1(LAMBDA_235 * ages), np.expm1(LAMBDA_238 * ages)
    return r75, r68, r75 / r68 / U238_PER_U235


def lead_ratio(age: float) -> float:
    """Pb207/Pb206 = (e^(λ235·t) − 1) / (137.818·(e^(λ238·t) − 1))."""
    return math.expm1(LAMBDA_235 * age) / math.expm1(LAMBDA_238 * age) / U238_PER_U235


def lead_ratio_slope(age: float) -> float:
    """Its change per Ma."""
    rates = (constant / -math.expm1(-constant * age) for constant in (LAMBDA_235, LAMBDA_238))
    of_235, of_238 = rates
    return lead_ratio(age) * (of_235 - of_238)


_LEAD_RATIOS = concordia(_AGES)[2]


def lead_age(ratio: float) -> float:
    """The Pb207/Pb206 age, by Newton's iteration. Missing for a ratio that no age gives.

    >>> round(lead_age(lead_ratio(1065.4)), 6), lead_age(0.04)
    (1065.4, nan)
    """
    if not _LEAD_RATIOS[0] < ratio <= _LEAD_RATIOS[-1]:
        return math.nan
    age = float(np.interp(ratio, _LEAD_RATIOS, _AGES))
    for _ in range(_NEWTON_STEPS):
        age = max(age - (lead_ratio(age) - ratio) / lead_ratio_slope(age), float(_AGES[0]))
    return age
