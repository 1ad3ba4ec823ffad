"""One workbook with all that a paper needs."""

from pathlib import Path

import numpy as np

from engine.errors import SettingError
from engine.exports import tables
from engine.exports.age_publication import publication_tables
from engine.exports.age_tables import age_tables
from engine.exports.methods_text import methods_text, rule_text
from engine.exports.sheet import Sheet
from engine.exports.spreadsheets import write_workbook
from engine.exports.zone_tables import zone_tables
from engine.project.settings import describe
from engine.project.store import writing_whole
from engine.results.results import Results
from engine.review import quality


def _replicates(check: quality.Check, analyte: str) -> int:
    return sum(not ablation.leaves_out(analyte) for ablation in check.ablations)


def _quality(results: Results) -> Sheet:
    titles = (
        "material",
        "role",
        "n",
        "analyte",
        "unit",
        "observed",
        "accepted",
        "bias (%)",
        "bias 1 s (%)",
        "RSD (%)",
        "limit",
        "flag",
        "denominator",
    )
    rows: list[list[object]] = []
    for c in quality.checks(results):
        columns = c.observed, c.accepted, c.bias, c.bias_uncertainty, c.rsd, c.lod
        for analyte, figures, flag in zip(
            results.analytes, np.column_stack(columns).tolist(), c.flags, strict=True
        ):
            who = c.material, "check", _replicates(c, analyte), analyte
            rows.append([*who, c.unit, *figures, flag, c.ablations[0].denominator])
    (rsd, limit, unit), names = quality.precision(results), " ".join(results.layout.calibrants)
    figures_of = zip(
        results.analytes,
        results.calibration().counts.tolist(),
        rsd.tolist(),
        limit.tolist(),
        strict=True,
    )
    return Sheet(
        titles,
        rows
        + [
            [names, "standard", n, a, unit, *[None] * 4, spread, lod, "", results.denominator]
            for a, n, spread, lod in figures_of
        ],
    )


def _settings(results: Results) -> Sheet:
    rows = [[setting.name, setting.text, setting.help] for setting in describe(results.project)]
    for analyte, model in results.project.drift.items():
        rows.append([f"drift of {analyte}", model, "This analyte's own drift model."])
    for rule in results.project.filters:
        rows.append(["filter", rule_text(rule), "on" if rule.on else "off"])
    return Sheet(("setting", "value", "meaning"), [*rows, ["methods", "", methods_text(results)]])


def write_results_workbook(results: Results, path: Path) -> Path:
    if path.suffix.lower() not in (".xlsx", ".ods"):
        raise SettingError(f"{path.name} is no workbook's name", "End it in .xlsx or .ods.")
    sheets = {
        "results": tables.samples_sheet(results, ("mean",)),
        "uncertainties": tables.samples_sheet(results, ("u_internal", "u_total")),
        "limits": tables.samples_sheet(results, ("lod",)),
        "quality": _quality(results),
        "settings": _settings(results),
        "ablations": tables.results_sheet(results),
        "windows": tables.analyses_sheet(results),
    }
    more = (*zone_tables(results), *age_tables(results), *publication_tables(results))
    sheets |= {name: tables.TABLES[name](results) for name in more}
    if results.in_counts:
        del sheets["quality"]
    with writing_whole(path) as draft:
        write_workbook(sheets, draft)
    return path
