"""The elements: symbols, atomic weights and the oxides they are reported as."""

import csv
import math
from functools import cache
from pathlib import Path

# IUPAC's standard atomic weights and isotopic compositions (Meija et al. 2016, with later
# revisions). The tests hold them to `periodictable`, which is too slow to import for every run.
with (Path(__file__).parent / "elements.csv").open(encoding="utf-8", newline="") as _file:
    _ELEMENTS = {row["element"]: row for row in csv.DictReader(_file)}
ATOMIC_NUMBER = {symbol: number for number, symbol in enumerate(_ELEMENTS, 1)}

# Oxygen atoms per cation. Iron counts as FeO, as electron probes report it.
_OXYGEN = {
    0.5: "H Li Na K Rb Cs Ag Tl",
    1.0: "Be Mg Ca Sr Ba Mn Fe Co Ni Cu Zn Cd Pb Hg",
    1.5: "B Al Sc V Cr Ga In As Sb Bi Y La Ce Pr Nd Sm Eu Gd Tb Dy Ho Er Tm Yb Lu",
    2.0: "C Si Ti Ge Zr Sn Hf Th U Se Te",
    2.5: "P Nb Ta",
    3.0: "S Mo W",
}


def atomic_weight(element: str) -> float:
    """The standard atomic weight; missing for anything that is not an element."""
    return float(_ELEMENTS[element]["atomic_weight"]) if element in _ELEMENTS else math.nan


@cache
def abundance(element: str, mass: int) -> float:
    """The isotope's natural share of its element; missing if it has none.

    >>> round(abundance("Sr", 88), 2)
    0.83
    """
    isotopes = _ELEMENTS[element]["isotope_percentages"].split() if element in _ELEMENTS else []
    percentages = dict(isotope.split(":") for isotope in isotopes)
    return float(percentages.get(str(mass), math.nan)) / 100


@cache
def oxide_factor(element: str) -> float:
    """Mass of the usual oxide per mass of the element; 1 where it forms none.

        factor = 1 + n · A_O / A_element

    By stoichiometry: n is the oxygen atoms per cation, A the standard atomic weight (IUPAC).

    >>> round(oxide_factor("Si"), 3)
    2.139
    """
    oxygen = next((share for share, group in _OXYGEN.items() if element in group.split()), 0.0)
    return 1 + oxygen * atomic_weight("O") / atomic_weight(element)
