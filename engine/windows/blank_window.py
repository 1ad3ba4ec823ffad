"""The blank window of an ablation."""

from bisect import bisect_left

from engine.ablations.firings import FEWEST_BLANK, Rows
from engine.ablations.survey import Survey
from engine.arrays import Span


def blank_for(start: int, off: list[Rows]) -> Rows | None:
    """The last laser-off stretch before a sweep; failing that, the first after it."""
    index = bisect_left(off, (start, 0))
    before = [(a, min(b, start)) for a, b in off[max(index - 2, 0) : index]]
    before = [(a, b) for a, b in before if b - a >= FEWEST_BLANK]
    return before[-1] if before else next((rows for rows in off[index:] if rows[0] > start), None)


def pick_blank(survey: Survey, start: float) -> Span | None:
    rows = blank_for(int(survey.trace.time.searchsorted(start)), survey.firing.off)
    return survey.trace.between(*rows) if rows else None
