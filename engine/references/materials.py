"""Reference materials: their compositions, and how an analysis's name points to one."""

import csv
import math
import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from msgspec import Struct

from engine.arrays import Floats
from engine.errors import AblatioError, suggest
from engine.references.analytes import is_oxide, isotope_of


class Value(Struct, frozen=True, array_like=True):
    """One element's content in ppm, or its g/g of the internal standard in a file of ratios."""

    amount: float
    uncertainty: float | None = None
    kind: str = ""  # "95%", or how else the source states the uncertainty
    source: str = ""


class Material(Struct, frozen=True, omit_defaults=True):
    name: str
    values: dict[str, Value]  # by element, or by analyte where an isotope has its own
    ratios_only: bool = False  # elementR's calibration file gives no contents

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
    return {name: Material(name, values) for name, values in compositions.items()}


def bare(name: str) -> str:
    """A name without case and separators."""
    return _plain(name).replace("_", "")


def _plain(name: str) -> str:
    return re.sub("nist_?srm", "nist", re.sub(r"[\W_]+", "_", name).lower())


def merged(base: Mapping[str, Material], added: Iterable[Material]) -> dict[str, Material]:
    """The user's materials replace those of the same name, however it is spelt."""
    by_bare = {bare(material.name): material for material in (*base.values(), *added)}
    return {material.name: material for material in by_bare.values()}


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
