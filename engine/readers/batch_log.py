"""Agilent's `BatchLog.csv`, which says what sample each file of a batch holds."""

import re
from collections.abc import Collection
from pathlib import PureWindowsPath

from engine.readers.records import find_records
from engine.readers.table import Table

MOST_ROWS = 100_000  # it has one for each file of a batch


def _fits(titles: Collection[str]) -> bool:
    if not {"sample_name", "file_name"} <= {*titles}:
        return False
    return any(re.sub(r"[\W_]", "", title) == "acqdatetime" for title in titles)


def recognises(table: Table) -> bool:
    return find_records(table, _fits) is not None


def read_batch_log(table: Table) -> dict[str, str]:
    """Sample names by file stem in lower case. A file that was acquired again has its last name."""
    records = find_records(table, _fits)
    assert records
    records.limit_rows(MOST_ROWS, "Keep the rows of this batch.")
    names = {}
    for row in records:
        if not records.text(row, "file_name"):
            continue
        file = PureWindowsPath(records.text(row, "file_name")).name
        names[re.sub(r"\.d$", "", file.lower())] = records.text(row, "sample_name").strip("-")
    return names
