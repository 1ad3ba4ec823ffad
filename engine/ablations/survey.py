"""Where in the files the ablations lie."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.ablations import firings
from engine.ablations.naming import Naming, by_list, by_log
from engine.arrays import Span, mean, overlap
from engine.project.decisions import Cut, LongRun
from engine.references.analytes import find_analyte
from engine.session import Analysis


@dataclass(frozen=True, eq=False)
class Survey:
    """What one trace's internal standard shows."""

    trace: Analysis
    column: int
    firing: firings.Firing
    naming: Naming

    @property
    def cuts(self) -> tuple[Cut, ...]:
        return self.naming.cuts


@dataclass(frozen=True)
class Site:
    """One analysis: its stretches of laser fire in one trace."""

    name: str
    survey: Survey
    spans: tuple[Span, ...]


def _firing(trace: Analysis, analyte: str) -> firings.Firing:
    if analyte == "all":
        # A geometric mean, so that one analyte's high blank cannot drown the rest.
        signal = np.exp(mean(np.log(np.maximum(trace.intensity, 0) + 3 * trace.one_count).T))
        return firings.find_firing(
            trace.time, signal, float(np.fmin.reduce(signal)) / 20, trace.step
        )
    column = trace.analytes.index(find_analyte(analyte, trace.analytes))
    one_count = float(trace.one_count[column])
    return firings.find_firing(trace.time, trace.intensity[:, column], one_count, trace.step)


def _cuts_of(trace: Analysis, firing: firings.Firing) -> tuple[Cut, ...]:
    return tuple(Cut("", *trace.between(*rows)) for rows in firing.ablations)


def survey_of(
    trace: Analysis,
    analyte: str,
    split_on: str = "",
    by_hand: tuple[Cut, ...] | None = None,
    run: LongRun | None = None,
    log_start: float | None = None,
) -> Survey:
    """Find the ablations, unless the user has said where they are, and name them."""
    column, firing = trace.analytes.index(analyte), _firing(trace, analyte)
    splitting = _firing(trace, split_on) if split_on else firing
    firing, cuts = replace(firing, off=splitting.off), by_hand
    cuts = _cuts_of(trace, splitting) if cuts is None else cuts
    if run and run.names:
        naming = by_list(cuts, run)
    elif run and by_hand is None:
        naming = by_log(cuts, run, trace, log_start)
    else:
        naming = Naming(tuple(Cut(cut.name or trace.name, *cut.span) for cut in cuts))
    return Survey(trace, column, firing, naming)


def sites_of(survey: Survey) -> list[Site]:
    """A trace in which nothing was found is still an analysis, so that it is reported."""
    spans: dict[str, list[Span]] = {}
    for cut in survey.cuts:
        spans.setdefault(cut.name, []).append(cut.span)
    named = spans or {survey.trace.name: []}
    return [Site(name, survey, tuple(fired)) for name, fired in named.items()]


def span_under(window: Span, spans: Sequence[Span]) -> Span | None:
    """The stretch of laser fire that a hand-set window lies in."""
    best = max(spans, key=lambda span: overlap(span, window), default=None)
    return best if best and overlap(best, window) >= 0 else None
