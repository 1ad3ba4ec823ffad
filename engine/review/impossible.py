"""Values that no sample can have."""

from functools import lru_cache

import numpy as np

from engine.arrays import Floats, zero_if_missing
from engine.references.analytes import element_of, is_oxide
from engine.references.elements import oxide_factor
from engine.references.units import UNITS
from engine.results.concentrations import Result

MOST_TOTAL = 1.25  # of the whole; sound totals on an unlike standard can be a fifth too high
SURE_ERRORS = 3.0  # taken off each value, so that noise makes no total
NEGATIVE_ERRORS = 5.0  # under zero; among thousands of true zeros some pass 3 s
NEGATIVE_LIMITS = 2.0  # the same in detection limits, as a few counts give a poor error
# These hold oxygen in nearly any sample. The others may be metals or sulfides, and count bare.
_LITHOPHILE = "Li Be B Na Mg Al Si P K Ca Sc Ti Rb Sr Y Zr Nb Cs Ba La Ce Pr Nd Sm Hf Ta Th U"


def impossible(result: Result, as_oxides: bool) -> list[int]:
    """All analytes if the total is far too high, as they share its scale; else the negative."""
    if least_total(result, as_oxides) > MOST_TOTAL:
        return list(range(len(result.value)))
    noise = np.fmax(NEGATIVE_ERRORS * result.u_internal, NEGATIVE_LIMITS * result.lod)
    columns: list[int] = (result.value < -noise).nonzero()[0].tolist()
    return columns


def least_total(result: Result, as_oxides: bool) -> float:
    """The share of the sample that its elements surely make up. Ratios have none.

    Each element counts by its lowest isotope, since an interference only adds.
    """
    unit = UNITS[result.unit]
    if unit.kind != "content":
        return 0.0
    columns, starts, factors = _elements(result.measurement.trace.analytes, as_oxides)
    if not columns:
        return 0.0
    least = result.value - SURE_ERRORS * zero_if_missing(result.budget["signal and blank"])
    by_element = np.fmin.reduceat(least[columns], starts)
    return float(np.fmax(by_element, 0) @ factors / unit.scale)


@lru_cache(maxsize=16)
def _elements(analytes: tuple[str, ...], as_oxides: bool) -> tuple[list[int], list[int], Floats]:
    """The columns in order of element, where each element starts among them, and its factor."""
    isotopes: dict[str, list[int]] = {}
    for column, analyte in enumerate(analytes):
        if element_of(analyte) and not is_oxide(analyte):
            isotopes.setdefault(element_of(analyte), []).append(column)
    columns = [column for of_element in isotopes.values() for column in of_element]
    starts = [columns.index(of_element[0]) for of_element in isotopes.values()]
    oxidised = _LITHOPHILE.split() if as_oxides else []
    factors = [oxide_factor(element) if element in oxidised else 1.0 for element in isotopes]
    return columns, starts, np.array(factors)
