"""The elements: symbols, atomic weights and the oxides they are reported as."""

import math
from functools import cache

_TABLE = """H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge
As Se Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy
Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am"""
ATOMIC_NUMBER = {symbol: number for number, symbol in enumerate(_TABLE.split(), 1)}

# Oxygen atoms per cation. Iron counts as FeO, as electron probes report it.
_OXYGEN = {
    0.5: "H Li Na K Rb Cs Ag Tl",
    1.0: "Be Mg Ca Sr Ba Mn Fe Co Ni Cu Zn Cd Pb Hg",
    1.5: "B Al Sc V Cr Ga In As Sb Bi Y La Ce Pr Nd Sm Eu Gd Tb Dy Ho Er Tm Yb Lu",
    2.0: "C Si Ti Ge Zr Sn Hf Th U Se Te",
    2.5: "P Nb Ta",
    3.0: "S Mo W",
}

# IUPAC's shares (Meija et al. 2016), which `periodictable` lacks.
_URANIUM = {234: 0.000054, 235: 0.007204, 238: 0.992742}


@cache
def atomic_weight(element: str) -> float:
    """The standard atomic weight; missing for anything that is not an element."""
    import periodictable

    if element not in ATOMIC_NUMBER:
        return math.nan
    return float(periodictable.elements.symbol(element).mass)


def abundance(element: str, mass: int) -> float:
    """The isotope's natural share of its element; missing if it has none.

    From IUPAC's isotopic compositions, as `periodictable` has them.

    >>> round(abundance("Sr", 88), 2)
    0.83
    """
    import periodictable

    if element == "U":
        return _URANIUM.get(mass, math.nan)
    try:
        return float(periodictable.elements.symbol(element)[mass].abundance / 100) or math.nan
    except (KeyError, ValueError):
        return math.nan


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
