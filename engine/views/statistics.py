"""One analyte's statistics, per sample and per ablation."""

from engine import rounding
from engine.ablations.ablation import Ablation
from engine.results.results import Results
from engine.results.statistics import describe, groups, sweeps_of
from engine.views.shapes import Listing, unit_text

Item = tuple[Ablation, str, list[Ablation]]


def statistics_listing(results: Results, analyte: str) -> Listing:
    column = results.analytes.index(analyte)
    every = sorted(groups(results), key=lambda group: group[1] is not None)
    items = [
        (members[0], single.label if single else f"{sample}, pooled", members)
        for sample, single, members in every
        if single or len(members) > 1
    ]

    def cells(item: Item) -> list[str]:
        sweeps = sweeps_of(results, item[2], pooled=len(item[2]) > 1)
        n, *figures = describe(sweeps[:, [column]])[:, 0]
        scale, unit = rounding.handy_unit(figures[0], results[item[0]].unit)
        digits = (4, 2, 2, 4, 4, 2, 2)
        texts = (rounding.significant(f * scale, d) for f, d in zip(figures, digits, strict=True))
        return [item[1], unit_text(unit, item[0].denominator), f"{n:.0f}", *texts]

    titles = (analyte, "", "n", "mean", "SD", "SE", "median", "H15", "SD", "SE")
    return Listing(
        titles, items, cells, range(2, 10), lambda item: "strong" if len(item[2]) > 1 else ""
    )
