"""Share out one laser log among the several files that it spans."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import compress

import numpy as np
from msgspec.structs import replace

from engine.ablations.log_alignment import align
from engine.ablations.naming import firings_of
from engine.ablations.survey import Survey
from engine.arrays import Span, touching
from engine.project.decisions import Cut, LongRun
from engine.project.rasters import Line, Raster
from engine.readers.laser_log import EPOCH, Log
from engine.session import Session
from engine.workspace.log_pairs import named_apart


def shared_out(log: Log, file: str, session: Session, surveys: Sequence[Survey]) -> list[LongRun]:
    """A run for each file that the log has shots in. The files' dates put them on one clock."""
    fired = [survey for survey in surveys if survey.cuts]
    began = session.analyses[0].acquired
    if len(fired) < 2 or not (session.dated and began):
        return []
    observed = np.concatenate(
        [np.array([cut.span for cut in s.cuts]) + session.clock(s.trace) for s in fired]
    )
    observed = observed[observed[:, 0].argsort()]
    first = log.ablations[0].start
    logged = firings_of(log.ablations, log.rasters) - first
    by_clock = first - (began - EPOCH).total_seconds()
    whole = float(observed.min()), float(observed.max())
    fit = align(logged, observed, whole, fired[0].trace.step, by_clock)

    runs = []
    lines = sorted((line for raster in log.rasters for line in raster.lines), key=_middle)
    taken = {analysis.name for analysis in session.analyses}
    for survey in fired:
        offset = fit.offset - session.clock(survey.trace)
        start, end = (first + (time - offset) / fit.rate for time in survey.trace.span)
        if shots := _within((start, end), log.ablations, lines):
            shots = named_apart(shots, taken - {survey.trace.name})
            taken |= {shot.name for shot in shots}
            passes = _within((start, end), log.passes, ())
            rasters = _fired_in(log.rasters, shots)
            runs.append(LongRun(survey.trace.name, file, log=shots, passes=passes, rasters=rasters))
    return runs


def _within(recorded: Span, shots: Sequence[Cut], lines: Sequence[Line]) -> tuple[Cut, ...]:
    """The shots of one file, on the log's clock. One that outlasts it is cut to its lines there."""
    lines_here, kept = _lines_in(recorded, lines), []
    for shot in shots:
        here = _lines_in(shot.span, lines_here)
        if 1 < len(here) < len(_lines_in(shot.span, lines)):
            kept.append(replace(shot, start=here[0].start, end=here[-1].end))
        elif recorded[0] <= (shot.start + shot.end) / 2 <= recorded[1]:
            kept.append(shot)
    return tuple(kept)


def _lines_in(span: Span, lines: Sequence[Line]) -> Sequence[Line]:
    first = bisect_left(lines, span[0], key=_middle)
    return lines[first : bisect_right(lines, span[1], key=_middle)]


def _middle(line: Line) -> float:
    return line.middle[0]


def _fired_in(rasters: Sequence[Raster], shots: Sequence[Cut]) -> tuple[Raster, ...]:
    """With only the lines of these shots, as another file's would mislead the alignment."""
    spans, parts = [shot.span for shot in shots], []
    for raster in rasters:
        is_fired = touching([line.middle for line in raster.lines], spans)
        if lines := tuple(compress(raster.lines, is_fired)):
            part_of = len(raster.lines) if len(lines) < len(raster.lines) else 0
            parts.append(replace(raster, lines=lines, part_of=part_of))
    return tuple(parts)
