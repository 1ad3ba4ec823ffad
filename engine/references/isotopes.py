"""Materials whose isotopes are not in their natural proportions."""

import math
from functools import lru_cache

import numpy as np

from engine.arrays import Floats
from engine.references.analytes import isotope_of
from engine.references.elements import abundance
from engine.references.materials import Material, bare
from engine.references.ratios import ReferenceRatio, ratios_of

# The uranium of these glasses is depleted. Without a ratio, its minor isotopes are no reference.
_DEPLETED = {f"nist{number}" for number in range(610, 618)}
_MINOR_URANIUM = (("U", 234), ("U", 235))


def enrichments(material: Material, analytes: tuple[str, ...]) -> Floats:
    """Each analyte's share of its element in this material, over its natural share.

    It is 1 where nothing is known against that, or the isotope has a reference value of its own,
    and missing where the share is known to be unnatural, but not by how much.

    >>> enrichments(Material("NIST610", {}), ("Ca43", "U235", "U238")).round(3).tolist()
    [1.0, 0.33, 1.005]
    """
    factors = np.ones(len(analytes))
    for column, isotope, factor in _unnatural(material.name, material.ratios, analytes):
        if analytes[column] not in material.values and isotope not in material.values:
            factors[column] = factor
    return factors


@lru_cache(maxsize=64)
def _unnatural(
    material: str, own: tuple[ReferenceRatio, ...], analytes: tuple[str, ...]
) -> list[tuple[int, str, float]]:
    """The column, the isotope and the enrichment of each analyte that has one."""
    factors = dict.fromkeys(_MINOR_URANIUM if bare(material) in _DEPLETED else (), math.nan)
    ratios = ratios_of(material, [Material(material, {}, ratios=own)])
    measured = [isotope_of(analyte) for analyte in analytes]
    elements = {element for element, _ in measured}
    for element, atoms in _relative_atoms(ratios).items():
        if element in elements:
            # The isotopes that the ratios name keep their joint natural share, and divide it anew.
            joint_share = sum(abundance(element, mass) for mass in atoms)
            for mass, count in atoms.items():
                share = joint_share * count / sum(atoms.values())
                factors[element, mass] = share / abundance(element, mass)
    return [
        (column, f"{element}{mass}", factors[element, mass])
        for column, (element, mass) in enumerate(measured)
        if (element, mass) in factors
    ]


def _relative_atoms(ratios: list[ReferenceRatio]) -> dict[str, dict[int, float]]:
    """By element and mass: the natural isotopes that are linked to the element's first ratio."""
    by_element: dict[str, dict[int, float]] = {}
    of_isotopes = [ratio for ratio in ratios if not ratio.of_elements]
    for ratio in of_isotopes * 2:  # a later ratio may bring the link that an earlier one lacked
        element, above = isotope_of(ratio.numerator)
        other, below = isotope_of(ratio.denominator)
        if element == other and abundance(element, above) > 0 and abundance(element, below) > 0:
            atoms = by_element.setdefault(element, {below: 1.0})
            if below in atoms:
                atoms.setdefault(above, atoms[below] * ratio.value)
            elif above in atoms:
                atoms[below] = atoms[above] / ratio.value
    return by_element
