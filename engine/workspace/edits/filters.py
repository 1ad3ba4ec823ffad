"""Add, change and order filters, and the subsets that they hold for."""

import re
from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from engine.errors import AblatioError, SettingError
from engine.filters.expression import Comparison, parse
from engine.project.decisions import Rule
from engine.project.settings import with_fields
from engine.results.filter_units import usual_unit
from engine.results.pooling import pooled
from engine.workspace.workspace import Workspace


def _apply(work: Workspace, rules: Sequence[Rule], label: str, burst: object = None) -> None:
    work.apply(replace(work.project, filters=tuple(rules)), label, burst)


def add_rule(work: Workspace, keep: str) -> None:
    _apply(work, [*work.project.filters, Rule(keep, unit=usual_unit(work.results))], "add a filter")


def change_rule(work: Workspace, index: int, burst: object = None, **fields: object) -> None:
    rules = list(work.project.filters)
    rules[index] = with_fields(rules[index], fields)
    _apply(work, rules, "change a filter", burst)


def remove_rule(work: Workspace, index: int) -> None:
    rules = work.project.filters
    _apply(work, rules[:index] + rules[index + 1 :], "remove a filter")


def move_rule(work: Workspace, index: int, places: int) -> None:
    rules = list(work.project.filters)
    rules.insert(max(index + places, 0), rules.pop(index))
    _apply(work, rules, "reorder the filters")


def usual_threshold(work: Workspace, analyte: str) -> str:
    """One that keeps nine sweeps in ten."""
    values = pooled(work.results, None, analyte)
    return f"{analyte} < {np.percentile(values, 90) if len(values) else 1:.3g}"


def move_threshold(work: Workspace, index: int, steps: int) -> None:
    """A step takes in or gives up another hundredth of the sweeps, however they are spread."""
    rule = work.project.filters[index]
    node = parse(rule.keep, work.results.analytes)
    number = re.search(r"(?<=[<>=]) *[-+\d.eE]+ *$", rule.keep)
    if not isinstance(node, Comparison) or not number:
        raise AblatioError("this filter has no single threshold to move", "Type it anew.")
    values, limit = pooled(work.results, rule), node.limit + steps
    if node.sign not in ("==", "!=") and len(values):
        stops = np.unique([float(f"{v:.3g}") for v in np.percentile(values, np.arange(101))])
        if steps > 0:
            next_above = stops.searchsorted(node.limit, "right")
            place = next_above + steps - 1
        else:
            place = stops.searchsorted(node.limit, "left") + steps
        limit = stops[min(max(int(place), 0), len(stops) - 1)]
    change_rule(
        work, index, ("threshold", index), keep=f"{rule.keep[: number.start()]} {limit:.3g}"
    )


def set_subset(work: Workspace, name: str, samples: Sequence[str]) -> None:
    """With no samples, the subset goes."""
    if not name:
        raise SettingError("a subset needs a name")
    changed = work.project.subsets | {name: tuple(samples)}
    subsets = {subset: members for subset, members in changed.items() if members}
    work.apply(replace(work.project, subsets=subsets), f"change the subset {name}")
