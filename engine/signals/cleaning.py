"""What is done to whole traces before any window is laid on them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.ablations.survey import Survey
from engine.project.options import Options
from engine.session import Analysis, Session
from engine.signals import despike
from engine.signals.session_blank import SessionBlank, session_blank
from engine.windows.guide import guide_of

TAIL_SWEEPS = 200  # past an ablation's end; enough for a slow cell to empty


def despiked(trace: Analysis, kinds: tuple[str, ...], washout: float) -> Analysis:
    values = trace.intensity
    if "washout" in kinds and np.isfinite(washout):
        values = despike.by_washout(values, trace.one_count, trace.step, washout)
    if "counting" in kinds:
        values = despike.by_counting(values)
    if "z-score" in kinds:
        values = despike.by_z_score(values, trace.one_count)
    return trace if values is trace.intensity else replace(trace, intensity=values, raw=trace)


def fitted_washout(surveys: Sequence[Survey], internal: int) -> float:
    """Infinite if no ablation has a tail to fit."""
    tails = []
    for survey in surveys:
        for rows in (survey.trace.rows(cut.span) for cut in survey.cuts):
            fired = rows.stop - rows.start
            net = guide_of(survey, rows, internal)[1][: fired + TAIL_SWEEPS]
            strong = (net[:fired] > np.median(net[:fired]) / 2).nonzero()[0]
            tails += [net[last:] for last in strong[-1:]]
    return despike.washout_constant(tails, surveys[0].trace.step)


def blanks_of(
    session: Session, surveys: Mapping[str, Survey], options: Options
) -> dict[str, SessionBlank | None]:
    """The curve for each trace. Without one clock, a trace has only its own blanks."""
    if options.blank in ("mean", "median"):
        return {}
    order = options.blank_order if options.blank == "interpolated" else None
    curves: dict[str, SessionBlank | None] = {}
    every = list(surveys.values())
    on_one_clock = [every] if session.dated else [[survey] for survey in every]
    for group in on_one_clock:
        stretches = [
            (session.clock(s.trace) + s.trace.time[start:stop], s.trace.intensity[start:stop])
            for s in group
            for start, stop in s.off
        ]
        sloped = options.blank == "local-line"
        curve = session_blank(stretches, options.blank_fwhm, order, options.blank_reject, sloped)
        curves |= {survey.trace.name: curve for survey in group}
    return curves
