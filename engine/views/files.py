"""What was read from each file, and how."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from engine import arrays
from engine.arrays import Floats
from engine.errors import counted, listed
from engine.project import profiles
from engine.project.settings import with_settings
from engine.readers import Recording, read_recording
from engine.readers.dates import settle
from engine.readers.decoding import NotData
from engine.readers.laser_log import read_log
from engine.readers.laser_log import recognises as is_log
from engine.readers.table import read_table
from engine.session import Analysis
from engine.views.shapes import Listing
from engine.workspace.opening import with_files_read
from engine.workspace.workspace import Workspace


def sparkline(values: Floats, width: int) -> str:
    """On a log scale, with the highest value of each stretch so that spikes show."""
    edges = np.linspace(0, len(values), width, endpoint=False).astype(int)
    tops = np.log1p(np.fmax(np.fmax.reduceat(values, edges), 0)) if len(values) else np.zeros(width)
    levels = np.nan_to_num(arrays.divide(tops - tops.min(), np.ptp(tops))) * 6.99
    return "".join("▁▂▃▄▅▆▇"[int(level)] for level in levels)


def _sweep(values: Floats) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]


def inspection(path: Path, **settings: Any) -> tuple[dict[str, Any], list[str]]:
    """What a file holds: for programs, and as lines for people."""
    name = settings.pop("profile", "") or profiles.default()
    base = profiles.blank_project() if name in ("", "none") else profiles.load(name)
    reading = with_settings(base, with_files_read(settings)).reading
    table = read_table(path, reading)
    try:
        recording = read_recording(table)
    except NotData:
        if not is_log(table):
            raise
        shots = [shot.name for shot in read_log(table).ablations]
        lines = [f"{path}: a laser log of {counted(len(shots), 'ablation')}: {listed(shots, 8)}"]
        return {"format": "Laser log", "warnings": [], "analyses": [], "ablations": shots}, lines
    dates, doubt = settle([analysis.stamp for analysis in recording.analyses], reading.date_order)
    warnings = list(recording.warnings)
    if doubt:
        warnings.append(doubt)
    facts = [
        {
            "name": a.name,
            "acquired": date.isoformat(timespec="seconds") if date else None,
            "unit": a.unit,
            "analytes": list(a.analytes),
            "sweeps": len(a.time),
            "first_time": a.span[0],
            "last_time": a.span[1],
            "first_sweep": _sweep(a.intensity[0]),
            "last_sweep": _sweep(a.intensity[-1]),
            "dwell": a.dwell,
        }
        for a, date in zip(recording.analyses, dates, strict=True)
    ]
    lines = [str(path), *how_read(recording), *(f"Warning: {warning}." for warning in warnings)]
    for analysis, date in zip(recording.analyses, dates, strict=True):
        column = int(np.ptp(np.nan_to_num(analysis.intensity), axis=0).argmax())
        lines += [
            "",
            f"{analysis.name}, {f'acquired {date:%Y-%m-%d %H:%M:%S}' if date else 'no date'}",
        ]
        lines.append(f"  {sweeps_text(analysis)}")
        lines.append(
            f"  {sparkline(analysis.intensity[:, column], 60)} {analysis.analytes[column]}"
        )
    summary = {"format": recording.format, "warnings": warnings, "analyses": facts}
    return summary | {"assumed": recording.assumed}, lines


def how_read(recording: Recording) -> list[str]:
    first = recording.analyses[0]
    dwell = (
        listed((f"{time:g}" for time in first.dwell.values()), 3) + " s"
        if first.dwell
        else "unknown"
    )
    assumed = ", ".join(f"{what} {how}" for what, how in recording.assumed.items())
    return [
        f"Format: {recording.format}; {assumed}",
        f"{counted(len(first.analytes), 'analyte')}: {listed(first.analytes, 5)}; dwell {dwell}",
    ]


def sweeps_text(analysis: Analysis) -> str:
    start, end = analysis.span
    return (
        f"{len(analysis.time)} sweeps of {analysis.step:.3g} s, {start:g}–{end:g} s, in"
        f" {analysis.unit}"
    )


def files_listing(work: Workspace) -> Listing:
    """The files that were not read come first."""
    outcomes, aside = work.scanner.outcomes, work.project.reading.set_aside

    def state(name: str) -> tuple[str, str]:
        outcome = outcomes.get(name)
        if outcome is None:
            return "set aside", "faint"
        if outcome.recording:
            return outcome.recording.format, "warn" if outcome.recording.warnings else ""
        if outcome.error:
            skipped = isinstance(outcome.error, NotData)
            return ("skipped", "faint") if skipped else ("! cannot be read", "bad")
        return f"{outcome.companion} table", "faint"

    names = sorted({*aside} - {*outcomes}) + list(outcomes)
    names.sort(key=lambda name: not (name in outcomes and outcomes[name].error))
    return Listing(
        ("file", "read as"), names, lambda n: [n, state(n)[0]], tone=lambda n: state(n)[1]
    )
