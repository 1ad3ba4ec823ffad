"""Share out one laser log among the several files that it spans."""

from collections.abc import Sequence
from itertools import compress

import numpy as np
from msgspec.structs import replace

from engine.ablations.log_alignment import align
from engine.ablations.naming import firings_of
from engine.ablations.survey import Survey
from engine.arrays import touching
from engine.project.decisions import Cut, LongRun
from engine.project.rasters import Raster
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

    def within(shots: Sequence[Cut], survey: Survey) -> tuple[Cut, ...]:
        start, end = survey.trace.span
        offset = fit.offset - session.clock(survey.trace)
        return tuple(
            shot
            for shot in shots
            if start <= offset + fit.rate * ((shot.start + shot.end) / 2 - first) <= end
        )

    runs = []
    taken = {analysis.name for analysis in session.analyses}
    for survey in fired:
        if shots := within(log.ablations, survey):
            shots = named_apart(shots, taken - {survey.trace.name})
            taken |= {shot.name for shot in shots}
            passes = within(log.passes, survey)
            rasters = _fired_in(log.rasters, shots)
            runs.append(LongRun(survey.trace.name, file, log=shots, passes=passes, rasters=rasters))
    return runs


def _fired_in(rasters: Sequence[Raster], shots: Sequence[Cut]) -> tuple[Raster, ...]:
    """With only the lines of these shots, as another file's would mislead the alignment."""
    spans, parts = [shot.span for shot in shots], []
    for raster in rasters:
        is_fired = touching([line.middle for line in raster.lines], spans)
        if lines := tuple(compress(raster.lines, is_fired)):
            parts.append(replace(raster, lines=lines))
    return tuple(parts)
