"""The blank of an ablation: its own if it has one, else the nearest that will do."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass

from engine.ablations.ablation import BlankSource
from engine.ablations.firings import Rows
from engine.ablations.survey import Survey
from engine.session import Session

AMPLE_SWEEPS, AMPLE_SECONDS = 10, 5.0  # with less, an earlier and longer blank is the better one
STEADY_FOR = 600.0  # seconds in which a blank hardly drifts, so that spots in a row can share it
LOOK_BACK = 20  # stretches; it bounds the search in a line of hundreds of spots


@dataclass(frozen=True)
class Lenders:
    """The blanks that traces without one can borrow, each with its place in the run."""

    places: dict[str, float]  # of each trace's start: in seconds if there are dates
    blanks: tuple[tuple[float, BlankSource], ...]


def blank_in(survey: Survey, start: float) -> BlankSource | None:
    """The laser-off stretch before an ablation that begins at `start`; failing that, after it."""
    trace, off = survey.trace, survey.off
    row = int(trace.time.searchsorted(start))
    index = bisect_left(off, (row, 0))
    before = [(a, min(b, row)) for a, b in off[max(index - LOOK_BACK, 0) : index] if a < row - 1]
    recent = []  # the latest first
    for rows in reversed(before):
        if start - trace.time[rows[1] - 1] > STEADY_FOR:
            break
        if _is_ample(rows, trace.step):
            return BlankSource(trace, trace.between(*rows), "before")
        recent.append(rows)
    if recent:
        rows = max(recent, key=lambda rows: rows[1] - rows[0])
        return BlankSource(trace, trace.between(*rows), "before")
    after = off[index : index + 1]
    if after and not (before and row - before[-1][1] < after[0][0] - row):
        return BlankSource(trace, trace.between(*after[0]), "after")
    return BlankSource(trace, trace.between(*before[-1]), "neighbour") if before else None


def _is_ample(rows: Rows, step: float) -> bool:
    sweeps = rows[1] - rows[0]
    return sweeps >= AMPLE_SWEEPS or sweeps * step >= AMPLE_SECONDS


def lenders_of(session: Session, surveys: Mapping[str, Survey]) -> Lenders:
    """Files of blank if there are any, else the blanks of the other analyses."""
    if all(survey.off for survey in surveys.values()):
        return Lenders({}, ())
    places = {
        trace.name: session.clock(trace) if session.dated else float(position)
        for position, trace in enumerate(session.analyses)
    }
    with_blank = [survey for survey in surveys.values() if survey.off]
    blank_files = [survey for survey in with_blank if not survey.cuts]
    blanks = []
    for survey in blank_files or with_blank:
        trace = survey.trace
        span = trace.between(*max(survey.off, key=lambda rows: rows[1] - rows[0]))
        place = places[trace.name] + (sum(span) / 2 if session.dated else 0)
        blanks.append((place, BlankSource(trace, span, "file" if blank_files else "neighbour")))
    return Lenders(places, tuple(blanks))


def borrowed_by(survey: Survey, lenders: Lenders) -> BlankSource | None:
    """The nearest in the run; of two as near, the earlier."""
    if not lenders.blanks:
        return None
    place = lenders.places[survey.trace.name]
    return min(lenders.blanks, key=lambda lender: abs(lender[0] - place))[1]
