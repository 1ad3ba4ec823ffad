"""The errors of a spot's ages with all that spots share, for comparison with other work."""

import math

from engine.ages import decay
from engine.ages.dating import Dating
from engine.ages.plan import PB206_U238, PB207_PB206, PB208_TH232
from engine.ages.spots import Ages


def total_errors(session: Dating, ages: Ages) -> dict[str, float]:
    """In Ma at 1σ, by the age's name: "206_238", "207_235", "207_206" and "208_232".

    The calibrations of the two measured ratios count as independent. λ232 has no stated error.
    """
    shared = ages.ratios.u_total**2 - ages.ratios.u_own**2
    of_68, of_76, of_82 = (
        float(shared[session.row(name)]) if session.has(name) else math.nan
        for name in (PB206_U238, PB207_PB206, PB208_TH232)
    )
    of_75 = decay.U238_PER_U235**2 * (ages.r76**2 * of_68 + ages.r68**2 * of_76)
    by_75 = decay.age_error(ages.r75, (ages.u_r75**2 + of_75) ** 0.5, decay.LAMBDA_235)
    r82 = math.expm1(decay.LAMBDA_232 * ages.age_208_232)
    by_82 = decay.age_error(r82, of_82**0.5, decay.LAMBDA_232)
    return {
        "206_238": ages.total_206_238,
        "207_235": math.hypot(by_75, ages.age_207_235 * decay.LAMBDA_235_ERROR),
        "207_206": _of_lead_age(ages.age_207_206, (ages.u_r76**2 + of_76) ** 0.5),
        "208_232": math.hypot(ages.u_208_232, by_82),
    }


def _of_lead_age(age: float, of_ratio: float) -> float:
    """Each decay constant moves the ratio of an age by d ln R / d ln λ = ±λt / (1 − e^(−λt))."""
    if math.isnan(age):
        return math.nan
    by_constants = (
        decay.lead_ratio(age) * error * constant * age / -math.expm1(-constant * age)
        for constant, error in (
            (decay.LAMBDA_235, decay.LAMBDA_235_ERROR),
            (decay.LAMBDA_238, decay.LAMBDA_238_ERROR),
        )
    )
    return math.hypot(of_ratio, *by_constants) / decay.lead_ratio_slope(age)
