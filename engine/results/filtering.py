"""Apply a project's filters to one ablation's sweeps."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from engine.ablations.ablation import Ablation
from engine.arrays import Floats, Mask
from engine.errors import AblatioError, suggest
from engine.filters import FILTERS
from engine.filters.base import Sweeps, Table
from engine.filters.expression import Call, Comparison, Node, calls, parse
from engine.project.decisions import Project, Rule
from engine.references.analytes import find_analytes
from engine.references.units import UNITS
from engine.results.concentrations import Result
from engine.signals.ratios import divisor, sweep_ratios

_SIGNS = {"<": "lt", "<=": "le", ">": "gt", ">=": "ge", "==": "eq", "!=": "ne"}


@dataclass(frozen=True, eq=False)
class Population:
    """The unfiltered results that a filter with over=all learns from, and what it has learnt."""

    results: Sequence[Result]
    learnt: dict[Call, Any] = field(default_factory=dict)


Applied = tuple[Rule, Result, Population | None]  # the result is unfiltered, in the rule's unit


def table_of(result: Result) -> Table:
    """Sweeps under the limit keep their values here, or a threshold could not judge them."""
    measured = result.measurement
    ratios = sweep_ratios(measured.net, divisor(measured.net, measured.divided_by))
    return measured.time, ratios * result.scale.factor + result.scale.offset


def in_subset(ablation: Ablation, patterns: Sequence[str]) -> bool:
    """A subset lists samples or analyses; `*` stands for any text."""
    names = ablation.sample, ablation.analysis
    return any(name == p or fnmatchcase(name, p) for p in patterns for name in names)


def applies(rule: Rule, ablation: Ablation, project: Project) -> bool:
    """A threshold that suits the samples would empty a glass, so checks must be asked for."""
    if not rule.on or ablation.role == "standard":
        return False
    members = project.subsets[rule.subset] if rule.subset else ()
    if ablation.role == "check" and not project.options.filter_checks:
        return ablation.sample in members or ablation.analysis in members
    return not rule.subset or in_subset(ablation, members)


def learns_from_all(rule: Rule, analytes: tuple[str, ...]) -> bool:
    return any(("over", "all") in call.options for call in calls(parse(rule.keep, analytes)))


def quantity_of(result: Result) -> tuple[str, str]:
    """Its unit, and what a ratio is to. Only sweeps of one quantity can be ranked together."""
    return result.unit, result.denominator if UNITS[result.unit].is_ratio else ""


def population_of(results: dict[Ablation, Result], quantity: tuple[str, str]) -> Population | None:
    """Without what is left out or has no result: one spot on resin would make a cluster alone."""
    alike = [
        result
        for ablation, result in results.items()
        if quantity_of(result) == quantity
        and not (ablation.choice.left_out or result.measurement.fault)
    ]
    return Population(alike) if alike else None


def check_rules(project: Project, analytes: tuple[str, ...]) -> None:
    for rule in project.filters:
        parse(rule.keep, analytes)
        if rule.unit and rule.unit not in UNITS:
            raise AblatioError(f"a filter's unit cannot be {rule.unit}", suggest(rule.unit, UNITS))
        find_analytes(rule.spares, analytes)
        if rule.subset and rule.subset not in project.subsets:
            raise AblatioError(
                f"there is no subset {rule.subset}", suggest(rule.subset, project.subsets)
            )


def keep_of(rules: Sequence[Applied]) -> Mask:
    """Sweep × analyte. Each rule narrows what those above it keep, unless it tidies that."""
    measured = rules[0][1].measurement
    keep, analytes = np.ones(measured.net.shape, bool), measured.trace.analytes
    for rule, result, population in rules:
        node, table = parse(rule.keep, analytes), table_of(result)
        spared = find_analytes(rule.spares, analytes)
        columns = [column for column, name in enumerate(analytes) if name not in spared]
        if any(call.name and FILTERS[call.name].gives == "new mask" for call in calls(node)):
            for column in columns:
                keep[:, column] = _mask(node, table, keep[:, column], population)
        else:
            keep[:, columns] &= _mask(node, table, keep[:, 0], population)[:, None]
    return keep


def _mask(node: Node, table: Table, passing: Mask, population: Population | None) -> Mask:
    if isinstance(node, Call):
        return np.asarray(figure_of(node, table, passing, population), bool)
    if isinstance(node, Comparison):
        figure = figure_of(node.figure, table, passing, population)
        return np.asarray(getattr(operator, _SIGNS[node.sign])(figure, node.limit))
    parts = np.array([_mask(part, table, passing, population) for part in node.parts])
    if node.word == "not":
        return np.asarray(~parts[0])
    return np.asarray(parts.any(axis=0) if node.word == "or" else parts.all(axis=0))


def figure_of(
    call: Call, table: Table, passing: Mask, population: Population | None
) -> Floats | Mask:
    time, values, options = table[0], table[1][:, call.columns], dict(call.options)
    if not call.name:
        return values[:, 0]
    over_all = options.pop("over", "") == "all"

    def learn(train: Callable[[Sequence[Table]], Any]) -> Any:
        if not (over_all and population):
            return train([(time, values)])
        if call not in population.learnt:
            tables = map(table_of, population.results)
            population.learnt[call] = train([(t, levels[:, call.columns]) for t, levels in tables])
        return population.learnt[call]

    return FILTERS[call.name].run(Sweeps(time, values, passing, learn), **options)
