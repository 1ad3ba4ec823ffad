"""One file per sample, in Agilent's layout, which the other tools read."""

from datetime import timedelta
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from engine.exports.names import safe_names
from engine.exports.sheet import Sheet
from engine.exports.swap import swapped_in
from engine.exports.writers import delimited
from engine.results.results import Results
from engine.session import Analysis


class Part(NamedTuple):
    name: str
    trace: Analysis
    rows: slice


def _parts(results: Results) -> list[Part]:
    """A file takes a name's ablations in a row, and starts where the first one's blank does."""
    parts, blanks = [], {(a.trace, a.laser): a.windows.blank for a in results.ablations}
    for survey in results.layout.surveys.values():
        trace = survey.trace
        groups = [list(group) for _, group in groupby(survey.cuts, lambda cut: cut.name)]
        starts = [0]
        for before, group in pairwise(groups):
            blank = blanks.get((trace, group[0].span))
            start = (before[-1].end + group[0].start) / 2
            if blank and before[-1].end < blank[0] < group[0].start:
                start = blank[0]
            starts.append(int(trace.time.searchsorted(start)))
        names = [group[0].name for group in groups] or [trace.name]
        stops = [*starts[1:], len(trace.time)]
        for name, first, stop in zip(names, starts, stops, strict=True):
            if stop > first:
                parts.append(Part(name, trace, slice(first, stop)))
    return parts


def _header(file: str, trace: Analysis, late: int) -> str:
    """`late` is the seconds from the trace's start to this file's."""
    when = ""
    if trace.acquired:
        when = f"{trace.acquired + timedelta(seconds=late):%b %d %Y  %I:%M:%S %p}"
    return (
        f"split.b\\{file}.d\n"
        f"Intensity Vs Time,{'CPS' if trace.unit == 'cps' else 'Counts'}\n"
        f"Acquired      : {when} using AcqMethod split.m\n"
    )


def split(results: Results, target: Path) -> int:
    """Returns the number of files."""
    parts = _parts(results)
    with swapped_in(target) as folder:
        for file, (_, trace, rows) in zip(safe_names(p.name for p in parts), parts, strict=True):
            late = int(trace.time[rows.start])
            counts = (trace.raw or trace).intensity[rows]  # as recorded, with their spikes
            sweeps = np.column_stack([np.round(trace.time[rows] - late, 6), counts])
            body = delimited(Sheet(("Time [Sec]", *trace.analytes), sweeps))
            (folder / f"{file}.csv").write_bytes(_header(file, trace, late).encode() + body)
    return len(parts)
