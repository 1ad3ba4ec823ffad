"""Keep what decisions mean when the internal standard, the unit or the names change under them."""

from collections.abc import Mapping

from msgspec.structs import replace

from engine.arrays import Span
from engine.project.choices import own_choice, with_choices
from engine.project.decisions import Key, Project
from engine.project.rasters import OF_ANALYTE
from engine.references.analytes import element_of
from engine.results.results import Results

_WINDOWS = ("blank", "signal", "exclude", "accepted", "replaced")
_OF_THE_FIRING = ("left_out", "left_out_analytes", "shift", "zones", "reversed", "breaks")
# Of a firing's length. A log that has grown is fitted to the file anew, which moves every firing
# a little; a merge or a split moves one end by much more.
_REFIT_SHARE = 0.1


def changes_meaning(before: Results, after: Results) -> bool:
    """Whether another internal standard may have come under anything that the user gave."""
    by_user = before.options.internal_standard != after.options.internal_standard
    if not (by_user or before.project.analyses or after.project.analyses):
        return False
    return before.internal_standards != after.internal_standards


def keeping_meaning(before: Results, after: Results) -> Project:
    """A content stays that of its element, and a numbered ablation stays where it was."""
    project, changed = after.project, {}
    old, new = before.options, after.options
    other = element_of(before.internal_standard) != element_of(after.internal_standard)
    # Left to itself, Ablatio moves a content only where the samples lack its element, and says so.
    by_user = old.internal_standard != new.internal_standard
    if other and by_user and new.is_value and new.is_value == old.is_value and not new.is_of:
        project = replace(project, options=replace(new, is_of=before.internal_standard))
    if other and by_user:
        project = _with_raster_contents_named(project, before)
    for was in before.ablations:
        if was.key in after.order.position and was.choice.is_value:
            now = after.ablation(was.key)
            moved = element_of(now.content_of) != element_of(was.content_of)
            chosen = by_user or now.choice.internal_standard != was.choice.internal_standard
            if moved and chosen and now.choice.is_value == was.choice.is_value:
                changed[was.key] = replace(own_choice(project, was.key), is_of=was.content_of)
    if (project.long_runs, project.cuts) != (before.project.long_runs, before.project.cuts):
        return with_choices(project, changed)  # the user asked for other ablations
    counts = {site.name: len(site.spans) for site in after.layout.sites}
    pinned = {
        site.survey.trace.name: site.survey.cuts
        for site in before.layout.sites
        if site.name in project.analyses and 0 < len(site.spans) != counts.get(site.name)
    }
    return replace(with_choices(project, changed), cuts=project.cuts | pinned)


def _with_raster_contents_named(project: Project, before: Results) -> Project:
    """Those that were given for the earlier internal standard now say so."""
    entries = []
    for entry in project.maps.raster_is_value:
        value = entry.rpartition("=")[2].strip().lower()
        is_bare = value not in ("", "auto") and OF_ANALYTE not in value
        if is_bare and entry in before.project.maps.raster_is_value:
            entries.append(f"{entry}{OF_ANALYTE}{before.internal_standard}")
        else:
            entries.append(entry)
    return replace(project, maps=replace(project.maps, raster_is_value=tuple(entries)))


def windows_in_place(before: Results, after: Results, trace: str) -> Project:
    """What was decided of a stretch of the file stays there when its name or number changes."""
    if not (before.project.analyses or after.project.analyses):
        return after.project
    fields = dict.fromkeys((*_WINDOWS, *_OF_THE_FIRING))
    old = [ablation for ablation in before.ablations if ablation.trace.name == trace]
    names = {ablation.analysis for ablation in old}
    analyses = {
        name: replace(decisions, complete=False) if name in names else decisions
        for name, decisions in after.project.analyses.items()
    }
    project = replace(after.project, analyses=analyses)
    project = with_choices(
        project, {a.key: replace(own_choice(project, a.key), **fields) for a in old}
    )
    sites = (site for site in after.layout.sites if site.survey.trace.name == trace)
    keys = {span: (s.name, n) for s in sites for n, span in enumerate(s.spans, 1)}
    moved = {}
    for ablation in old:
        if ablation.analysis in before.project.analyses and (key := _key_at(ablation.laser, keys)):
            own = own_choice(before.project, ablation.key)
            moved[key] = replace(
                own_choice(project, key),
                **{name: getattr(ablation.choice, name) for name in _WINDOWS},
                **{name: getattr(own, name) for name in _OF_THE_FIRING},
            )
    return with_choices(project, moved)


def _key_at(laser: Span | None, keys: Mapping[Span, Key]) -> Key | None:
    if laser is None:
        return None
    if laser in keys:
        return keys[laser]
    slack = _REFIT_SHARE * (laser[1] - laser[0])
    near = (
        key
        for (start, end), key in keys.items()
        if abs(start - laser[0]) <= slack and abs(end - laser[1]) <= slack
    )
    return next(near, None)
