"""The calibrated ratios and the ages of one ablation, or of a part of it."""

import math
from dataclasses import dataclass

import numpy as np

from engine.ablations.ablation import Ablation
from engine.ages import decay
from engine.ages.dating import Dating, dating, plan, raw_of
from engine.ages.pits import RawRatios, begins_in_firing, onset, raw_ratios
from engine.ages.plan import PB206_U238, PB207_PB206, PB208_TH232, columns_of, is_dated, is_left_out
from engine.arrays import Floats, Span, divide
from engine.references.zircons import isotope_name
from engine.results.concentrations import Result
from engine.results.results import Results
from engine.results.spans import result_in
from engine.signals import interference

FLAGS = {
    "no-ratio": "the denominator has no signal, in this spot or in every standard",
    "no-age": "a ratio is negative, or lies outside what any age gives",
    "sloping": "the corrected ratio still slopes: it fractionates otherwise, or has two ages",
    "common-lead": "Pb207/Pb206 is too high for the age, as from common lead or lead loss",
    "too-deep": "its window lies partly outside the depths that the standards reached",
    "no-start": "its file or the standards' begin after the laser did, so its depth is unknown",
    "window": "its window is in doubt, or strays from the firing",
    "several-ages": "the spots are of several ages, so that they have no mean",
    "overdispersed": "the spots scatter more than their errors allow",
}
SURE = 4.0  # SDs; a detrital sample has hundreds of spots, of which chance should flag none
SLOPE = 0.05  # between a pit's halves; zircons of one session differ in fractionation by less
COMMON_SHARE = 0.01  # of the Pb206; it moves the age by as much
MOST_BEYOND = 0.2  # of the signal


@dataclass(frozen=True, eq=False)
class Ratios:
    """In the order of the plan's ratios. Uncertainties are absolute and 1σ."""

    value: Floats
    covariance: Floats  # the spot's own errors, with the standards' excess scatter
    u_internal: Floats  # with the calibration
    u_total: Floats  # with the reference ratio and the long term too
    depth_variance: Floats
    flags: list[tuple[str, ...]]

    @property
    def u_own(self) -> Floats:
        return np.asarray(np.sqrt(self.covariance.diagonal()))


@dataclass(frozen=True, eq=False)
class Ages:
    """Ages are in Ma. Each `u_` is the spot's own error at 1σ; what it lacks is missing."""

    ratios: Ratios
    r68: float
    u_r68: float
    r76: float
    u_r76: float
    r75: float
    u_r75: float
    rho: float  # of Pb207/U235 and Pb206/U238
    rho_inverse: float  # of U238/Pb206 and Pb207/Pb206, for Tera and Wasserburg's diagram
    age_206_238: float
    u_206_238: float
    age_207_235: float
    u_207_235: float
    age_207_206: float
    u_207_206: float
    age_208_232: float
    u_208_232: float
    total_206_238: float  # with all that spots share
    flags: tuple[str, ...]

    @property
    def concordance(self) -> float:
        return 100 * self.age_206_238 / self.age_207_206

    @property
    def counts_in_mean(self) -> bool:
        return not math.isnan(self.age_206_238) and "left-out" not in self.flags


def dated(results: Results) -> list[Ablation]:
    """The ablations that have ages: none, in most sessions."""
    chosen = plan(results)
    if not chosen.gives_ages:
        return []
    return [a for a in results.ablations if is_dated(a, chosen, results.layout.library.names)]


def role_of(results: Results, ablation: Ablation, ratio: str = PB206_U238) -> str:
    """What an ablation is to this ratio. To the elements, a reference zircon is an unknown."""
    session = dating(results)
    if ablation.material == session.plan.ratios[session.row(ratio)].standard:
        return "standard"
    return "check" if ablation.material else "unknown"


def ratios_of(results: Results, ablation: Ablation, span: Span | None = None) -> Ratios:
    """Of the whole window, or of the sweeps that it has in `span`."""
    session, x = dating(results), results.order.x(ablation)
    if span:
        return _ratios(session, ablation, result_in(results, ablation, span), x)
    return results.memo(ablation.key, _ratios, session, ablation, results[ablation], x)


def ages_of(results: Results, ablation: Ablation, span: Span | None = None) -> Ages:
    ratios = ratios_of(results, ablation, span)
    return results.memo((ablation.key, bool(span)), _ages, dating(results), ratios)


def measured_ratio(results: Results, ablation: Ablation, name: str) -> tuple[float, float]:
    """Of the summed net signals, with its error, and with no correction for mass bias.

    It is missing unless both isotopes were measured, and the denominator is over its limit.
    """
    if not set(name.split("/")) <= set(map(isotope_name, results.analytes)):
        return math.nan, math.nan
    result, (above, below) = results[ablation], columns_of(name, results.analytes)
    summary = result.measurement.summary
    if summary.level[below] <= summary.limit[below]:
        return math.nan, math.nan
    raw = raw_ratios(result.measurement, 0.0, [(above, below)], [None], result.keep)
    return float(raw.value[0]), float(raw.covariance[0, 0] ** 0.5)


def _ratios(session: Dating, ablation: Ablation, result: Result, x: float) -> Ratios:
    raw = raw_of(ablation, result.measurement, session.plan, session.curves, result.keep)
    factor, excess, calibration = np.full((3, len(raw.value)), np.nan)
    for row, bracket in enumerate(session.brackets):
        if bracket:
            shares = bracket.shares(x)
            factor[row], excess[row] = bracket.factor(x), bracket.excess
            calibration[row] = shares @ shares * bracket.variance + bracket.unsure
    value = raw.value * factor
    covariance = raw.covariance * np.outer(factor, factor) + np.diag(excess * value**2)
    internal = covariance.diagonal() + (calibration + raw.depth_variance) * value**2
    total = internal + np.array(session.systematic) * value**2
    flags = [_flags(session, ablation, result, raw, row) for row in range(len(value))]
    return Ratios(value, covariance, internal**0.5, total**0.5, raw.depth_variance, flags)


def _flags(
    session: Dating, ablation: Ablation, result: Result, raw: RawRatios, row: int
) -> tuple[str, ...]:
    measured, ratio, bracket = result.measurement, session.plan.ratios[row], session.brackets[row]
    left_out = ("left-out",) if is_left_out(ablation, ratio) else ()
    if measured.fault not in ("", "no-internal-standard"):
        return (measured.fault, *left_out)
    if math.isnan(raw.value[row]) or bracket is None:
        return ("no-ratio", *left_out)
    summary, columns, standards = measured.summary, list(ratio.columns), session.standards[row]
    least_slope = max(SURE * raw.halves_error[row], SLOPE * abs(raw.value[row]))
    conditions = {
        "<LOD": (summary.level[columns] <= summary.limit[columns]).any(),
        "sloping": abs(raw.halves[row]) > least_slope,
        "too-deep": raw.beyond[row] > MOST_BEYOND,
        "no-start": session.curves[row] is not None and _depth_is_unknown(ablation, standards),
        "discordant": ablation in standards and bracket.is_discordant[standards.index(ablation)],
        "single-standard": len(bracket.standards.x) == 1,
        "unblanked": ablation.blank is None,
        "borrowed-blank": ablation.blank is not None and ablation.blank.is_borrowed,
    }
    return (*left_out, *(flag for flag, applies in conditions.items() if applies))


def _depth_is_unknown(ablation: Ablation, standards: list[Ablation]) -> bool:
    """Where every file begins in its firing, the laser is taken to have started them all alike."""
    return begins_in_firing(ablation) != all(map(begins_in_firing, standards))


def _ages(session: Dating, ratios: Ratios) -> Ages:
    """R75 = 137.818·R68·R76. In relative terms, with c the covariance of R68 and R76:

    s75² = s68² + s76² + 2c        ρ = (s68² + c) / (s68·s75)
    """
    rows = {n: session.row(n) for n in (PB206_U238, PB207_PB206, PB208_TH232) if session.has(n)}

    def with_error(name: str) -> tuple[float, float]:
        if name not in rows:
            return math.nan, math.nan
        return float(ratios.value[rows[name]]), float(ratios.u_own[rows[name]])

    r68, u68 = with_error(PB206_U238)
    r76, u76 = with_error(PB207_PB206)
    r82, u82 = with_error(PB208_TH232)
    between = math.nan
    if PB207_PB206 in rows:
        between = float(ratios.covariance[rows[PB206_U238], rows[PB207_PB206]])
    r75 = decay.U238_PER_U235 * r68 * r76
    u75 = decay.U238_PER_U235 * math.sqrt(
        max((r76 * u68) ** 2 + (r68 * u76) ** 2 + 2 * r68 * r76 * between, 0)
    )
    with_68 = decay.U238_PER_U235 * (r76 * u68**2 + r68 * between)
    t68, t75 = decay.age_of(r68, decay.LAMBDA_238), decay.age_of(r75, decay.LAMBDA_235)
    t76, t82 = decay.lead_age(r76), decay.age_of(r82, decay.LAMBDA_232)

    def error(age: float, ratio: float, of_ratio: float, decay_constant: float) -> float:
        return math.nan if math.isnan(age) else decay.age_error(ratio, of_ratio, decay_constant)

    by_ratio = error(t68, r68, float(ratios.u_total[rows[PB206_U238]]), decay.LAMBDA_238)
    # A slope in Pb207/Pb206 or Pb208/Th232 is said with that ratio; it is no doubt of this age.
    flags = list(ratios.flags[rows[PB206_U238]])
    if any(
        math.isnan(t) and not math.isnan(r)
        for t, r in ((t68, r68), (t75, r75), (t76, r76), (t82, r82))
    ):
        flags.insert(0, "no-age")
    if _points_to_common_lead(t68, r76, u76):
        flags.append("common-lead")
    return Ages(
        ratios=ratios,
        r68=r68,
        u_r68=u68,
        r76=r76,
        u_r76=u76,
        r75=r75,
        u_r75=u75,
        rho=float(divide(with_68, u68 * u75)),
        rho_inverse=float(divide(-between, u68 * u76)),
        age_206_238=t68,
        u_206_238=error(t68, r68, u68, decay.LAMBDA_238),
        age_207_235=t75,
        u_207_235=error(t75, r75, u75, decay.LAMBDA_235),
        age_207_206=t76,
        u_207_206=math.nan if math.isnan(t76) else u76 / decay.lead_ratio_slope(t76),
        age_208_232=t82,
        u_208_232=error(t82, r82, u82, decay.LAMBDA_232),
        total_206_238=math.hypot(by_ratio, t68 * decay.LAMBDA_238_ERROR),
        flags=tuple(flags),
    )


def _points_to_common_lead(age: float, r76: float, error: float) -> bool:
    """The share of common Pb206 that would explain it is (R − R_age) / (R_common − R_age)."""
    if math.isnan(age):
        return False
    radiogenic = decay.lead_ratio(age)
    least = max(SURE * error, COMMON_SHARE * (decay.COMMON_207_206 - radiogenic))
    return r76 - radiogenic > least


def sweep_ratios(results: Results, ablation: Ablation, name: str) -> tuple[Floats, Floats, Floats]:
    """Over the whole firing: the times, and two signals whose ratio is the corrected ratio.

    Sum both over any sweeps to get that stretch's ratio.
    """
    session, measured, trace = dating(results), results.measurement(ablation), ablation.trace
    row, rows = session.row(name), trace.rows(ablation.laser or ablation.windows.signal)
    curve, bracket = session.curves[row], session.brackets[row]
    net = trace.intensity[rows] - measured.blank.level
    for target, share, source in interference.parsed(results.options.interferences, trace.analytes):
        net[:, target] -= share * net[:, source]
    above, below = net.T[list(session.plan.ratios[row].columns)]
    if curve:
        below = below * curve.at(trace.time[rows] - onset(ablation, measured.blank.level))
    factor = bracket.factor(results.order.x(ablation)) if bracket else math.nan
    return trace.time[rows], above * factor, below
