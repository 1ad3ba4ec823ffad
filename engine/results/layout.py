"""What is worked out once for a session: its firings, names, habits and shared blanks."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from engine.ablations import roles
from engine.ablations.roles import Library
from engine.ablations.survey import Site, Survey, sites_of
from engine.errors import AblatioError
from engine.memo import Memo
from engine.project.decisions import Choice, Key
from engine.project.options import Options
from engine.session import Session
from engine.signals import cleaning
from engine.signals.session_blank import SessionBlank
from engine.windows.blank_window import Lenders, lenders_of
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
    glasses: set[str]  # the analyses that are reference materials, by their names or the sheet
    calibrants: tuple[str, ...]
    blanks: dict[str, SessionBlank | None]  # by the name of the trace; empty if each has its own
    lenders: Lenders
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
    raw: dict[str, Survey],
    given: dict[Key, str],
) -> Layout:
    column = session.analytes.index(internal) if internal else 0
    washout = options.washout or math.inf
    if "washout" in options.despike and not options.washout and raw:
        standards = [
            survey
            for name, survey in raw.items()
            if roles.role_of(name, survey.trace, Choice(), library, ())[0] != "unknown"
        ]
        washout = memo("", cleaning.fitted_washout, standards or list(raw.values()), column)
    surveys = {
        name: memo(name, _despiked, survey, options.despike, washout)
        for name, survey in raw.items()
    }
    sites = tuple(site for survey in surveys.values() for site in sites_of(survey))
    calibrants = (
        tuple(map(library.spelt, options.standards))
        or ((library.ratios.name,) if library.ratios else ())
        or roles.most_measured(sites, library, given)
    )
    known = (roles.role_of(s.name, s.survey.trace, Choice(), library, ())[0] for s in sites)
    glasses = {site.name for site, role in zip(sites, known, strict=True) if role != "unknown"}
    if given:
        for site in sites:
            materials = roles.materials_in(site, library, given)
            if all(material and material not in library.isotopic for material in materials):
                glasses.add(site.name)
    habits = shared_habits(
        [
            named
            for name, survey in surveys.items()
            for named in memo(name, habits_in, survey, column)
        ],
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
        lenders_of(session, surveys),
        washout,
    )


def _despiked(survey: Survey, kinds: tuple[str, ...], washout: float) -> Survey:
    trace = cleaning.despiked(survey.trace, kinds, washout)
    return survey if trace is survey.trace else replace(survey, trace=trace)
