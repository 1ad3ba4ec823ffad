"""Accepted ratios of reference materials: of isotopes in glass and zircon, of elements in shell."""

from collections.abc import Iterable

from msgspec.structs import replace

from engine.references.materials import Material, bare, built_in
from engine.references.ratio_table import ReferenceRatio, built_in_ratios, overlaid

__all__ = ["ReferenceRatio", "built_in_ratios", "is_published", "ratios_of"]


def ratios_of(material: str, references: Iterable[Material] = ()) -> list[ReferenceRatio]:
    """However the material's name is spelt. Those in a project's `references` go first.

    >>> [(ratio.numerator, ratio.denominator) for ratio in ratios_of("nist 612")]
    [('Pb207', 'Pb206'), ('U238', 'U235')]
    """
    name = bare(material)
    published = [ratio for ratio in built_in_ratios() if bare(ratio.material) == name]
    own = [ratio for given in references if bare(given.name) == name for ratio in given.ratios]
    if any(ratio.of_elements for ratio in own):
        return list(overlaid(published, own))
    return [*(ratio for ratio in published if ratio.of_elements), *overlaid(published, own)]


def is_published(material: Material) -> bool:
    """Whether it has only Ablatio's own figures, as a project holds those that it used."""
    published = built_in().get(material.name, Material(material.name, {}))
    has_no_others = set(material.ratios) <= set(built_in_ratios())
    return has_no_others and replace(material, ratios=published.ratios) == published
