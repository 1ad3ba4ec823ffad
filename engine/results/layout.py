"""What is worked out once for a session: its firings, names, habits and shared blanks."""

import math
from dataclasses import dataclass
from functools import cached_property

from engine.ablations import roles
from engine.ablations.roles import Library
from engine.ablations.survey import Site, Survey, sites_of, survey_of
from engine.errors import AblatioError
from engine.memo import Memo
from engine.project.decisions import Choice, Cut, LongRun
from engine.project.options import Options
from engine.session import Session
from engine.signals import cleaning
from engine.signals.session_blank import SessionBlank
from engine.windows.habits import Habits, habits_in, shared_habits


@dataclass(frozen=True, eq=False)
class Layout:
    """What every ablation's plan rests on. It outlives any change to a single ablation."""

    session: Session
    options: Options
    internal_standard: str
    library: Library
    surveys: dict[str, Survey]  # by the name of the trace
    sites: tuple[Site, ...]
    habits: Habits
    glasses: set[str]  # the analyses whose names say that they are reference materials
    calibrants: tuple[str, ...]
    blanks: dict[str, SessionBlank | None]  # by the name of the trace; empty if each has its own
    washout: float

    @cached_property
    def naming_problems(self) -> list[AblatioError]:
        return [s.naming.problem for s in self.surveys.values() if s.naming.problem]


def layout_of(
    memo: Memo,
    session: Session,
    options: Options,
    internal: str,
    library: Library,
    cuts: dict[str, tuple[Cut, ...]],
    run: LongRun | None,
) -> Layout:
    surveys, washout = {}, options.washout or math.inf
    if "washout" in options.despike and not options.washout and session.analyses:
        standards = [
            a
            for a in session.analyses
            if roles.role_of(a.name, a, Choice(), library, ())[0] != "unknown"
        ]
        washout = memo("", cleaning.fitted_washout, standards or session.analyses, internal)
    for raw in session.analyses:
        trace = memo(raw.name, cleaning.despiked, raw, options.despike, washout)
        given = cuts.get(trace.name), run if run and run.trace == trace.name else None
        surveys[trace.name] = memo(
            trace.name, survey_of, trace, internal, options.split_on, *given, options.log_start
        )
    sites = tuple(site for survey in surveys.values() for site in sites_of(survey))
    calibrants = (
        tuple(map(library.spelt, options.standards))
        or ((library.ratios.name,) if library.ratios else ())
        or roles.most_measured(
            [(s.name, s.survey.trace) for s in sites for _ in s.spans or [0]], library
        )
    )
    known = (roles.role_of(s.name, s.survey.trace, Choice(), library, ())[0] for s in sites)
    glasses = {site.name for site, role in zip(sites, known, strict=True) if role != "unknown"}
    habits = shared_habits(
        [named for name, survey in surveys.items() for named in memo(name, habits_in, survey)],
        glasses,
    )
    return Layout(
        session,
        options,
        internal,
        library,
        surveys,
        sites,
        habits,
        glasses,
        calibrants,
        cleaning.blanks_of(session, surveys, options),
        washout,
    )
