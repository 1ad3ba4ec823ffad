"""Units of results: contents such as ppm, ratios such as mmol/mol, and net signals in cps."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from engine.arrays import Floats
from engine.errors import SettingError, suggest
from engine.references.analytes import element_of
from engine.references.elements import atomic_weight, oxide_factor


@dataclass(frozen=True)
class Unit:
    name: str
    kind: Literal["content", "mass ratio", "molar ratio", "signal"]
    scale: float  # how many of this unit make one g/g or one mol/mol

    @property
    def is_ratio(self) -> bool:
        return self.kind in ("mass ratio", "molar ratio")


_MULTIPLES = {"": 1.0, "m": 1e3, "µ": 1e6, "n": 1e9}
UNITS = {
    unit.name: unit
    for unit in (
        Unit("ppm", "content", 1e6),
        Unit("ppb", "content", 1e9),
        Unit("wt%", "content", 1e2),
        *(Unit(f"{prefix}g/g", "mass ratio", scale) for prefix, scale in _MULTIPLES.items()),
        *(Unit(f"{prefix}mol/mol", "molar ratio", scale) for prefix, scale in _MULTIPLES.items()),
        Unit("cps", "signal", 1.0),
        Unit("counts", "signal", 1.0),  # in one sweep
    )
}


def parse_unit(text: str) -> Unit:
    name = text.lower().replace(" ", "").replace("μ", "µ")
    name = "µ" + name[1:] if name.startswith("u") else name
    if name not in UNITS:
        raise SettingError(f"{text} is not a unit", suggest(name, UNITS))
    return UNITS[name]


@lru_cache(maxsize=64)
def moles_per_mass(analytes: tuple[str, ...], denominator: str) -> Floats:
    """What turns each analyte's g/g of the denominator into mol/mol.

        mol/mol = g/g · A_denominator / A_analyte

    A is the element's standard atomic weight (IUPAC), not the isotope's mass number.

    >>> moles_per_mass(("Mg24", "Sr88"), "Ca43").round(3).tolist()
    [1.649, 0.457]
    """
    weights = np.array([atomic_weight(element_of(analyte)) for analyte in analytes])
    return np.asarray(atomic_weight(element_of(denominator)) / weights)


def content_in_ppm(value: float, unit: str, analyte: str) -> float:
    """An internal standard's content, given in ppm, wt% or wt% oxide.

        ppm = 10⁴ · wt% = 10⁴ · wt% oxide / oxide factor

    By the definitions of the units; see `oxide_factor`. Calcite has 56.03 wt% CaO:

    >>> round(content_in_ppm(56.03, "wt% oxide", "Ca43"), -3)
    400000.0
    """
    if unit == "wt% oxide":
        return value * 1e4 / oxide_factor(element_of(analyte))
    return value * 1e6 / UNITS[unit].scale
