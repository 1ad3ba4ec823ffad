"""What a session's ratios and ages bring to a study: its checks, and its specimens' ages."""

import math
from collections.abc import Sequence
from statistics import fmean, variance

import numpy as np

from engine.ablations.ablation import Ablation
from engine.ages.dating import plan
from engine.ages.means import calibration_variance, weighted_mean
from engine.ages.plan import accepted_ratio, is_left_out
from engine.ages.spots import ratios_of
from engine.results.results import Results
from engine.review import queue
from engine.study.checks import CheckMean, day_of
from engine.study.means import Age

AGE_COLUMNS = ("age_206_238_Ma", "age_206_238_Ma_u_total", "age_206_238_Ma_flags")


def ratio_check_means(results: Results, session: str) -> list[CheckMean]:
    """Of each material with an accepted ratio that it does not calibrate."""
    ratios, means = plan(results).ratios, []
    materials: dict[str, list[Ablation]] = {}
    for ablation in results.ablations:
        if ablation.material:
            materials.setdefault(ablation.material, []).append(ablation)
    for row, ratio in enumerate(ratios):
        for material, spots in materials.items():
            accepted = accepted_ratio(material, ratio.name, results.project.references)
            chosen = [a for a in spots if not is_left_out(a, ratio)]
            used = [a for a in chosen if ratios_of(results, a).u_own[row] > 0]
            if accepted and used and material != ratio.standard:
                means.append(_check_mean(results, session, used, row, accepted.value))
    return means


def _check_mean(
    results: Results, session: str, used: list[Ablation], row: int, accepted: float
) -> CheckMean:
    """Its error has the session's calibration, and nothing that sessions share."""
    ratio, first = plan(results).ratios[row], used[0]
    of_spots = [ratios_of(results, ablation) for ablation in used]
    values, errors = np.array([(spot.value[row], spot.u_own[row]) for spot in of_spots]).T
    value, error, _ = weighted_mean(values, errors)
    error = math.hypot(error, value * calibration_variance(results, used, errors, row) ** 0.5)
    return CheckMean(
        material=first.material,
        analyte=ratio.name,
        session=session,
        date=day_of(first),
        n=len(used),
        value=value,
        accepted=accepted,
        unit="",
        denominator=ratio.standard,  # sessions on another standard have another bias
        bias_percent=100 * (value / accepted - 1),
        u_percent=100 * error / accepted,
        flags=" ".join(dict.fromkeys(flag for spot in of_spots for flag in spot.flags[row])),
        queued=sum(queue.is_waiting(results, ablation) for ablation in used),
    )


def age_across_sessions(ages: Sequence[Age]) -> tuple[float, float, str]:
    """The plain mean. Sessions share their reference, so that the error does not shrink.

    >>> age_across_sessions([Age(99.0, 0.5, ()), Age(101.0, 0.5, ("sloping",))])
    (100.0, 1.0, 'sloping')
    """
    flags = " ".join(dict.fromkeys(flag for age in ages for flag in age.flags))
    values = [age.value for age in ages]
    if not values or any(map(math.isnan, values)):
        return math.nan, math.nan, flags
    between = variance(values) / len(values) if len(values) > 1 else 0.0
    return fmean(values), math.sqrt(max(between, fmean(age.u_total**2 for age in ages))), flags
