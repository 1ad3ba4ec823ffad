"""A ratio that a material is known by, the built-in table of them, and what several imply."""

import csv
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from msgspec import Struct


class ReferenceRatio(Struct, frozen=True, array_like=True):
    """By atoms: a ratio of two elements is in mol/mol."""

    material: str
    numerator: str  # an isotope such as Pb207, or an element
    denominator: str
    value: float
    uncertainty: float | None
    kind: str  # how the source states the uncertainty
    source: str

    @property
    def name(self) -> str:
        return f"{self.numerator}/{self.denominator}"

    @property
    def pair(self) -> frozenset[str]:
        """The same for a ratio and its inverse."""
        return frozenset((self.numerator, self.denominator))

    @property
    def of_elements(self) -> bool:
        return self.numerator.isalpha()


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


def overlaid(
    earlier: Iterable[ReferenceRatio], later: Iterable[ReferenceRatio]
) -> tuple[ReferenceRatio, ...]:
    """Of one material: the later ratios, and the earlier of isotopes that they do not restate."""
    later = tuple(later)
    restated = {ratio.pair for ratio in later}
    return (*later, *(r for r in earlier if not r.of_elements and r.pair not in restated))
