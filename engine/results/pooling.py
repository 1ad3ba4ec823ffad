"""The sweeps of many ablations taken together, to see where a filter's threshold should lie."""

import numpy as np

from engine.ablations.ablation import Ablation
from engine.arrays import Floats
from engine.filters.expression import Call, Comparison, parse
from engine.project.decisions import Rule
from engine.results import filtering
from engine.results.filter_units import commonest
from engine.results.results import Results

MOST_ABLATIONS = 100  # pooled in one view; of more, an even choice


def pool(results: Results, rule: Rule | None) -> list[Ablation]:
    """The unknowns that a rule concerns, in the unit that most of them have."""
    rule = Rule("", subset=rule.subset, unit=rule.unit) if rule else Rule("")
    ablations = [a for a in results.ablations if filtering.applies(rule, a, results.project)]
    ablations = [a for a in ablations if a.role == "unknown"] or ablations
    ablations = ablations[:: len(ablations) // (MOST_ABLATIONS + 1) + 1]
    units = [results.unfiltered(a, rule.unit).unit for a in ablations]
    common_unit = commonest(units)
    return [
        ablation for ablation, unit in zip(ablations, units, strict=True) if unit == common_unit
    ]


def comparison_of(results: Results, rule: Rule | None) -> Comparison | None:
    node = parse(rule.keep, results.analytes) if rule else None
    return node if isinstance(node, Comparison) else None


def pooled(results: Results, rule: Rule | None, analyte: str = "") -> Floats:
    """An analyte's sweeps, or with none named, the figure that the rule compares."""
    compared = None if analyte else comparison_of(results, rule)
    call = compared.figure if compared else Call("", (results.analytes.index(analyte),))
    figures = []
    for ablation in pool(results, rule):
        population = results.population(rule, ablation) if rule and compared else None
        table = filtering.table_of(results.unfiltered(ablation, rule.unit if rule else ""))
        figures.append(filtering.figure_of(call, table, np.ones(len(table[0]), bool), population))
    values = np.concatenate([np.empty(0), *figures])
    return np.asarray(values[~np.isnan(values)])
