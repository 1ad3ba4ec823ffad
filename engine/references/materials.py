"""Reference materials: their compositions, and how an analysis's name points to one."""

import csv
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from engine.arrays import Floats
from engine.errors import AblatioError, suggest
from engine.references.analytes import is_oxide, isotope_of
from engine.references.elements import atomic_weight
from engine.references.ratio_table import ReferenceRatio, built_in_ratios, overlaid

CARBONATES = ("MACS-3", "NIES-22", "JCp-1", "JCt-1")  # pressed powders; the others are glasses


class Value(Struct, frozen=True, array_like=True):
    """One element's content in ppm, or its g/g of the internal standard in a file of ratios."""

    amount: float
    uncertainty: float | None = None
    kind: str = ""  # "95%", or how else the source states the uncertainty
    source: str = ""


class Material(Struct, frozen=True, omit_defaults=True):
    name: str
    values: dict[str, Value]  # by element, or by analyte where an isotope has its own
    ratios_only: bool = False  # the values are g/g of one element, whose content is not known
    ratios: tuple[ReferenceRatio, ...] = ()  # the molar ratios that it was given by, if any

    def value(self, analyte: str) -> Value | None:
        element, mass = isotope_of(analyte)
        keys = (analyte, f"{element}{mass}", "" if is_oxide(analyte) else element)
        return next((self.values[key] for key in keys if key in self.values), None)

    def amounts(self, analytes: Iterable[str]) -> Floats:
        values = (self.value(analyte) for analyte in analytes)
        return np.array([v.amount if v and v.amount > 0 else math.nan for v in values])

    def relative_uncertainties(self, analytes: Iterable[str], halve: bool) -> Floats:
        """Zero where none is stated. With `halve`, 95% limits become 1 s.

            k = uncertainty / amount, or half of that

        The 2 is the customary coverage factor for 95% (JCGM 100:2008, the GUM, 6.3.3).

        >>> glass = Material("glass", {"Sr": Value(80.0, 4.0, "95%")})
        >>> glass.relative_uncertainties(["Sr88", "Ba138"], halve=True).tolist()
        [0.025, 0.0]
        """
        values = (self.value(analyte) for analyte in analytes)
        return np.array(
            [
                (v.uncertainty or 0) / v.amount / (2 if halve and v.kind == "95%" else 1)
                if v and v.amount > 0
                else 0.0
                for v in values
            ]
        )


@cache
def built_in() -> dict[str, Material]:
    compositions: dict[str, dict[str, Value]] = {}
    with (Path(__file__).parent / "materials.csv").open(encoding="utf-8", newline="") as file:
        for name, element, ppm, uncertainty, kind, source in list(csv.reader(file))[1:]:
            stated = float(uncertainty) if uncertainty else None
            compositions.setdefault(name, {})[element] = Value(float(ppm), stated, kind, source)
    materials = {name: Material(name, values) for name, values in compositions.items()}
    for name in dict.fromkeys(ratio.material for ratio in built_in_ratios() if ratio.of_elements):
        materials[name] = material_from_ratios([r for r in built_in_ratios() if r.material == name])
    return materials


def material_from_ratios(ratios: Sequence[ReferenceRatio]) -> Material:
    """Its ratios of elements, which share a denominator, become its values.

        g/g = mol/mol · A_numerator / A_denominator

    >>> strontium = ReferenceRatio("coral", "Sr", "Ca", 0.00884, None, "", "")
    >>> material_from_ratios([strontium]).amounts(["Ca43", "Sr88"]).round(5).tolist()
    [1.0, 0.01933]
    """
    values = {}
    for ratio in (ratio for ratio in ratios if ratio.of_elements):
        to_mass = atomic_weight(ratio.numerator) / atomic_weight(ratio.denominator)
        stated = None if ratio.uncertainty is None else ratio.uncertainty * to_mass
        values[ratio.denominator] = Value(1.0, source=ratio.source)
        values[ratio.numerator] = Value(ratio.value * to_mass, stated, ratio.kind, ratio.source)
    return Material(ratios[0].material, values, bool(values), tuple(ratios))


def is_built_in_carbonate(material: Material) -> bool:
    """Not so once the user has given it values of their own."""
    return material.name in CARBONATES and material.values == built_in()[material.name].values


def kind_of(uncertainty: str) -> str:
    """It is "95%" for any way of saying so, such as 2s; else the words as they are."""
    return "95%" if re.search(r"95|2\s*(s|σ)", uncertainty.lower()) else uncertainty


def bare(name: str) -> str:
    """A name without case and separators."""
    return _plain(name).replace("_", "")


@lru_cache(maxsize=8192)  # each name is held against several lists of materials
def _plain(name: str) -> str:
    return re.sub("nist_?srm", "nist", re.sub(r"[\W_]+", "_", name).lower())


def merged(base: Mapping[str, Material], added: Iterable[Material]) -> dict[str, Material]:
    """The user's materials replace those of the same name, however it is spelt.

    Ratios of isotopes say nothing of contents, so neither takes the other's place.
    """
    by_bare = {bare(material.name): material for material in base.values()}
    for material in added:
        earlier = by_bare.get(bare(material.name), material)
        if material.values:
            joined = replace(material, ratios=overlaid(earlier.ratios, material.ratios))
        else:
            elements = [ratio for ratio in earlier.ratios if ratio.of_elements]
            joined = replace(
                earlier, ratios=overlaid(earlier.ratios, [*elements, *material.ratios])
            )
        by_bare[bare(material.name)] = joined
    return {material.name: material for material in by_bare.values()}


def known_materials(references: Iterable[Material]) -> dict[str, Material]:
    """Those that can calibrate or check elements, which ratios of isotopes alone cannot."""
    return {name: m for name, m in merged(built_in(), references).items() if m.values}


def combined(earlier: Iterable[Material], later: Iterable[Material]) -> tuple[Material, ...]:
    return tuple(merged({}, [*earlier, *later]).values())


def find_material(text: str, names: Iterable[str]) -> str:
    known = {bare(name): name for name in names}
    if bare(text) not in known:
        advice = f"{suggest(text, known.values())} Or load a table of your own (--references)."
        raise AblatioError(f"there are no reference values for {text}", advice)
    return known[bare(text)]


@lru_cache(maxsize=16)
def _pattern(names: tuple[str, ...]) -> tuple[re.Pattern[str], list[str]]:
    longest_first = sorted(filter(bare, names), key=lambda name: -len(bare(name)))
    options = []
    for name in longest_first:
        letters = bare(name)
        ending = r"(?!\d)" if letters[-1].isdigit() else "(?![a-z])"
        options.append("(" + "_?".join(letters) + ending + ")")
    return re.compile("(?:^|_)(?:" + "|".join(options) + ")"), longest_first


def material_in(name: str, names: tuple[str, ...]) -> str:
    """The material that an analysis's name contains, or "".

    >>> [material_in(name, ("NIST610", "T1-G")) for name in ("nist 610z-01", "t1_garnet")]
    ['NIST610', '']
    """
    pattern, ordered = _pattern(names)
    match = pattern.search(_plain(name))
    return ordered[match.lastindex - 1] if match and match.lastindex else ""
