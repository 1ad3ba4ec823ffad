"""Two reductions side by side."""

from statistics import median

import numpy as np

from engine import rounding
from engine.results.comparison import Comparison, Pair
from engine.views.shapes import Listing, headed


def analytes_listing(comparison: Comparison) -> Listing:
    by_analyte: dict[str, list[Pair]] = {}
    for pair in comparison.pairs:
        by_analyte.setdefault(pair.analyte, []).append(pair)
    beyond = {name: sum(pair.distance > 1 for pair in pairs) for name, pairs in by_analyte.items()}

    def cells(name: str) -> list[str]:
        changes = [p.change for p in by_analyte[name] if not np.isnan(p.change)] or [np.nan]
        figures = (
            rounding.percent(change, signed=True)
            for change in (median(changes), max(changes, key=abs))
        )
        return [name, f"{beyond[name]} of {len(by_analyte[name])}", *figures]

    titles = ("analyte", "differ", "median change", "largest")
    return Listing(
        titles,
        sorted(beyond, key=lambda n: -beyond[n]),
        cells,
        (1, 2, 3),
        lambda n: "warn" if beyond[n] else "",
    )


def differences_listing(comparison: Comparison) -> Listing:
    def cells(p: Pair) -> list[str]:
        scale, unit = rounding.handy_unit(p.first, p.unit)
        figures = (
            rounding.significant(v * scale, d)
            for v, d in ((p.first, 4), (p.second, 4), (p.uncertainty, 2))
        )
        name = headed(p.analyte, p.unit, p.denominator)
        return [f"{p.label} {name}", *figures, unit, rounding.percent(p.change, signed=True)]

    return Listing(
        ("", *comparison.names, "1 SE", "", "change"), comparison.differing, cells, (1, 2, 3, 5)
    )
