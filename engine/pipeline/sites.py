"""Where in the files the ablations lie, and the windows that are picked for them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Span, mean, median_low, overlap
from engine.pipeline.naming import Naming, by_list, by_log
from engine.project.decisions import Cut, LongRun
from engine.reduction import laser, picking
from engine.references.analytes import find_analyte
from engine.session import Analysis


@dataclass(frozen=True)
class Habits:
    """How an ablation goes; or, as the median of many, how a session's do."""

    settling: float  # seconds
    decay: float  # of the signal, per second
    tail: float  # seconds of washout


@dataclass(frozen=True, eq=False)
class Survey:
    """What one trace's internal standard shows."""

    trace: Analysis
    column: int
    firing: laser.Firing
    naming: Naming
    habits: tuple[Habits, ...]  # per cut

    @property
    def cuts(self) -> tuple[Cut, ...]:
        return self.naming.cuts


@dataclass(frozen=True)
class Site:
    """One analysis: its stretches of laser fire in one trace."""

    name: str
    survey: Survey
    spans: tuple[Span, ...]


def _firing(trace: Analysis, analyte: str) -> laser.Firing:
    if analyte == "all":
        # A geometric mean, so that one analyte's high blank cannot drown the rest.
        signal = np.exp(mean(np.log(np.maximum(trace.intensity, 0) + 3 * trace.one_count).T))
        return laser.find_firing(trace.time, signal, float(np.fmin.reduce(signal)) / 20, trace.step)
    column = trace.analytes.index(find_analyte(analyte, trace.analytes))
    one_count = float(trace.one_count[column])
    return laser.find_firing(trace.time, trace.intensity[:, column], one_count, trace.step)


def _found(trace: Analysis, firing: laser.Firing) -> tuple[Cut, ...]:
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
    cuts = _found(trace, splitting) if cuts is None else cuts
    if run and run.names:
        naming = by_list(cuts, run)
    elif run and by_hand is None:
        naming = by_log(cuts, run, trace, log_start)
    else:
        naming = Naming(tuple(Cut(cut.name or trace.name, *cut.span) for cut in cuts))
    habits = []
    for cut in naming.cuts:
        rows, step = trace.rows(cut.span), trace.step
        net = firing.smooth[rows.start : rows.stop + picking.TAIL] - firing.level
        start, stop = picking.plateau(net[: rows.stop - rows.start])
        fall, tail = picking.decay(net[start:stop]), picking.tail(net, start, stop)
        settling = picking.settling(net[start:stop], fall)
        tail *= rows.start + stop + tail < len(trace.time)  # a file that ends first shows none
        habits.append(Habits(settling * step, fall / step, tail * step))
    return Survey(trace, column, firing, naming, tuple(habits))


def sites_of(survey: Survey) -> list[Site]:
    """A trace in which nothing was found is still an analysis, so that it is reported."""
    spans: dict[str, list[Span]] = {}
    for cut in survey.cuts:
        spans.setdefault(cut.name, []).append(cut.span)
    named = spans or {survey.trace.name: []}
    return [Site(name, survey, tuple(own)) for name, own in named.items()]


def shared_habits(surveys: Collection[Survey], glasses: Collection[str]) -> Habits:
    """One trim for the session, so that samples and standards begin at the same depth.

    The usual decay is that of the analyses in `glasses`, as those cannot be burnt through.
    """
    every = [(cut.name, own) for s in surveys for cut, own in zip(s.cuts, s.habits, strict=True)]
    if not every:
        return Habits(0, 0, 0)
    thick = [own for name, own in every if name in glasses] or [own for _, own in every]
    tails = [own.tail for own in thick if own.tail]
    return Habits(
        round(
            min(median_low(h.settling for h in own) for own in (thick, [h for _, h in every])), 1
        ),
        round(median_low(own.decay for own in thick), 3),
        round(median_low(tails or [own.tail for _, own in every])),
    )


def span_under(window: Span, spans: Sequence[Span]) -> Span | None:
    """The stretch of laser fire that a hand-set window lies in."""
    best = max(spans, key=lambda span: overlap(span, window), default=None)
    return best if best and overlap(best, window) >= 0 else None


def pick_blank(survey: Survey, start: float) -> Span | None:
    rows = laser.blank_for(int(survey.trace.time.searchsorted(start)), survey.firing.off)
    return survey.trace.between(*rows) if rows else None
