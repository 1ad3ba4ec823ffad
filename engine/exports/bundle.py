"""Write a bundle, and check that it gives the same numbers before handing it over."""

import csv
import hashlib
import io
import json
import platform
import zipfile
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from engine.ages.dating import plan
from engine.errors import AblatioError, listed
from engine.exports import tables
from engine.exports.age_tables import age_tables
from engine.exports.methods_text import methods_text
from engine.exports.region_tables import regions_sheet
from engine.exports.reproducing import reproduce
from engine.exports.reproducing_maps import map_members
from engine.exports.sheet import Sheet
from engine.exports.writers import delimited
from engine.exports.zone_tables import zone_tables
from engine.file_names import on_disk
from engine.project import store
from engine.project.choices import with_choices
from engine.project.decisions import Project, has_rasters
from engine.project.options import Reading
from engine.project.store import writing_whole
from engine.readers.decoding import read_bytes
from engine.references.analytes import find_analyte, find_analytes
from engine.results.results import Results
from engine.signals import interference
from engine.views.filters import analytes_of
from engine.workspace.workspace import Workspace


def write_bundle(work: Workspace, path: Path, analytes: Sequence[str] | None = None) -> Path:
    """With `analytes`, only those and what they need; if empty, all that have results."""
    results, project = work.results, work.snapshot(path.parent)
    sheets = {name: tables.TABLES[name](results) for name in ("results", *zone_tables(results))}
    if analytes is not None and has_rasters(project):
        advice = "Bundle all analytes: a map's delay and its lines are found from them all."
        raise AblatioError("a session with maps cannot be cut down to some analytes", advice)
    if analytes is None:
        raw = {
            name: read_bytes(on_disk(work.session.root, name)) for name in work.session.checksums
        }
    else:
        needed = _needed(results, analytes)
        raw, project = _slimmed(results, needed), _pinned(results, project, needed)
        sheets = {name: _only(sheet, needed) for name, sheet in sheets.items()}
    sheets |= {name: tables.TABLES[name](results) for name in age_tables(results)}
    if project.maps.regions:
        sheets["regions"] = regions_sheet(results)
    checksums = {name: hashlib.sha256(data).hexdigest() for name, data in raw.items()}
    # The folder's name counts where it is `samples`, so it stays.
    folder = "samples" if work.session.root.name.lower() == "samples" else "raw"
    versions = {name: version(name) for name in ("ablatio", "numpy", "scipy", "scikit-learn")}
    members = {
        store.NAME: store.encode(replace(project, source=folder, files=checksums)),
        **{f"{name}.csv": delimited(sheet) for name, sheet in sheets.items()},
        "analyses.csv": delimited(tables.analyses_sheet(results)),
        "references.csv": delimited(_references(project)),
        **map_members(results),
        "methods.txt": methods_text(results).encode(),
        "versions.json": (
            json.dumps(versions | {"python": platform.python_version()}, indent=1).encode()
        ),
        **{f"{folder}/{name}": data for name, data in raw.items()},
    }
    if any(material.ratios for material in project.references):
        members["reference-ratios.csv"] = delimited(_reference_ratios(project))
    with writing_whole(path) as draft:
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in members.items():
                archive.writestr(name, data)
        if differences := reproduce(draft).differences:
            advice = "Open the session again, and bundle all analytes."
            raise AblatioError(
                f"the bundle would not reproduce: {listed(differences, 1)}", advice, path
            )
    return path


def _only(sheet: Sheet, analytes: Sequence[str]) -> Sheet:
    column = sheet.columns.index("analyte")
    return Sheet(sheet.columns, [row for row in sheet.rows if row[column] in analytes])


def _references(project: Project) -> Sheet:
    titles = ("material", "element", "ppm", "uncertainty_ppm", "uncertainty_kind", "source")
    by_contents = (material for material in project.references if not material.ratios_only)
    values = ((m.name, key, v) for m in by_contents for key, v in m.values.items())
    return Sheet(
        titles, [[name, key, v.amount, v.uncertainty, v.kind, v.source] for name, key, v in values]
    )


def _reference_ratios(project: Project) -> Sheet:
    titles = ("material", "ratio", "value", "uncertainty", "uncertainty_kind", "source")
    ratios = ((m.name, ratio) for m in project.references for ratio in m.ratios)
    return Sheet(
        titles, [[name, r.name, r.value, r.uncertainty, r.kind, r.source] for name, r in ratios]
    )


def _needed(results: Results, wanted: Sequence[str]) -> list[str]:
    options, every, project = results.options, results.analytes, results.project
    if options.normalise != "off" or options.split_on == "all" or options.blank_reject:
        return list(every)  # these look at all of them
    if plan(results).ratios:
        return list(every)  # the start of a pit is timed on their sum
    calibrated = [
        name
        for name, count in zip(every, results.calibration().counts, strict=True)
        if count or results.in_counts
    ]
    names = [*(wanted or calibrated), results.internal_standard, options.split_on, options.is_of]
    names.append(options.breaks)
    for a in results.ablations:
        names += [
            a.internal_standard,
            a.denominator,
            a.content_of,
            *(a.choice.left_out_analytes or ()),
        ]
    for rule in project.filters:
        names += [*analytes_of(results, rule), *find_analytes(rule.spares, every)]
    names += [
        every[c]
        for target, _, source in interference.parsed(options.interferences, every)
        for c in (target, source)
    ]
    spelled = {find_analyte(name, every) for name in set(names) if name}
    return [name for name in every if name in spelled]


def _slimmed(results: Results, needed: list[str]) -> dict[str, bytes]:
    """Each file again in LaserTRAM's layout, which keeps any name and date."""
    files: dict[str, io.StringIO] = {}
    for analysis in results.session.analyses:
        name = analysis.file if analysis.file.endswith(".csv") else f"{analysis.file}.csv"
        writer = csv.writer(files.setdefault(name, io.StringIO()), lineterminator="\n")
        if not files[name].tell():
            writer.writerow(["timestamp", "SampleLabel", "Time (s)", *needed])
        values = analysis.intensity[:, [results.analytes.index(name) for name in needed]]
        writer.writerows(
            [analysis.acquired, analysis.name, *row]
            for row in np.column_stack([analysis.time, values]).tolist()
        )
    return {name: text.getvalue().encode() for name, text in files.items()}


def _pinned(results: Results, project: Project, needed: list[str]) -> Project:
    """Picking and identification look at all analytes, so what they decided is written down."""
    first = results.session.analyses[0]
    dwell = dict.fromkeys(needed, 1.0) if first.unit == "counts" else first.dwell
    pinned = {
        a.key: replace(
            a.choice,
            signal=a.windows.signal,
            blank=a.windows.blank,
            exclude=a.windows.exclude,
            material=a.material or None,
            internal_standard=a.internal_standard,
            is_of=a.content_of if a.given_content else None,
            is_value=a.given_content[0] if a.given_content else None,
            is_unit=a.choice.is_unit if a.choice.is_value else None,
        )
        for a in results.ablations
    }
    return replace(
        with_choices(project, pinned),
        review=replace(project.review, matters=()),
        reading=Reading(dwell=tuple(f"{name}={dwell[name]!r}" for name in needed if name in dwell)),
        options=replace(
            project.options, internal_standard=results.internal_standard, is_value=None
        ),
    )
