"""The rows that the tables of results and of zones share."""

from itertools import repeat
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
    figures = (array.tolist() for array in (r.u_internal, r.u_total, r.sd, r.n, r.lod))
    gravest = [flags[0] if flags else "" for flags in flagged]
    values = results.analytes, r.value.tolist(), repeat(r.unit), *figures
    remarks = gravest, repeat(r.denominator), map(" ".join, flagged)
    return list(zip(*map(repeat, who), *values, *remarks, strict=False))


def with_2sd(results: Results, sheet: Sheet) -> Sheet:
    if not results.project.display.export_2sd:
        return sheet
    error, sd = sheet.columns.index("u_internal"), sheet.columns.index("sd")
    return Sheet(
        (*sheet.columns, "2se", "2sd"), [(*r, 2 * r[error], 2 * r[sd]) for r in sheet.rows]
    )
