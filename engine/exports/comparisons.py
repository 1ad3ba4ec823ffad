"""The table of where reductions of one session differ."""

from pathlib import Path

from engine.exports.sheet import Sheet
from engine.exports.writers import write_file
from engine.results.comparison import Comparison


def write_comparisons(comparisons: list[Comparison], path: Path) -> Path:
    titles = (
        "first",
        "second",
        "ablation",
        "analyte",
        "unit",
        "first_value",
        "second_value",
        "u_internal",
        "change_pct",
        "differs",
        "denominator",
    )
    rows = [
        [
            *comparison.names,
            p.label,
            p.analyte,
            p.unit,
            p.first,
            p.second,
            p.uncertainty,
            p.change,
            "yes" if p.distance > 1 else "no",
            p.denominator,
        ]
        for comparison in comparisons
        for p in comparison.pairs
    ]
    return write_file(Sheet(titles, rows), path)
