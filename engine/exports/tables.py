"""Ablatio's own tables: `results`, the sheet `analyses`, and `samples` for people."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.ablations.ablation import Ablation
from engine.errors import SettingError, suggest
from engine.exports.sheet import Sheet
from engine.exports.statistics import statistics_sheet
from engine.readers.sheet import COLUMNS
from engine.results import averages
from engine.results.results import Results
from engine.results.stages import stage_of
from engine.review import queue
from engine.review.flagging import flags_of
from engine.rounding import significant

if TYPE_CHECKING:
    import pandas as pd

RESULT_COLUMNS = (
    *("analysis", "ablation", "sample", "role", "material", "analyte"),
    *("value", "unit", "u_internal", "u_total", "sd", "n", "lod", "flag", "denominator", "flags"),
)


def results_sheet(results: Results) -> Sheet:
    rows = []
    for a in results.ablations:
        r, who = results[a], (a.analysis, a.number, a.sample, a.role, a.material)
        figures = (array.tolist() for array in (r.value, r.u_internal, r.u_total, r.sd, r.n, r.lod))
        rows += [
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
            for analyte, flags, value, *rest in zip(
                results.analytes, flags_of(results, a), *figures, strict=True
            )
        ]
    return Sheet(RESULT_COLUMNS, rows)


def analyses_sheet(results: Results) -> Sheet:
    shifts: dict[Ablation, int] = {}
    for sample, replicates in results.samples.items():
        if averages.mode_of(replicates) == "transect" and (t := averages.transect(results, sample)):
            shifts.update(zip(t.used, t.shifts, strict=True))
    records = (_record(results, ablation, shifts.get(ablation)) for ablation in results.ablations)
    return Sheet(COLUMNS, [[record.get(column) for column in COLUMNS] for record in records])


def _record(results: Results, a: Ablation, shift: int | None) -> dict[str, Any]:
    choice, windows, rank = a.choice, a.windows, results.order.rank(a)
    record = {name: getattr(choice, name) for name in COLUMNS if hasattr(choice, name)}
    for name, span in (("blank", windows.blank), ("signal", windows.signal)):
        record[f"{name}_start"], record[f"{name}_end"] = span or (None, None)
    if results.suited.departs:
        record["internal_standard"] = a.internal_standard
    if content := a.given_content:
        record["is_value"], record["is_unit"], record["is_rsd"] = content
        record["is_of"] = a.content_of
    return record | {
        "analysis": a.analysis,
        "ablation": a.number,
        "sample": a.sample,
        "role": a.role,
        "material": a.material,
        "rank": int(rank) if float(rank).is_integer() else rank,
        "exclude": " ".join("-".join(map(_exact, span)) for span in windows.exclude),
        "mode": averages.mode_of(results.samples[a.sample]) if a.role != "standard" else None,
        "shift": choice.shift if shift is None else shift,
        "left_out": "yes" if choice.left_out else " ".join(choice.left_out_analytes or ()),
        "replaced": " ".join(
            f"{analyte}@{_exact(time)}" for analyte, time in choice.replaced or ()
        ),
        "review": "; ".join(queue.reasons(results, a)),
        "accepted": "yes" if a.accepted else "no",
    }


def _exact(time: float) -> str:
    return np.format_float_positional(time, trim="-")


def samples_sheet(results: Results, parts: tuple[str, ...] = ("mean", "u_internal")) -> Sheet:
    """A row per sample. Samples in different units get columns of their own."""
    means = {sample: averages.spot_average(results, sample) for sample in results.samples}
    unknowns_first = sorted(means, key=lambda sample: results.samples[sample][0].role != "unknown")
    units = list(dict.fromkeys(means[sample].unit for sample in unknowns_first))
    times = results.project.display.coverage
    titles = {
        "mean": "",
        "u_internal": f" {times} s",
        "u_total": f" {times} s total",
        "lod": " limit",
    }
    columns = [
        f"{a}{titles[part]} ({unit})" for unit in units for a in results.analytes for part in parts
    ]
    rows = []
    for sample, average in means.items():
        figures = [
            (getattr(average, p) * (times if p.startswith("u_") else 1)).tolist() for p in parts
        ]
        if "mean" in parts:
            for column, flag in enumerate(average.flags):
                if flag == "<LOD":
                    figures[parts.index("mean")][column] = "<" + significant(average.lod[column], 2)
        cells = [cell for per_analyte in zip(*figures, strict=True) for cell in per_analyte]
        padded = [cell if unit == average.unit else None for unit in units for cell in cells]
        first = (average.used or results.samples[sample])[0]
        rows.append([sample, first.role, len(average.used), results[first].denominator, *padded])
    return Sheet(["sample", "role", "replicates", "denominator", *columns], rows)


def trace_sheet(results: Results, ablation: Ablation, stage: str) -> Sheet:
    time, values, unit = stage_of(results, ablation, stage)
    titles = (f"{analyte} ({unit})" for analyte in results.analytes)
    return Sheet(("Time", *titles), np.column_stack([time, values]))


TABLES: dict[str, Callable[[Results], Sheet]] = {
    "results": results_sheet,
    "analyses": analyses_sheet,
    "samples": samples_sheet,
    "statistics": statistics_sheet,
}


def table_named(results: Results, table: str) -> Sheet:
    if table not in TABLES:
        raise SettingError(f"there is no table {table}", suggest(table, TABLES))
    return TABLES[table](results)


def data_frame(sheet: Sheet) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(list(sheet.rows), columns=list(sheet.columns))
