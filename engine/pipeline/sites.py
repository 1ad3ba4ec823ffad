"""Where in the files the ablations lie, and the windows that are picked for them."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.arrays import Span, overlap
from engine.project.decisions import Cut, Windows
from engine.reduction import laser, picking
from engine.session import Analysis


@dataclass(frozen=True, eq=False)
class Survey:
    """What one trace's internal standard shows."""

    trace: Analysis
    column: int
    firing: laser.Firing
    cuts: tuple[Cut, ...]
    settling: tuple[float, ...]  # seconds, per cut


@dataclass(frozen=True)
class Site:
    """One analysis: its stretches of laser fire in one trace."""

    name: str
    survey: Survey
    spans: tuple[Span, ...]


def survey_of(trace: Analysis, analyte: str, cuts: tuple[Cut, ...] | None = None) -> Survey:
    """Find the ablations, unless `cuts` already says where they are."""
    column = trace.analytes.index(analyte)
    signal, one_count = trace.intensity[:, column], float(trace.one_count[column])
    firing = laser.find_firing(trace.time, signal, one_count, trace.step)
    if cuts is None:
        cuts = tuple(Cut(trace.name, *trace.between(*rows)) for rows in firing.ablations)
    settling = []
    for cut in cuts:
        net = firing.smooth[trace.rows(cut.span)] - firing.level
        settling.append(picking.settling(net[slice(*picking.plateau(net))]) * trace.step)
    return Survey(trace, column, firing, cuts, tuple(settling))


def sites_of(survey: Survey) -> list[Site]:
    """A trace in which nothing was found is still an analysis, so that it is reported."""
    spans: dict[str, list[Span]] = {}
    for cut in survey.cuts:
        spans.setdefault(cut.name, []).append(cut.span)
    named = spans or {survey.trace.name: []}
    return [Site(name, survey, tuple(own)) for name, own in named.items()]


def shared_settling(surveys: Sequence[Survey]) -> float:
    """One trim for the session, so that samples and standards begin at the same depth."""
    times = sorted(time for survey in surveys for time in survey.settling)
    return round(times[len(times) // 2], 1) if times else 0.0


def span_under(window: Span, spans: Sequence[Span]) -> Span | None:
    """The stretch of laser fire that a hand-set window lies in."""
    best = max(spans, key=lambda span: overlap(span, window), default=None)
    return best if best and overlap(best, window) >= 0 else None


def pick_blank(survey: Survey, start: float) -> Span | None:
    rows = laser.blank_for(int(survey.trace.time.searchsorted(start)), survey.firing.off)
    return survey.trace.between(*rows) if rows else None


def pick_signal(survey: Survey, span: Span, settling: float) -> tuple[Windows, tuple[str, ...]]:
    """The signal window with its excluded spans, and any doubts about them."""
    trace, rows = survey.trace, survey.trace.rows(span)
    if rows.stop <= rows.start:
        return Windows(), ()
    start, stop = picking.plateau(survey.firing.smooth[rows] - survey.firing.level)
    start += min(round(settling / trace.step), (stop - start) // 4)
    return Windows(signal=trace.between(rows.start + start, rows.start + stop)), ()
