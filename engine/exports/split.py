"""One file per sample, in Agilent's layout, which the other tools read."""

from datetime import timedelta
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np

from engine.exports.names import safe_names
from engine.exports.sheet import Sheet
from engine.exports.swap import swapped_in
from engine.exports.writers import delimited
from engine.results.results import Results
from engine.session import Analysis

Part = tuple[str, Analysis, slice]


def _parts(results: Results) -> list[Part]:
    """A file takes a name's ablations in a row, and starts where the first one's blank does."""
    parts, blanks = [], {(a.trace, a.laser): a.windows.blank for a in results.ablations}
    for survey in results.layout.surveys.values():
        trace = survey.trace
        groups = [list(group) for _, group in groupby(survey.cuts, lambda cut: cut.name)]
        starts = [0]
        for before, group in pairwise(groups):
            blank = blanks.get((trace, group[0].span))
            between = blank and before[-1].end < blank[0] < group[0].start
            start = blank[0] if blank and between else (before[-1].end + group[0].start) / 2
            starts.append(int(trace.time.searchsorted(start)))
        names = [group[0].name for group in groups] or [trace.name]
        stops = [*starts[1:], len(trace.time)]
        parts += [
            (n, trace, slice(a, b)) for n, a, b in zip(names, starts, stops, strict=True) if b > a
        ]
    return parts


def split(results: Results, target: Path) -> int:
    """Returns the number of files."""
    parts = _parts(results)
    with swapped_in(target) as folder:
        for file, (_, trace, rows) in zip(safe_names(p[0] for p in parts), parts, strict=True):
            late = int(trace.time[rows.start])
            header = (
                f"split.b\\{file}.d\nIntensity Vs"
                f" Time,{'CPS' if trace.unit == 'cps' else 'Counts'}\n"
            )
            when = (
                trace.acquired
                and f"{trace.acquired + timedelta(seconds=late):%b %d %Y  %I:%M:%S %p}"
            )
            header += f"Acquired      : {when or ''} using AcqMethod split.m\n"
            counts = (trace.raw or trace).intensity[rows]  # as recorded, with their spikes
            sweeps = np.column_stack([np.round(trace.time[rows] - late, 6), counts])
            body = delimited(Sheet(("Time [Sec]", *trace.analytes), sweeps))
            (folder / f"{file}.csv").write_bytes(header.encode() + body)
    return len(parts)
