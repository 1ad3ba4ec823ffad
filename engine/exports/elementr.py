"""elementR's set of tables, under its names, columns and row labels."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Floats
from engine.calibration.left_out import left_out_ratios
from engine.exports.corrected_ratios import corrected_sheet
from engine.exports.names import safe_names
from engine.exports.sheet import Sheet
from engine.results import averages
from engine.results.results import Results
from engine.results.stages import stage_of, stages_for
from engine.results.transects import Profile
from engine.review import quality

Job = Callable[[], Iterator[tuple[str, Sheet]]]  # each table's path, without extension
_TABLES = {
    "blank": "Blank",
    "plateau": "Plateau",
    "blank removed": "SuppBlank",
    "above the limit": "SupLOD",
    "normalised": "Norm",
    "outlier free": "OutlierFree",
    "concentration": "Conc",
    "corrected": "ConcCorr",
}


def label_of(ablation: Ablation) -> str:
    several = ablation.label != ablation.analysis
    return f"{ablation.analysis}_{ablation.number}" if several else ablation.analysis


def jobs(results: Results) -> list[Job]:
    """The set in pieces, so that an export can show progress and be cancelled."""
    names = dict(zip(results.ablations, safe_names(map(label_of, results.ablations)), strict=True))
    folders = dict(zip(results.samples, safe_names(results.samples), strict=True))
    pieces: list[Job] = [partial(_summaries, results)]
    for a, name in names.items():
        folder = "standards" if a.role == "standard" else f"samples/{folders[a.sample]}"
        pieces.append(partial(_stages, results, a, f"{folder}/{name}", name))
    return pieces + [
        partial(_final, results, sample, name, names) for sample, name in folders.items()
    ]


def per_sweep(results: Results, time: Floats, values: Floats) -> Sheet:
    return Sheet(("Time", *results.analytes), np.column_stack([time, values]))


def _labelled(results: Results, rows: list[tuple[str, Floats]]) -> Sheet:
    return Sheet(("", *results.analytes), [[label, *values.tolist()] for label, values in rows])


def _stages(
    results: Results, ablation: Ablation, folder: str, name: str
) -> Iterator[tuple[str, Sheet]]:
    for stage in stages_for(results, ablation):
        if stage in _TABLES:
            sheet = per_sweep(results, *stage_of(results, ablation, stage)[:2])
            yield f"{folder}/data_{_TABLES[stage]}_{name}", sheet


def _final(
    results: Results, sample: str, name: str, names: dict[Ablation, str]
) -> Iterator[tuple[str, Sheet]]:
    folder = f"samples/{name}"
    mode = averages.mode_of(results.samples[sample])
    if mode == "line":
        yield f"{folder}/profile_{name}", _line_of_spots(results, sample)
    if mode != "transect":
        average = averages.spot_average(results, sample)
        rows = [(f"Mean_{label_of(a)}", results[a].value) for a in average.used]
        rows += [(f"SD_{label_of(a)}", results[a].sd) for a in average.used]
        rows += [("total_mean", average.mean), ("total_SD", average.between)]
        yield f"{folder}/final_{name}", _labelled(results, rows)
    elif transect := averages.transect(results, sample):

        def sheet(profile: Profile) -> Sheet:
            if not transect.speed:
                return per_sweep(results, profile.time, profile.values)
            distance = (profile.time - transect.mean.time[0]) * transect.speed
            columns = ("Time", *results.analytes, "Distance_um")
            return Sheet(columns, np.column_stack([profile.time, profile.values, distance]))

        for ablation, profile in zip(transect.used, transect.replicates, strict=True):
            yield f"{folder}/finalReplicates_{names[ablation]}", sheet(profile)
        yield f"{folder}/final_{name}", sheet(transect.mean)
        if transect.thinned:
            yield f"{folder}/finalCorr_{name}", sheet(transect.thinned)


def _line_of_spots(results: Results, sample: str) -> Sheet:
    spots, along, title = averages.line_of_spots(results, sample)
    rows = [
        [
            label_of(a),
            at,
            results[a].unit,
            *np.where(a.left_out_mask, np.nan, results[a].value).tolist(),
            *np.where(a.left_out_mask, np.nan, results[a].u_internal).tolist(),
        ]
        for a, at in zip(spots, along.tolist(), strict=True)
    ]
    errors = (f"{analyte} 1 s" for analyte in results.analytes)
    place = "Spot" if title == "spot" else "Distance_um"
    return Sheet(("", place, "unit", *results.analytes, *errors), rows)


def _summaries(results: Results) -> Iterator[tuple[str, Sheet]]:
    yield "SummarySettings", _settings(results)
    if two_stage := results.two_stage():
        yield "two_stage", corrected_sheet(two_stage)
    ratios = [(label_of(a), results.measurement(a).summary.ratio) for a in results.standards]
    used_ratios = [
        np.where(left_out_ratios(a, results.measurement(a).column), np.nan, r.value)
        for a, (_, r) in zip(results.standards, ratios, strict=True)
        if not a.choice.left_out
    ]
    means = np.array(used_ratios).reshape(-1, len(results.analytes))
    rows = [(f"{label} Mean", ratio.value) for label, ratio in ratios]
    rows += [(f"{label} SD", ratio.sd) for label, ratio in ratios]
    rows += [("Total Mean", arrays.mean(means)), ("Total SD", arrays.sd(means))]
    yield "SummaryStandard", _labelled(results, rows)
    calibration = results.calibration()
    columns = (
        "",
        "Norm.",
        "Homosc.",
        "Indep.",
        "Regress.Test",
        "intercept",
        "A",
        "R2",
        "model",
        "axis",
    )
    fits = [
        [
            analyte,
            *line.residual_tests,
            line.p,
            line.intercept,
            line.slope,
            line.r2,
            model,
            results.order.axis,
        ]
        for analyte, line, model in zip(
            results.analytes, calibration.lines, calibration.models, strict=True
        )
    ]
    yield "regression_parameters", Sheet(columns, fits)
    rsd, limit, unit = quality.precision(results)
    corrected = "RSD after drift correction (%)", quality.corrected_precision(results)
    yield (
        "PrecisionTable",
        _labelled(results, [("RSD (%)", rsd), (f"LOD ({unit})", limit), corrected]),
    )
    rows = []
    for check in quality.checks(results):
        rows += [
            (f"{check.material} observed ({check.unit})", check.observed),
            (f"{check.material} accepted ({check.unit})", check.accepted),
            (f"{check.material} difference ({check.unit})", check.observed - check.accepted),
            (f"{check.material} difference (%)", check.bias),
        ]
    yield "CorrectnessTable", _labelled(results, rows)


def _settings(results: Results) -> Sheet:
    columns = [
        "",
        "name",
        "Rank in analysis",
        "blank beginning",
        "blank end",
        "plateau beginning",
        "plateau end",
    ]
    columns += [
        f"{what} {analyte}" for what in ("Blank average", "LOD") for analyte in results.analytes
    ]
    rows = []
    for a in results.ablations:
        measured = results.measurement(a)
        edges = (
            edge for span in (a.windows.blank, a.windows.signal) for edge in span or (None, None)
        )
        figures = (*measured.blank.level.tolist(), *measured.summary.limit.tolist())
        rows.append([label_of(a), a.analysis, results.order.rank(a), *edges, *figures])
    return Sheet(columns, rows)
