"""The rows that the tables of results and of zones share."""

from typing import Any

from engine.ablations.ablation import Ablation
from engine.exports.sheet import Sheet
from engine.results.concentrations import Result
from engine.results.results import Results
from engine.review.flagging import Flags

RESULT_COLUMNS = (
    *("analysis", "ablation", "sample", "role", "material", "analyte"),
    *("value", "unit", "u_internal", "u_total", "sd", "n", "lod", "flag", "denominator", "flags"),
)


def result_rows(results: Results, a: Ablation, r: Result, flagged: Flags) -> list[tuple[Any, ...]]:
    who = a.analysis, a.number, a.sample, a.role, a.material
    figures = (array.tolist() for array in (r.value, r.u_internal, r.u_total, r.sd, r.n, r.lod))
    return [
        (
            *who,
            analyte,
            value,
            r.unit,
            *rest,
            flags[0] if flags else "",
            r.denominator,
            " ".join(flags),
        )
        for analyte, flags, value, *rest in zip(results.analytes, flagged, *figures, strict=True)
    ]


def with_2sd(results: Results, sheet: Sheet) -> Sheet:
    if not results.project.display.export_2sd:
        return sheet
    error, sd = sheet.columns.index("u_internal"), sheet.columns.index("sd")
    return Sheet(
        (*sheet.columns, "2se", "2sd"), [(*r, 2 * r[error], 2 * r[sd]) for r in sheet.rows]
    )
