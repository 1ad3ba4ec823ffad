"""LaserTRAM's one table of many analyses: a label on every row, and times in milliseconds."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from engine.arrays import median
from engine.errors import AblatioError
from engine.readers.records import title_of
from engine.readers.sweeps import (
    FEWEST_SWEEPS,
    Header,
    analyte_names,
    data_rows,
    figures,
    find_header,
    seconds,
)
from engine.readers.table import Table
from engine.session import Analysis

NAME = "LaserTRAM table"
_LABELS = ("samplelabel", "sample_label")
SHORTEST_SWEEP = 10  # milliseconds; a shorter step suggests that the times are seconds


def _layout(table: Table) -> tuple[Header, dict[str, int]] | None:
    header = find_header(table)
    titles = {title_of(t): c for c, t in enumerate(table.cells(header.row))} if header else {}
    label = next((titles[name] for name in _LABELS if name in titles), None)
    if header is None or label is None:
        return None
    ignored = tuple(t for t in header.ignored if title_of(t) not in (*_LABELS, "timestamp"))
    return replace(header, ignored=ignored), titles | {"label": label}


def recognises(table: Table) -> bool:
    return _layout(table) is not None


def load(table: Table) -> list[Analysis]:
    layout = _layout(table)
    assert layout
    header, titles = layout
    rows, analytes = data_rows(table, header), analyte_names(table, header)
    values, labels = figures(table, header, rows), table.column(rows, titles["label"])
    if "" in labels:
        raise table.error("this sweep has no label", "Fill it in.", rows[labels.index("")])
    steps = np.diff(values[:, 0])
    typical = median(np.abs(steps))
    if 0 < typical < SHORTEST_SWEEP and not header.time_unit and table.reading.time_unit == "auto":
        cause = f"its times step by {typical:g}, too little for LaserTRAM's milliseconds"
        raise AblatioError(cause, "Say which unit they have: --time-unit s, or ms.", table.file)
    # A label may be used again at once: then the time starts anew.
    anew = (steps < 0) & (values[1:, 0] < values[0, 0] + typical)
    starts = {0, *(anew.nonzero()[0] + 1).tolist(), len(rows)}
    starts |= {i for i, (one, other) in enumerate(pairwise(labels), 1) if one != other}
    analyses = []
    for start, stop in pairwise(sorted(starts)):
        if stop - start < FEWEST_SWEEPS:
            table.warnings.append(
                f"{labels[start]} has under {FEWEST_SWEEPS} sweeps, and was not read"
            )
            continue
        time = seconds(table, values[start:stop, 0], rows[start:stop], header.time_unit or "ms")
        stamp = table.cell(rows[start], titles["timestamp"]) if "timestamp" in titles else ""
        analyses.append(
            Analysis(labels[start], analytes, time, values[start:stop, 1:], stamp=stamp)
        )
    return analyses
