"""Where in the files the ablations lie."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from engine.ablations import gas
from engine.ablations.contrast import Contrast
from engine.ablations.firings import Firing, Rows
from engine.ablations.gas import Fire
from engine.ablations.laser_off import laser_off
from engine.ablations.miscounts import Signs, miscount_remark, signs_in
from engine.ablations.naming import Naming, by_list, by_log
from engine.ablations.rhythm import Sorted, rhythm_of, sort_out
from engine.arrays import Floats, Span, mean, overlap, touching
from engine.memo import Memo
from engine.project.decisions import Cut, LongRun
from engine.references.analytes import find_analyte
from engine.session import Analysis, Session

LINE_MARGIN = 1.0  # seconds around a raster's line, for its delay and washout


@dataclass(frozen=True, eq=False)
class Survey:
    """What one trace shows. None of it depends on the internal standard."""

    trace: Analysis
    contrast: Contrast
    naming: Naming
    strays: tuple[Span, ...]  # where the laser fired, but no ablation is
    off: list[Rows]  # the stretches of blank

    @property
    def cuts(self) -> tuple[Cut, ...]:
        return self.naming.cuts

    @property
    def ignored(self) -> list[Span]:
        """The strays that are no part of a raster either."""
        lines = [
            (line.start - LINE_MARGIN, line.end + LINE_MARGIN)
            for raster in self.naming.rasters
            for line in raster.lines
        ]
        return _apart(self.strays, lines) if lines else list(self.strays)

    @property
    def is_blank_file(self) -> bool:
        return not self.cuts and gas.is_named_blank(self.trace)

    def net(self, span: Span) -> Floats:
        """Each analyte's rough net signal in a firing, to tell what was ablated."""
        level: Floats = mean(self.trace.intensity[self.trace.rows(span)]) - self.contrast.blank
        return level


@dataclass(frozen=True)
class Site:
    """One analysis: its stretches of laser fire in one trace."""

    name: str
    survey: Survey
    spans: tuple[Span, ...]


def surveys_of(
    memo: Memo,
    session: Session,
    split_on: str,
    by_hand: Mapping[str, tuple[Cut, ...]],
    runs: Sequence[LongRun],
    log_start: float | None,
    line_files: Mapping[str, Collection[str]] | None = None,
) -> dict[str, Survey]:
    """Find the ablations of each trace, unless the user has said where they are, and name them."""
    fires = _fires(memo, session, split_on)
    lines = {line for names in (line_files or {}).values() for line in names}
    fired = [(fire.trace, fire.firings) for fire in fires if fire.trace.name not in lines]
    rhythm = rhythm_of(fired, {fire.trace: fire.contrast.blank for fire in fires})
    surveys = {}
    for fire in fires:
        name = fire.trace.name
        if name in lines:
            surveys[name] = memo(name, _line, fire)
            continue
        firings = sort_out(fire.trace, fire.firings, fire.contrast.blank, rhythm)
        naming = next((run for run in runs if run.trace == name), None)
        surveys[name] = memo(name, _survey, fire, firings, by_hand.get(name), naming, log_start)
    # A log, a list that fits, or the user has settled the count of the others.
    settled = {*lines, *by_hand, *(run.trace for run in runs)}
    unsettled = (survey for name, survey in surveys.items() if name not in settled)
    signs = [memo(survey.trace.name, _signs, survey) for survey in unsettled if survey.cuts]
    name, remark = miscount_remark(signs, rhythm.brief_pauses)
    if remark:
        surveys[name] = memo(name, _remarked, surveys[name], remark)
    return surveys


def _signs(survey: Survey) -> Signs:
    ablations = [cut.span for cut in survey.cuts]
    return signs_in(survey.trace, survey.contrast, ablations, survey.strays)


def _remarked(survey: Survey, remark: str) -> Survey:
    return replace(survey, naming=replace(survey.naming, remark=remark))


def _line(fire: Fire) -> Survey:
    """A raster's line has no ablation, and lends no blank: it may cross resin."""
    return Survey(fire.trace, fire.contrast, Naming((), is_line=True), (), [])


def _fires(memo: Memo, session: Session, split_on: str) -> list[Fire]:
    column = None
    if session.analytes and split_on not in ("", "all"):
        column = session.analytes.index(find_analyte(split_on, session.analytes))
    fires = [memo(trace.name, gas.fire_in, trace, column) for trace in session.analyses]
    level = gas.gas_of(fires)
    figures = None if level is None else tuple(level.tolist())
    return [
        memo(fire.trace.name, gas.fired_throughout, fire, column, figures)
        if gas.lacks_blank(fire, level)
        else fire
        for fire in fires
    ]


def _survey(
    fire: Fire,
    firings: Sorted,
    by_hand: tuple[Cut, ...] | None,
    run: LongRun | None,
    log_start: float | None,
) -> Survey:
    trace = fire.trace
    every = _cuts(trace, fire.firings)
    cuts = _cuts(trace, firings.ablations) if by_hand is None else by_hand
    if run and run.names:
        if by_hand is None and len(cuts) != len(run.names) == len(every):
            cuts = every  # the list says that the short firings are ablations too
        naming = by_list(cuts, run)
    elif run and by_hand is None:
        naming = by_log(every, run, trace, log_start)
    else:
        naming = Naming(tuple(Cut(cut.name or trace.name, *cut.span, cut.speed) for cut in cuts))
    if run and run.rasters and by_hand is not None:
        logged = by_log(every, run, trace, log_start)
        naming = replace(naming, passes=logged.passes, rasters=logged.rasters)
    ablated = [cut.span for cut in naming.cuts]
    strays = _apart([cut.span for cut in every], ablated)
    strays = sorted([*strays, *_apart(naming.passes, strays)])
    fired = map(trace.rows, (*ablated, *naming.passes, *(cut.span for cut in every)))
    off = laser_off(fire.contrast.values, [(r.start, r.stop) for r in fired], trace.step)
    return Survey(trace, fire.contrast, naming, tuple(strays), off)


def _cuts(trace: Analysis, firings: Sequence[Firing]) -> tuple[Cut, ...]:
    return tuple(Cut("", *trace.between(firing.start, firing.stop)) for firing in firings)


def _apart(spans: Sequence[Span], others: Sequence[Span]) -> list[Span]:
    """The spans that touch none of the others."""
    return [span for span, meets in zip(spans, touching(spans, others), strict=True) if not meets]


def sites_of(survey: Survey) -> list[Site]:
    """A trace in which nothing was found is still an analysis, so that it is reported."""
    if survey.is_blank_file or survey.naming.is_line or (survey.naming.rasters and not survey.cuts):
        return []
    spans: dict[str, list[Span]] = {}
    for cut in survey.cuts:
        spans.setdefault(cut.name, []).append(cut.span)
    named = spans or {survey.trace.name: []}
    return [Site(name, survey, tuple(fired)) for name, fired in named.items()]


def span_under(window: Span, spans: Sequence[Span]) -> Span | None:
    """The stretch of laser fire that a hand-set window lies in."""
    best = max(spans, key=lambda span: overlap(span, window), default=None)
    return best if best and overlap(best, window) >= 0 else None
