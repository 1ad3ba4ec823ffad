"""Hold new settings against the session, and spell them as it does."""

from collections.abc import Mapping

from msgspec.structs import replace

from engine.ablations import grouping
from engine.ablations.recognition import check_patterns
from engine.ages.plan import columns_of
from engine.project.decisions import Project
from engine.project.settings import with_settings
from engine.references.materials import find_material, known_materials
from engine.results.breaks import with_break_analyte
from engine.results.grouping import proposed_pattern
from engine.results.results import Results


def with_checked_settings(
    results: Results, settings: Mapping[str, object]
) -> tuple[Project, list[str]]:
    """The project with these settings, and remarks on them. It raises if one does not fit."""
    project, remarks = with_settings(results.project, settings), list[str]()
    if "ratios" in settings and results.analytes:
        for text in project.isotope_ratios.ratios:
            columns_of(text, results.analytes)
    if "standards" in settings and project.options.standards:
        project = _with_standards_spelt(project)
    if "materials" in settings:
        library, names = results.layout.library, [site.name for site in results.layout.sites]
        check_patterns(project.options.materials, names, (*library.names, *library.isotopic))
    if "breaks" in settings:
        project = with_break_analyte(project, results.analytes)
    if "replicates" in settings:
        project, remarks = _with_pattern_settled(project, results)
    return project, remarks


def _with_standards_spelt(project: Project) -> Project:
    """Named standards take the place of a calibration file."""
    known = known_materials(project.references)
    standards = tuple(find_material(name, known) for name in project.options.standards)
    return replace(project, options=replace(project.options, standards=standards), calibration=None)


def _with_pattern_settled(project: Project, before: Results) -> tuple[Project, list[str]]:
    """`auto` becomes the pattern that it finds, so that later files regroup nothing."""
    pattern, remarks = project.options.replicates, []
    if pattern.lower() == "auto":
        pattern = proposed_pattern(before) or before.options.replicates
        if not pattern:
            advice = f"Give a pattern: {grouping.PATTERN_HELP}"
            remarks.append(f"The names suggest no replicates. {advice}")
    elif pattern.lower() in ("off", "none"):
        pattern = ""
    elif pattern:
        grouping.compiled(pattern)
    return replace(project, options=replace(project.options, replicates=pattern)), remarks
