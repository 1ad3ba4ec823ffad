"""Hold the tables of ratios and ages against those of a bundle."""

import csv
import io
import math
from collections.abc import Iterator
from pathlib import Path

from engine.exports import tables
from engine.exports.age_tables import age_tables
from engine.exports.writers import delimited
from engine.results.results import Results

_KEYS = {
    "ratios": ("analysis", "ablation", "ratio"),
    "ages": ("analysis", "ablation"),
    "mean_ages": ("sample",),
}
_WORDS = {"analysis", "ablation", "ratio", "sample", "role", "material", "flags"}
Row = dict[str, str]


def age_differences(
    results: Results, folder: Path, tolerance: float
) -> tuple[list[tuple[float, str]], int]:
    """Each difference with its relative size, and how many numbers there are."""
    differences: list[tuple[float, str]] = []
    specimens = results.project.specimens
    numbers, users_columns = 0, len(specimens.columns) if specimens else 0
    for name, keys in _KEYS.items():
        file, is_given = folder / f"{name}.csv", name in age_tables(results)
        computed = _rows(delimited(tables.TABLES[name](results)), keys) if is_given else {}
        bundled = _rows(file.read_bytes(), keys) if file.is_file() else {}
        # The specimens' columns come last. They are the user's own words, and no result.
        for column in list(next(iter(computed.values()), ()))[::-1][:users_columns]:
            for row in (*computed.values(), *bundled.values()):
                row.pop(column, None)
        numbers += sum(bool(row[c]) for row in computed.values() for c in row.keys() - _WORDS)
        for key in bundled | computed:
            where = f"{key} in {name}.csv"
            if key in bundled and key in computed:
                differences += _between(where, bundled[key], computed[key], tolerance)
            else:
                state = "not in the bundle" if key in computed else "no longer there"
                differences.append((math.inf, f"{where} is {state}"))
    return differences, numbers


def _rows(data: bytes, keys: tuple[str, ...]) -> dict[str, Row]:
    rows = csv.DictReader(io.StringIO(data.decode("utf-8-sig")), restval="")
    return {" ".join(f"#{r[k]}" if k == "ablation" else r[k] for k in keys): r for r in rows}


def _between(where: str, was: Row, now: Row, tolerance: float) -> Iterator[tuple[float, str]]:
    for column in was | now:
        old, new = was.get(column, ""), now.get(column, "")
        if old == new:
            continue
        text = f"{where}, {column}: {old or 'empty'} in the bundle, {new or 'empty'} now"
        if column in _WORDS or not (old and new and float(old)):
            yield math.inf, text
        elif abs(share := float(new) / float(old) - 1) > tolerance or math.isnan(share):
            yield abs(share), f"{text} ({share * 100:+.2g}%)"
