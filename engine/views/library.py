"""The reference materials and their values."""

import math
from collections import Counter

from engine import rounding
from engine.references.analytes import element_of
from engine.references.ratios import ReferenceRatio
from engine.results.results import Results
from engine.views.shapes import Listing


def materials_listing(results: Results) -> Listing:
    """Those of the session come first."""
    materials, calibrants = results.layout.library.materials, results.layout.calibrants
    measured = Counter(ablation.material for ablation in results.ablations)

    def cells(name: str) -> list[str]:
        values = materials[name].values
        use = "check" if measured[name] else ""
        if name in calibrants:
            use = "calibrates"
        sources = Counter(value.source for value in values.values()).most_common(1)
        return [name, use, str(measured[name] or ""), str(len(values)), sources[0][0]]

    ordered = sorted(materials, key=lambda name: not measured[name])
    titles = ("material", "use", "ablations", "values", "main source")
    return Listing(titles, ordered, cells, (2, 3), lambda name: "strong" if measured[name] else "")


def values_listing(results: Results, material: str) -> Listing:
    """The elements that were measured come first."""
    known = results.layout.library.materials[material]
    values = known.values
    measured = {*results.analytes, *map(element_of, results.analytes)}
    if known.ratios_only:
        return _ratios_listing({ratio.name: ratio for ratio in known.ratios}, measured)

    def cells(key: str) -> list[str]:
        value = values[key]
        uncertainty = rounding.significant(value.uncertainty or math.nan, 2)
        return [key, f"{value.amount:.6g}", uncertainty, value.kind, value.source]

    ordered = sorted(values, key=lambda key: key not in measured)
    titles = ("element", "ppm", "±", "kind", "source")
    return Listing(titles, ordered, cells, (1, 2), lambda key: "" if key in measured else "faint")


def _ratios_listing(ratios: dict[str, ReferenceRatio], measured: set[str]) -> Listing:
    def cells(name: str) -> list[str]:
        ratio = ratios[name]
        uncertainty = f"{ratio.uncertainty:.2g}" if ratio.uncertainty else ""
        return [name, f"{ratio.value:.6g}", uncertainty, ratio.kind, ratio.source]

    def style(name: str) -> str:
        return "" if ratios[name].numerator in measured else "faint"

    titles = ("ratio", "mol/mol", "±", "kind", "source")
    return Listing(titles, sorted(ratios, key=style), cells, (1, 2), style)
