"""Tables of reference values: in our two layouts, in lasertram's and in latools'."""

import re
from collections.abc import Collection, Iterator

from engine.errors import AblatioError
from engine.readers import reference_ratios
from engine.readers.records import Records, find_records, need_records
from engine.readers.table import Table
from engine.references.analytes import spell
from engine.references.elements import ATOMIC_NUMBER, atomic_weight
from engine.references.materials import Material, Value, bare, kind_of

Entry = tuple[int, str, str, Value]  # row, material, element or isotope, and its value
_FORMULA = re.compile(r"([A-Z][a-z]?)\d?(O\d?)?(?:\(?[tT]\w*\)?)?")


def _layout(titles: Collection[str]) -> str:
    if {"material", "element", "ppm"} <= {*titles}:
        return "ours"
    if reference_ratios.fits(titles):
        return "ratios"
    if {"srm", "item", "mol/g"} <= {*titles}:
        return "latools"
    elements = any(title.capitalize() in ATOMIC_NUMBER for title in titles)
    return "lasertram" if "standard" in titles and elements else ""


def recognises(table: Table) -> bool:
    return find_records(table, lambda titles: bool(_layout(titles))) is not None


def read_references(table: Table) -> list[Material]:
    wanted = (
        "the columns material, element and ppm; or material, ratio and value;"
        " or lasertram's Standard and elements; or latools' SRM, Item and mol/g"
    )
    records = need_records(table, lambda titles: bool(_layout(titles)), wanted)
    file = table.file.replace("\\", "/").rpartition("/")[2]
    if _layout(records.columns) == "ratios":
        materials = reference_ratios.read_materials(records, file)
    else:
        materials = _by_contents(records, file)
    if not materials:
        raise AblatioError("it holds no reference values", f"It needs {wanted}.", table.file)
    return materials


def _by_contents(records: Records, file: str) -> list[Material]:
    table = records.table
    read = {"ours": _ours, "latools": _latools, "lasertram": _lasertram}[_layout(records.columns)]
    materials: dict[str, Material] = {}
    for row, name, key, value in read(records, file):
        if not bare(name):
            raise table.error("this row names no material", "Fill the name in.", row)
        if min(value.amount, value.uncertainty or 0) < 0:
            raise table.error(f"a figure for {key} in {name} is negative", "Correct it.", row)
        values = materials.setdefault(bare(name), Material(name, {})).values
        if values.setdefault(key, value).amount != value.amount:
            raise table.error(f"{name} has two values for {key}", "Delete one.", row)
    return list(materials.values())


def _ours(records: Records, file: str) -> Iterator[Entry]:
    for row, figures in records.numbers(("ppm", "uncertainty_ppm")).items():
        written = records.text(row, "element")
        key = spell(written) or written.capitalize()
        if not spell(written) and key not in ATOMIC_NUMBER:
            cause = f"{written!r} is no element or isotope"
            raise records.table.error(cause, "Write it like Sr or Sr88.", row)
        if "ppm" in figures:
            stated = figures.get("uncertainty_ppm"), kind_of(records.text(row, "uncertainty_kind"))
            value = Value(figures["ppm"], *stated, records.text(row, "source") or file)
            yield row, records.text(row, "material"), key, value


def _lasertram(records: Records, file: str) -> Iterator[Entry]:
    elements = [title for title in records.columns if title.capitalize() in ATOMIC_NUMBER]
    for row, figures in records.numbers([*elements, *(f"{e}_std" for e in elements)]).items():
        for title in elements:
            if title in figures:
                value = Value(figures[title], figures.get(f"{title}_std"), "as tabulated", file)
                yield row, records.text(row, "standard"), title.capitalize(), value


def _latools(records: Records, file: str) -> Iterator[Entry]:
    """Its mol/g counts the element's atoms, even for an oxide. An element's own row wins."""
    chosen: dict[tuple[str, str], tuple[bool, Entry]] = {}
    for row, figures in records.numbers(("mol/g", "mol/g_err")).items():
        item, name = records.text(row, "item"), records.text(row, "srm")
        formula = _FORMULA.fullmatch(item if item[:1].isupper() else item.capitalize())
        if not formula or formula[1] not in ATOMIC_NUMBER or "mol/g" not in figures:
            continue
        ppm = atomic_weight(formula[1]) * 1e6
        value = Value(
            figures["mol/g"] * ppm,
            figures["mol/g_err"] * ppm if "mol/g_err" in figures else None,
            kind_of(records.text(row, "uncertainty_type")),
            records.text(row, "reference") or file,
        )
        key, is_oxide = (name, formula[1]), bool(formula[2])
        if key not in chosen or (chosen[key][0] and not is_oxide):
            chosen[key] = is_oxide, (row, name, formula[1], value)
    return (entry for _, entry in chosen.values())
