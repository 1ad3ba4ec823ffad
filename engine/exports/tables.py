"""Ablatio's own tables: `results`, the sheet `analyses`, and `samples` for people."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.ablations.ablation import Ablation
from engine.errors import SettingError, suggest
from engine.exports import age_publication, age_tables
from engine.exports.result_rows import RESULT_COLUMNS, result_rows, with_2sd
from engine.exports.sheet import Sheet, UnderLimit
from engine.exports.specimens import with_specimens
from engine.exports.statistics import statistics_sheet
from engine.exports.zone_ages import zone_ages_sheet
from engine.exports.zone_tables import sample_zones_sheet, zones_sheet
from engine.project.decisions import Choice
from engine.project.zones import zones_text
from engine.readers.sheet import COLUMNS
from engine.results import averages
from engine.results.results import Results
from engine.results.stages import stage_of
from engine.review import queue
from engine.review.flagging import flags_of
from engine.review.marks import flags_text, marks_of_sample
from engine.review.wording import picked_text
from engine.rounding import significant

if TYPE_CHECKING:
    import pandas as pd

_CHOSEN = [name for name in COLUMNS if name in Choice.__struct_fields__]


def results_sheet(results: Results) -> Sheet:
    rows: list[tuple[Any, ...]] = []
    for ablation in results.ablations:
        rows += result_rows(results, ablation, results[ablation], flags_of(results, ablation))
    sheet = with_2sd(results, Sheet(RESULT_COLUMNS, rows))
    return with_specimens(sheet, results.project.specimens)


def analyses_sheet(results: Results) -> Sheet:
    shifts: dict[Ablation, int] = {}
    modes = {sample: averages.mode_of(replicates) for sample, replicates in results.samples.items()}
    for sample, mode in modes.items():
        if mode == "transect" and (t := averages.transect(results, sample)):
            shifts.update(zip(t.used, t.shifts, strict=True))
    records = (_record(results, a, modes.get(a.sample), shifts.get(a)) for a in results.ablations)
    return Sheet(COLUMNS, [[record.get(column) for column in COLUMNS] for record in records])


def _record(results: Results, a: Ablation, mode: str | None, shift: int | None) -> dict[str, Any]:
    choice, windows, rank = a.choice, a.windows, results.order.rank(a)
    record = {name: getattr(choice, name) for name in _CHOSEN}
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
        "mode": mode if a.role != "standard" else None,
        "shift": choice.shift if shift is None else shift,
        "left_out": "yes" if choice.left_out else " ".join(choice.left_out_analytes or ()),
        "replaced": " ".join(
            f"{analyte}@{_exact(time)}" for analyte, time in choice.replaced or ()
        ),
        "review": "; ".join(queue.reasons(results, a)) if queue.is_waiting(results, a) else "",
        "picked": picked_text(a),
        "accepted": "yes" if a.accepted else "no",
        "zones": zones_text(choice.zones or ()),
        "reversed": {True: "yes", False: "no", None: None}[choice.reversed],
        "breaks": "none" if choice.breaks == () else " ".join(map(_exact, choice.breaks or ())),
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
    adds_2sd = results.project.display.export_2sd and "u_internal" in parts
    scatter_columns = [
        f"{a} {title} ({unit})"
        for unit in (units if adds_2sd else ())
        for a in results.analytes
        for title in ("2 SE", "2 SD")
    ]
    rows: list[list[Any]] = []
    doubtful: set[tuple[int, int]] = set()
    for sample, average in means.items():
        figures = [
            (getattr(average, p) * (times if p.startswith("u_") else 1)).tolist() for p in parts
        ]
        if "mean" in parts:
            for column, flag in enumerate(average.flags):
                if flag == "<LOD":
                    limit = significant(average.lod[column], 2)
                    figures[parts.index("mean")][column] = UnderLimit(f"<{limit}")
        first = (average.used or results.samples[sample])[0]
        marks = marks_of_sample(results, sample, average.used)
        row = [sample, first.role, len(average.used), results[first].denominator]
        is_flagged = [[a in marks.flags for a in results.analytes]] * len(parts)
        flagged = enumerate(_under_its_unit(is_flagged, average.unit, units), len(row))
        doubtful |= {(len(rows), column) for column, applies in flagged if applies}
        if marks.review:
            doubtful.add((len(rows), 0))
        row += _under_its_unit(figures, average.unit, units)
        row += [marks.review, flags_text(results, marks)]
        if adds_2sd:
            scatter = 2 * average.u_internal, 2 * averages.sd_of_sweeps(results, average)
            row += _under_its_unit([part.tolist() for part in scatter], average.unit, units)
        rows.append(row)
    who = ("sample", "role", "replicates", "denominator")
    sheet = Sheet([*who, *columns, "review", "flags", *scatter_columns], rows, doubtful)
    return with_specimens(sheet, results.project.specimens)


def _under_its_unit(figures: list[list[Any]], own: str, units: list[str]) -> list[Any]:
    """Analyte by analyte, with empty cells under the other units."""
    cells = [cell for per_analyte in zip(*figures, strict=True) for cell in per_analyte]
    return [cell if unit == own else None for unit in units for cell in cells]


def trace_sheet(results: Results, ablation: Ablation, stage: str) -> Sheet:
    time, values, unit = stage_of(results, ablation, stage)
    titles = (f"{analyte} ({unit})" for analyte in results.analytes)
    return Sheet(("Time", *titles), np.column_stack([time, values]))


TABLES: dict[str, Callable[[Results], Sheet]] = {
    "results": results_sheet,
    "analyses": analyses_sheet,
    "samples": samples_sheet,
    "statistics": statistics_sheet,
    "zones": zones_sheet,
    "sample_zones": sample_zones_sheet,
    "ratios": age_tables.ratios_sheet,
    "zone_ages": zone_ages_sheet,
    "ages": age_tables.ages_sheet,
    "mean_ages": age_tables.mean_ages_sheet,
    "u_pb": age_publication.u_pb_sheet,
    "isoplotr": age_publication.isoplotr_sheet,
}


def table_named(results: Results, table: str) -> Sheet:
    if table not in TABLES:
        raise SettingError(f"there is no table {table}", suggest(table, TABLES))
    return TABLES[table](results)


def data_frame(sheet: Sheet) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(list(sheet.rows), columns=list(sheet.columns))
