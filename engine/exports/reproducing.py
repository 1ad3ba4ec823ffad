"""Compute a bundle's results again, and hold them against those in it."""

import csv
import io
import json
import math
import tempfile
from collections import Counter
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from msgspec.structs import replace

from engine.errors import AblatioError, counted
from engine.exports import tables
from engine.exports.reproducing_ages import age_differences
from engine.exports.reproducing_maps import map_differences
from engine.exports.writers import delimited
from engine.exports.zone_tables import zone_tables
from engine.project import store
from engine.project.choices import own_choice
from engine.project.decisions import EVERY, FORMAT, Choice, Choices, Windows
from engine.project.options import Reading
from engine.readers.sheet import read_sheet
from engine.readers.table import read_table
from engine.results.corrections import corrections_since
from engine.results.results import Results
from engine.workspace.migration import CARRIED_OVER
from engine.workspace.opening import open_session
from engine.workspace.unpacking import unpack

TOLERANCE = 1e-9  # machines may differ in the last digits
_ROUNDING_NOISE = 1e-12  # of the value: an uncertainty this small is zero but for rounding
_NEARLY_ZERO = 1e-300  # stands in for a zero that would be divided by
_PLACES = ("start_s", "end_s", "start_um", "end_um")
_FIGURES = ("value", "u_internal", "u_total", "sd", "n", "lod")
# These change no number, and rest on analytes that a minimal bundle may lack.
_OF_REVIEW = ("window", "impossible", "isotopes-disagree", "check-off")
Records = dict[tuple[str, ...], dict[str, str]]


@dataclass(frozen=True)
class Reproduction:
    numbers: int
    differences: list[str]  # the largest first; none if every number agrees
    remarks: list[str]


@dataclass(frozen=True, order=True)
class _Gap:
    size: float  # as a share of the bundle's figure
    text: str
    key: tuple[str, ...]
    column: str = ""  # none if the whole row is missing on one side


def _hold_exported_windows(file: Path) -> None:
    """An older Ablatio picked other windows, so take its ablations from the table that it wrote."""
    project = store.load(file)[0]
    rows, _ = read_sheet(read_table(file.with_name("analyses.csv"), Reading()))
    exported: dict[str, dict[int, Choice]] = {}
    for row in rows:
        number, in_sheet = row.ablation or 1, row.choice
        windows = Windows(in_sheet.blank, in_sheet.signal, in_sheet.exclude or ())
        choice = own_choice(project, (row.analysis, number))
        exported.setdefault(row.analysis, {})[number] = replace(
            choice, accepted=windows, role=in_sheet.role, material=in_sheet.material
        )
    analyses = {
        name: Choices({EVERY: own_choice(project, (name, EVERY)), **ablations}, complete=True)
        for name, ablations in exported.items()
    }
    file.write_bytes(store.encode(replace(project, analyses=analyses)))


def _causes(results: Results, gaps: list[_Gap], made_in: int) -> list[str]:
    """Each correction made since the bundle that bears on a difference, and what is left."""
    corrections = corrections_since(made_in)
    counts: Counter[str] = Counter()
    unexplained = 0
    for gap in gaps:
        name, number, analyte = gap.key
        named = []
        if gap.column:
            ablation = results.ablation((name, int(number)))
            named = [
                c.words for c in corrections if c.moves(results, ablation, analyte, gap.column)
            ]
        counts.update(named)
        unexplained += not named
    causes = [
        f"Corrected since, which bears on {counted(count, 'difference')}: {words}."
        for words, count in counts.items()
    ]
    if corrections and unexplained:
        causes.append(f"No correction explains {counted(unexplained, 'difference')}.")
    return causes


def _records(data: bytes) -> Records:
    rows = csv.DictReader(io.StringIO(data.decode("utf-8-sig")), restval="")
    return {(row["analysis"], row["ablation"], row["analyte"]): row for row in rows}


def _zone_records(data: bytes) -> Records:
    """A row of an averaged transect has no analysis."""
    rows = csv.DictReader(io.StringIO(data.decode("utf-8-sig")), restval="")
    return {
        (
            row.get("analysis", row["sample"]),
            row.get("ablation", "mean"),
            f"{row['analyte']} in {row['zone']}",
        ): row
        for row in rows
    }


def _zone_gaps(results: Results, folder: Path) -> tuple[list[_Gap], int]:
    """The differences in the tables of zones, and how many numbers those have."""
    computed: Records = {}
    bundled: Records = {}
    for name in ("zones", "sample_zones"):
        if name in zone_tables(results):
            computed |= _zone_records(delimited(tables.TABLES[name](results)))
        if (file := folder / f"{name}.csv").is_file():
            bundled |= _zone_records(file.read_bytes())
    gaps = [
        g
        for key in bundled | computed
        for g in _gaps(key, bundled.get(key), computed.get(key), False)
    ]
    return gaps, sum(bool(row[name]) for row in computed.values() for name in _FIGURES)


def reproduce(bundle: Path | str) -> Reproduction:
    with tempfile.TemporaryDirectory() as scratch:
        file = unpack(Path(bundle), Path(scratch))
        made_in = store.load(file)[0].format
        if made_in < FORMAT:
            _hold_exported_windows(file)
        work = open_session(file, profile="none")
        computed = _records(delimited(tables.results_sheet(work.results)))
        try:
            bundled = _records(Path(scratch, "results.csv").read_bytes())
            made_by = json.loads(Path(scratch, "versions.json").read_bytes())["ablatio"]
            gaps = [
                gap
                for key in bundled | computed
                for gap in _gaps(key, bundled.get(key), computed.get(key), made_in < FORMAT)
            ]
            zone_gaps, in_zones = _zone_gaps(work.results, Path(scratch))
            of_ages, in_ages = (
                age_differences(work.results, Path(scratch), TOLERANCE)
                if made_in > 1  # the first release gave no ages
                else ([], 0)
            )
            of_maps, in_maps = (
                map_differences(work.results, Path(scratch), TOLERANCE) if made_in > 1 else ([], 0)
            )
        except (OSError, ValueError, KeyError, TypeError, RecursionError, csv.Error) as error:
            raise AblatioError(
                f"its results cannot be read ({error})", "Ask for a new copy.", bundle
            ) from None
    # What was carried over is of no concern here, as every window is the exported one.
    alerts = [alert for alert in work.alerts if not alert.startswith(CARRIED_OVER)]
    remarks = [*alerts, *map(str, work.session.problems), *_causes(work.results, gaps, made_in)]
    if made_by != version("ablatio"):
        remarks.append(f"It was made by Ablatio {made_by}; this is {version('ablatio')}.")
    other_gaps = [_Gap(size, text, ()) for size, text in (*of_ages, *of_maps)]
    differences = [gap.text for gap in sorted(gaps + zone_gaps + other_gaps, reverse=True)]
    if not bundled and not in_maps:
        differences.append("it holds no results")
    numbers = sum(bool(row[name]) for row in computed.values() for name in _FIGURES)
    return Reproduction(numbers + in_zones + in_ages + in_maps, differences, remarks)


def _own_flags(row: dict[str, str]) -> list[str]:
    return [flag for flag in row.get("flags", row["flag"]).split() if flag not in _OF_REVIEW]


def _gaps(
    key: tuple[str, ...], was: dict[str, str] | None, now: dict[str, str] | None, older: bool
) -> list[_Gap]:
    where = "{} #{} {}".format(*key)
    if was is None or now is None:
        if older and not (was or now or {}).get("value"):
            return []  # a file of blank was once listed as an analysis without values
        state = "not in the bundle" if now else "no longer there"
        return [_Gap(math.inf, f"{where} is {state}", key)]
    gaps, size = [], abs(float(was["value"] or 0))
    figures = (*_FIGURES, *(name for name in _PLACES if name in was and name in now))
    for name in (name for name in (*figures, "unit", "flag") if was[name] != now[name]):
        if older and name == "flag" and was["flag"] in ("", *now["flags"].split()):
            continue  # a flag that was added since says more about the same number
        if name == "flag" and _own_flags(was) == _own_flags(now):
            continue
        text = f"{where} {name}: {was[name] or 'empty'} in the bundle, {now[name] or 'empty'} now"
        if name not in figures or not (was[name] and now[name]):
            gaps.append(_Gap(math.inf, text, key, name))
            continue
        old, new = float(was[name]), float(now[name])
        if not math.isclose(old, new, rel_tol=TOLERANCE, abs_tol=size * _ROUNDING_NOISE):
            share = (new - old) / max(abs(old), _NEARLY_ZERO)
            gaps.append(_Gap(abs(share), f"{text} ({share * 100:+.2g}%)", key, name))
    return gaps
