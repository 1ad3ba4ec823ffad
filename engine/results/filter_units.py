"""The unit that a filter's threshold counts in."""

from msgspec.structs import replace

from engine.project.decisions import Project
from engine.references.units import UNITS
from engine.results.filtering import applies
from engine.results.results import Results


def with_units_pinned(results: Results) -> Project:
    """Give each rule without a unit the one that the results have now, so that it stays in it.

    A rule waits until there is an ablation for it: before that, the unit is not known.
    """
    project = results.project
    rules = tuple(
        replace(rule, unit=usual_unit(results))
        if not rule.unit
        and any(applies(replace(rule, on=True), a, project) for a in results.ablations)
        else rule
        for rule in project.filters
    )
    return project if rules == project.filters else replace(project, filters=rules)


def left_in_counts(results: Results) -> list[str]:
    """A warning for each rule that judges net signals although the results are calibrated."""
    return [
        f"The filter {rule.keep} still counts in {rule.unit}, though the results are calibrated."
        f" Remove it and add it again to count in {usual_unit(results)}."
        for rule in results.project.filters
        if rule.on and rule.unit and UNITS[rule.unit].kind == "signal" and not results.in_counts
    ]


def usual_unit(results: Results) -> str:
    """That of most unknowns: a ratio, where their content is not known."""
    unknowns = [a for a in results.ablations if a.role == "unknown"] or results.unknowns_and_checks
    units = [results.unfiltered(a).unit for a in unknowns[:: len(unknowns) // 100 + 1]]
    return commonest(units) or results.unit.name


def commonest(units: list[str]) -> str:
    return max(sorted(set(units)), key=units.count, default="")
