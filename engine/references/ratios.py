"""Accepted ratios of reference materials: of isotopes in glass and zircon, of elements in shell."""

from collections.abc import Iterable

from engine.references.materials import Material, bare
from engine.references.ratio_table import ReferenceRatio, built_in_ratios, overlaid

__all__ = ["ReferenceRatio", "built_in_ratios", "ratios_of"]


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
