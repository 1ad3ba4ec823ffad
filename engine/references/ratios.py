"""Accepted ratios of reference materials: of isotopes in glass and zircon, of elements in shell."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from engine.references.materials import bare


@dataclass(frozen=True)
class ReferenceRatio:
    """By atoms: a ratio of two elements is in mol/mol."""

    material: str
    numerator: str  # an isotope such as Pb207, or an element
    denominator: str
    value: float
    uncertainty: float | None
    kind: str  # how the source states the uncertainty
    source: str


@cache
def built_in_ratios() -> tuple[ReferenceRatio, ...]:
    ratios = []
    with (Path(__file__).parent / "ratios.csv").open(encoding="utf-8", newline="") as file:
        for material, name, value, uncertainty, kind, source in list(csv.reader(file))[1:]:
            above, below = name.split("/")
            stated = float(uncertainty) if uncertainty else None
            ratios.append(
                ReferenceRatio(material, above, below, float(value), stated, kind, source)
            )
    return tuple(ratios)


def ratios_of(material: str) -> list[ReferenceRatio]:
    """However the material's name is spelt.

    >>> [(ratio.numerator, ratio.denominator) for ratio in ratios_of("nist 612")]
    [('Pb207', 'Pb206'), ('U238', 'U235')]
    """
    return [ratio for ratio in built_in_ratios() if bare(ratio.material) == bare(material)]
