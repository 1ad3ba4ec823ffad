"""Turn an exported table from mass ratios into molar ratios, or back."""

import math
import re
from itertools import zip_longest
from pathlib import Path

from engine.errors import AblatioError, SettingError
from engine.exports.sheet import Sheet
from engine.exports.writers import spellings, write_file
from engine.readers.numbers import parse
from engine.readers.records import unguarded
from engine.readers.table import Table, read_table
from engine.references.analytes import element_of, spell
from engine.references.elements import atomic_weight
from engine.references.units import Unit, parse_unit
from engine.results.statistics import NAMES

Row = list[str | float]
_FIGURES = ("value", "u_internal", "u_total", "sd", "lod", "2se", "2sd")
# More figures of the table that has this column. In any other, a column so named is the user's.
_FIGURES_BESIDE = {
    "h15_mean": NAMES[1:],  # statistics
    "bias_percent": ("accepted",),  # a study's checks
    "change_pct": ("first_value", "second_value"),  # a comparison
    "bias (%)": ("observed", "accepted", "limit"),  # the workbook's quality
}
_NAMES = ("", "analysis", "sample", "material", "analyte", "denominator")
_UNCALIBRATED = re.compile(r"data_(?!Conc)|Summary|regression|two_stage|analyses\.")
_LABEL_WITH_UNIT = re.compile(r"(.*) \((\S+)\)")  # of a row in elementR's summaries
_WIDE = re.compile(r"(\S+)(.*) \((\S+)\)")


def convert(
    path: Path, unit: str, out: Path | None = None, old_unit: str = "", denominator: str = ""
) -> Path:
    """`results` and `samples` state their unit; elementR's tables need `old_unit`."""
    table, new = read_table(path), _ratio_unit(unit)
    (header, titles), *body = table.head(len(table.rows))
    if _UNCALIBRATED.match(path.name):
        raise AblatioError("this table holds no calibrated ratios", "Choose one of results.", path)
    rows = [
        [_typed(table, t, c) for t, c in zip_longest(titles, cells[: len(titles)], fillvalue="")]
        for _, cells in body
    ]
    if {"analyte", "unit"} <= {*titles}:
        _convert_long(table, titles, rows, new, denominator)
    else:
        titles = _convert_wide(table, header, rows, new, old_unit, denominator)
    name = f"{path.stem}-{new.name.replace('/', '-per-').replace('µ', 'u')}"
    return write_file(Sheet(titles, rows), out or path.with_stem(name), path)


def _ratio_unit(text: str, file: str = "") -> Unit:
    unit = parse_unit(text)
    if not unit.is_ratio:
        kind, advice = AblatioError if file else SettingError, "Reduce the session with --unit."
        raise kind(f"{unit.name} is no ratio, and only ratios can be converted", advice, file)
    return unit


def _typed(table: Table, title: str, cell: str) -> str | float:
    """Text that only looks like a number, as a tag 1.10 or 12E3 does, stays as it is."""
    text = cell.replace(",", ".") if table.separator != "," else cell
    number = parse(text, ".")
    if title in _NAMES or number is None or text not in spellings(number):
        return unguarded(cell)
    return number


def _factor(analyte: str, denominator: str, old: Unit, new: Unit) -> float:
    under, over = (atomic_weight(element_of(spell(a) or a)) for a in (denominator, analyte))
    if math.isnan(under):
        cause = "the element that the ratios are to is not known"
        raise AblatioError(cause, "Give it with --internal-standard, such as Ca43.")
    if new.kind == old.kind:
        return new.scale / old.scale
    power = 1 if new.kind == "molar ratio" else -1
    return (under / over) ** power * new.scale / old.scale


def _scaled(cell: str | float, factor: float) -> str | float:
    if isinstance(cell, float):
        return cell * factor
    number = parse(cell.removeprefix("<").replace(",", "."), ".")
    if number is None:
        return cell
    return f"<{number * factor:.2g}" if "<" in cell else number * factor


def _convert_long(table: Table, titles: list[str], rows: list[Row], new: Unit, under: str) -> None:
    figures = set(_FIGURES)
    for title in _FIGURES_BESIDE.keys() & titles:
        figures.update(_FIGURES_BESIDE[title])
    columns = [titles.index(title) for title in figures if title in titles]
    for row in rows:
        record = dict(zip(titles, map(str, row), strict=False))
        old = _ratio_unit(record["unit"], table.file)
        factor = _factor(record["analyte"], record.get("denominator", under), old, new)
        row[titles.index("unit")] = new.name
        for column in columns:
            row[column] = _scaled(row[column], factor)


def _convert_wide(
    table: Table, header: int, rows: list[Row], new: Unit, old_unit: str, under: str
) -> list[str]:
    titles, columns = list(table.cells(header)), {}
    for column, title in enumerate(titles):
        if (stated := _WIDE.fullmatch(title)) and spell(stated[1]):
            columns[column] = stated[1], _ratio_unit(stated[3], table.file)
            titles[column] = f"{stated[1]}{stated[2]} ({new.name})"
        elif spell(title.removesuffix(" 1 s")):
            if not old_unit:
                raise table.error("it does not state its unit", "Give it with --from.", header)
            columns[column] = title.removesuffix(" 1 s"), _ratio_unit(old_unit)
    if not columns:
        raise table.error("no column names an analyte", "Choose a table of results.", header)
    # The denominator's ratio to itself is one.
    ones = (a for c, (a, unit) in columns.items() if any(_is(row[c], unit.scale) for row in rows))
    under = under or next(ones, "")
    for row in rows:
        labelled = _LABEL_WITH_UNIT.fullmatch(str(row[0])) if titles[0] == "" else None
        if labelled and labelled[2] == "%":
            continue
        row_unit = None
        if labelled:
            row_unit = _ratio_unit(labelled[2], table.file)
            row[0] = f"{labelled[1]} ({new.name})"
        if "unit" in titles:
            row_unit = _ratio_unit(str(row[titles.index("unit")]), table.file)
            row[titles.index("unit")] = new.name
        denominator = str(row[titles.index("denominator")]) if "denominator" in titles else under
        for column, (analyte, old) in columns.items():
            row[column] = _scaled(row[column], _factor(analyte, denominator, row_unit or old, new))
    return titles


def _is(cell: str | float, number: float) -> bool:
    value = _scaled(cell, 1.0)
    return isinstance(value, float) and math.isclose(value, number, rel_tol=1e-9)
