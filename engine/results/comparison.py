"""Where two reductions of one session differ by more than their uncertainty."""

from dataclasses import dataclass

import numpy as np

from engine.errors import AblatioError
from engine.project.settings import with_settings
from engine.references.analytes import element_of
from engine.references.units import UNITS
from engine.results.concentrations import Result
from engine.results.filter_units import with_units_pinned
from engine.results.results import Results


@dataclass(frozen=True)
class Pair:
    label: str
    analyte: str
    unit: str
    denominator: str
    first: float
    second: float
    uncertainty: (
        float  # the larger internal one, at 1 s; the two share their data, so they do not add
    )

    @property
    def change(self) -> float:
        """In percent."""
        return 100 * (self.second - self.first) / abs(self.first) if self.first else np.nan

    @property
    def distance(self) -> float:
        """In uncertainties; infinite if only one has a value."""
        gap = abs(self.second - self.first)
        return np.inf if np.isnan(gap) else gap / (self.uncertainty or np.inf)


@dataclass(frozen=True)
class Comparison:
    names: tuple[str, str]
    pairs: list[Pair]
    unmatched: int  # ablations that only one has, or has in another unit

    @property
    def differing(self) -> list[Pair]:
        return sorted((p for p in self.pairs if p.distance > 1), key=lambda pair: -pair.distance)

    @property
    def verdict(self) -> str:
        text = (
            f"{len(self.differing)} of {len(self.pairs)} results differ by more than their"
            " uncertainty."
        )
        if self.unmatched:
            text += f" {self.unmatched} ablations have no match in the same unit."
        return text


def by_method(results: Results, method: str) -> Results:
    """The same session and decisions under another method."""
    return _under(results, method=method, unit=results.unit.name)


def _under(results: Results, **settings: object) -> Results:
    project = with_settings(with_units_pinned(results), settings)
    return Results(results.session, project)


def _in_one_unit(first: Result, second: Result) -> bool:
    """Sr/Ca and Sr/Mg are both in g/g, yet not the same quantity."""
    under = {element_of(r.denominator) or r.denominator for r in (first, second)}
    return first.unit == second.unit and not (UNITS[first.unit].is_ratio and len(under) > 1)


def compare(one: Results, other: Results, names: tuple[str, str]) -> Comparison:
    """Of unknowns and checks, in the first's unit. Not of what both find under the limit."""
    other, pairs, matched = _under(other, unit=one.unit.name), [], 0
    for a in (a for a in one.unknowns_and_checks if a.key in other.order.position):
        first, second = one[a], other[a.key]
        if not _in_one_unit(first, second):
            continue
        matched += 1
        for i, analyte in enumerate(one.analytes):
            if analyte != first.denominator and analyte in other.analytes:
                j = other.analytes.index(analyte)
                values = float(first.value[i]), float(second.value[j])
                if not (np.isnan(values).all() or first.flags[i] == second.flags[j] == "<LOD"):
                    uncertainty = float(
                        np.nan_to_num(np.fmax(first.u_internal[i], second.u_internal[j]))
                    )
                    pairs.append(
                        Pair(a.label, analyte, first.unit, first.denominator, *values, uncertainty)
                    )
    if not matched:
        raise AblatioError(
            "the two have no sample in common, in one unit",
            "Compare reductions of one session, with ratios to the same element.",
        )
    return Comparison(
        names, pairs, len({a.key for r in (one, other) for a in r.unknowns_and_checks}) - matched
    )
