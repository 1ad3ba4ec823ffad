"""The unit that a filter's threshold counts in."""

from msgspec.structs import replace

from engine.project.decisions import Project
from engine.results.results import Results


def filters_in_their_unit(before: Results, project: Project) -> Project:
    """A threshold stays in the unit that it was given in.

    A rule that names no unit counts in each result's own, which may differ between samples. It
    takes the commonest when something else is first changed, as that could change the unit.
    """
    if project.filters != before.project.filters or all(rule.unit for rule in project.filters):
        return project
    unit = usual_unit(before)
    return replace(project, filters=tuple(replace(r, unit=r.unit or unit) for r in project.filters))


def usual_unit(results: Results) -> str:
    """That of most unknowns: a ratio, where their content is not known."""
    unknowns = [a for a in results.ablations if a.role == "unknown"] or results.unknowns_and_checks
    units = [results.unfiltered(a).unit for a in unknowns[:: len(unknowns) // 100 + 1]]
    return commonest(units) or results.unit.name


def commonest(units: list[str]) -> str:
    return max(sorted(set(units)), key=units.count, default="")
