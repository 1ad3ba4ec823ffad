"""Materials that are known only by ratios of isotopes, as reference zircons are."""

from collections.abc import Iterable, Sequence

from engine.references.analytes import isotope_of
from engine.references.materials import Material, bare, known_materials, material_in
from engine.references.ratio_table import built_in_ratios

# As laboratories shorten or respell them.
OTHER_NAMES = {
    "91500": ("Z91500", "Zr91500", "Zrn91500"),
    "GJ-1": ("GJ",),
    "Plesovice": ("Plešovice", "Plesov", "Pleso", "Ples", "Pleš", "Ple"),
    "Mud Tank": ("Mud",),
}


def isotope_name(analyte: str) -> str:
    """Without its resolution or mass shift."""
    element, mass = isotope_of(analyte)
    return f"{element}{mass}"


def isotopic_materials(references: Sequence[Material], analytes: Iterable[str]) -> tuple[str, ...]:
    """Those of which these analytes measure a known ratio. Elsewhere `R33` is a sample's name."""
    measured = {isotope_name(analyte) for analyte in analytes}
    with_contents = {bare(name) for name in known_materials(references)}
    ratios = [*built_in_ratios(), *(ratio for material in references for ratio in material.ratios)]
    names: dict[str, str] = {}  # in the table's order, which settles who calibrates in a tie
    for ratio in ratios:
        if ratio.pair <= measured and bare(ratio.material) not in with_contents:
            names.setdefault(bare(ratio.material), ratio.material)
    return tuple(names.values())


def isotopic_material_in(name: str, materials: tuple[str, ...]) -> str:
    """
    >>> [isotopic_material_in(name, ("GJ-1", "Plesovice")) for name in ("PLES_03", "sample 2")]
    ['Plesovice', '']
    """
    if not materials:
        return ""
    spellings = {other: own for own in materials for other in (own, *OTHER_NAMES.get(own, ()))}
    return spellings.get(material_in(name, tuple(spellings)), "")
