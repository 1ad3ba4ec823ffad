"""Compute a bundle's results again, and hold them against those in it."""

import csv
import io
import json
import math
import tempfile
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from engine.errors import AblatioError
from engine.exports import tables
from engine.exports.writers import delimited
from engine.workspace.opening import open_session
from engine.workspace.unpacking import unpack

TOLERANCE = 1e-9  # machines may differ in the last digits
_ROUNDING_NOISE = 1e-12  # of the value: an uncertainty this small is zero but for rounding
_NEARLY_ZERO = 1e-300  # stands in for a zero that would be divided by
_FIGURES = ("value", "u_internal", "u_total", "sd", "n", "lod")
Records = dict[tuple[str, ...], dict[str, str]]


@dataclass(frozen=True)
class Reproduction:
    numbers: int
    differences: list[str]  # the largest first; none if every number agrees
    remarks: list[str]


def _records(data: bytes) -> Records:
    rows = csv.DictReader(io.StringIO(data.decode("utf-8-sig")), restval="")
    return {(row["analysis"], row["ablation"], row["analyte"]): row for row in rows}


def reproduce(bundle: Path | str) -> Reproduction:
    with tempfile.TemporaryDirectory() as scratch:
        work = open_session(unpack(Path(bundle), Path(scratch)), profile="none")
        ours = _records(delimited(tables.results_sheet(work.results)))
        try:
            theirs = _records(Path(scratch, "results.csv").read_bytes())
            made_by = json.loads(Path(scratch, "versions.json").read_bytes())["ablatio"]
            gaps = [
                gap for key in theirs | ours for gap in _gaps(key, theirs.get(key), ours.get(key))
            ]
        except (OSError, ValueError, KeyError, TypeError, csv.Error) as error:
            raise AblatioError(
                f"its results cannot be read ({error})", "Ask for a new copy.", bundle
            ) from None
    remarks = [*work.alerts, *map(str, work.session.problems)]
    if made_by != version("ablatio"):
        remarks.append(f"It was made by Ablatio {made_by}; this is {version('ablatio')}.")
    differences = [text for _, text in sorted(gaps, reverse=True)]
    if not theirs:
        differences.append("it holds no results")
    return Reproduction(
        sum(bool(row[name]) for row in ours.values() for name in _FIGURES), differences, remarks
    )


def _gaps(
    key: tuple[str, ...], was: dict[str, str] | None, now: dict[str, str] | None
) -> list[tuple[float, str]]:
    where = "{} #{} {}".format(*key)
    if was is None or now is None:
        return [(math.inf, f"{where} is {'not in the bundle' if now else 'no longer there'}")]
    gaps, size = [], abs(float(was["value"] or 0))
    for name in (name for name in (*_FIGURES, "unit", "flag") if was[name] != now[name]):
        text = f"{where} {name}: {was[name] or 'empty'} in the bundle, {now[name] or 'empty'} now"
        if name not in _FIGURES or not (was[name] and now[name]):
            gaps.append((math.inf, text))
        elif not math.isclose(
            old := float(was[name]),
            new := float(now[name]),
            rel_tol=TOLERANCE,
            abs_tol=size * _ROUNDING_NOISE,
        ):
            share = (new - old) / max(abs(old), _NEARLY_ZERO)
            gaps.append((abs(share), f"{text} ({share * 100:+.2g}%)"))
    return gaps
