"""Share out one laser log among the several files that it spans."""

from collections.abc import Sequence

import numpy as np

from engine.ablations.log_alignment import align
from engine.ablations.survey import Survey
from engine.project.decisions import Cut, LongRun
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
    logged = np.array([shot.span for shot in log.ablations]) - first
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
            runs.append(
                LongRun(survey.trace.name, file, log=shots, passes=passes, rasters=log.rasters)
            )
    return runs
