"""Each check material across the sessions: its long-term bias, and its excess scatter."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields
from typing import NamedTuple

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.ages.means import weighted_mean
from engine.arrays import Floats
from engine.exports.sheet import Sheet
from engine.results.averages import average_of
from engine.results.results import Results
from engine.review import quality, queue
from engine.review.marks import marks_of
from engine.views.shapes import Chart, Series

_HALVINGS = 40  # of the interval that holds the excess; they leave 1e-12 of it
_MOST_NAMED = 30  # sessions whose names fit under a chart
_LONG_TERM_COLUMNS = (
    *("material", "analyte", "denominator", "sessions", "bias_percent", "u_bias_percent"),
    *("sd_percent", "mswd", "excess_percent"),
)


@dataclass(frozen=True, slots=True)
class CheckMean:
    """One analyte of one material in one session: a row of `checks.csv`."""

    material: str
    analyte: str
    session: str
    date: str
    n: int
    value: float
    accepted: float
    unit: str
    denominator: str
    bias_percent: float
    u_percent: float  # without the errors of reference values, which every session shares
    flags: str
    queued: int


class LongTerm(NamedTuple):
    """One analyte of one material over the sessions, in percent."""

    bias: float
    error: float
    sd: float
    mswd: float
    excess: float


def day_of(ablation: Ablation) -> str:
    acquired = ablation.trace.acquired
    return acquired.date().isoformat() if acquired else ""


def check_means(results: Results, session: str) -> list[CheckMean]:
    means = []
    for check in quality.checks(results):
        used, first = check.ablations, check.ablations[0]
        by_content = np.array([results[a].budget["internal standard's content"] for a in used])
        of_content = arrays.mean(by_content**2)
        variance = np.fmax(average_of(results, used).u_internal ** 2 - of_content, 0)
        u_percent = 100 * arrays.divide(np.sqrt(variance), check.accepted)
        marks = marks_of(results, used, averaged=True).flags
        for column, analyte in enumerate(results.analytes):
            if np.isfinite(check.accepted[column]):
                flags = dict.fromkeys([check.flags[column], *marks.get(analyte, ())])
                mean = CheckMean(
                    material=check.material,
                    analyte=analyte,
                    session=session,
                    date=day_of(first),
                    n=len(used),
                    value=float(check.observed[column]),
                    accepted=float(check.accepted[column]),
                    unit=check.unit,
                    denominator=first.denominator,
                    bias_percent=float(check.bias[column]),
                    u_percent=float(u_percent[column]),
                    flags=" ".join(flags).strip(),
                    queued=sum(queue.is_waiting(results, a) for a in used),
                )
                means.append(mean)
    return means


def mswd(values: Floats, errors: Floats) -> float:
    """Σ((x − x̄)/u)² / (n − 1), about the mean weighted by 1/u².

    >>> mswd(np.array([-2.0, 0.0, 2.0]), np.ones(3))
    4.0
    """
    return weighted_mean(values, errors).mswd


def excess_scatter(values: Floats, errors: Floats) -> float:
    """What must be added in quadrature to each error to bring the MSWD down to 1.

    This is the between-group SD of Paule and Mandel (1982).

    >>> round(excess_scatter(np.array([-5.0, 0.0, 5.0]), np.full(3, 3.0)), 6)
    4.0
    """
    low, high = 0.0, float(values.std(ddof=1))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if mswd(values, np.hypot(errors, middle)) > 1:
            low = middle
        else:
            high = middle
    return low


def _series(means: Sequence[CheckMean]) -> dict[tuple[str, str, str], list[CheckMean]]:
    """A bias has no unit, so sessions compare if they share the internal standard."""
    series: dict[tuple[str, str, str], list[CheckMean]] = {}
    for mean in means:
        if np.isfinite(mean.bias_percent) and mean.u_percent > 0 and "<LOD" not in mean.flags:
            series.setdefault((mean.material, mean.analyte, mean.denominator), []).append(mean)
    return series


def _biases(means: Sequence[CheckMean]) -> tuple[Floats, Floats]:
    return np.array([m.bias_percent for m in means]), np.array([m.u_percent for m in means])


def _long_term(means: Sequence[CheckMean]) -> LongTerm:
    biases, errors = _biases(means)
    if len(means) == 1:
        return LongTerm(float(biases[0]), float(errors[0]), np.nan, np.nan, np.nan)
    excess = excess_scatter(biases, errors)
    weights = 1 / (errors**2 + excess**2)
    bias, error = float(np.average(biases, weights=weights)), float(weights.sum() ** -0.5)
    return LongTerm(bias, error, float(biases.std(ddof=1)), mswd(biases, errors), excess)


def checks_sheet(means: Sequence[CheckMean]) -> Sheet:
    in_order = sorted(means, key=lambda mean: (mean.material, mean.analyte))
    return Sheet([field.name for field in fields(CheckMean)], [astuple(m) for m in in_order])


def long_term_sheet(means: Sequence[CheckMean]) -> Sheet:
    rows = [
        (*what, len(sessions), *_long_term(sessions)) for what, sessions in _series(means).items()
    ]
    return Sheet(_LONG_TERM_COLUMNS, rows)


def check_charts(means: Sequence[CheckMean]) -> dict[str, Chart]:
    """By a name for the file. Sessions are in the order of their dates, if all have one."""
    charts = {}
    for (material, analyte, denominator), sessions in _series(means).items():
        if all(mean.date for mean in sessions):
            sessions.sort(key=lambda mean: mean.date)
        biases, errors = _biases(sessions)
        long_term = _long_term(sessions)
        ends = np.array([-0.5, len(sessions) - 0.5])
        title = f"{material}, {analyte}: bias {long_term.bias:+.1f} ± {long_term.error:.1f}%"
        is_named = len(sessions) <= _MOST_NAMED
        charts[f"{material} {analyte} over {denominator}"] = Chart(
            title + (f", excess scatter {long_term.excess:.1f}%" if len(sessions) > 1 else ""),
            "" if is_named else "session, from 0",
            "bias (%)",
            [
                Series("accepted", ends, np.zeros(2), style="faint"),
                Series("long-term bias", ends, np.full(2, long_term.bias), "orange"),
                Series(
                    "session ± 1 s",
                    np.arange(float(len(sessions))),
                    biases,
                    "blue",
                    "points",
                    errors,
                ),
            ],
            categories=[mean.session for mean in sessions] if is_named else (),
        )
    return charts
