"""Materials of the user's that are known by molar ratios, of elements or of isotopes."""

from collections.abc import Collection

from engine.readers.records import Records
from engine.references.analytes import element_of, isotope_of, spell
from engine.references.elements import ATOMIC_NUMBER
from engine.references.materials import Material, bare, kind_of, material_from_ratios
from engine.references.ratio_table import ReferenceRatio
from engine.references.units import UNITS

MOST_ROWS = 10_000  # the project holds them all, and a laboratory has a few dozen
MOST_PER_CALCIUM = 1.5  # mol/mol; dolomite has 1, so a higher Sr/Ca or Mg/Ca is in mmol/mol
_MOLAR_UNITS = {name: unit.scale for name, unit in UNITS.items() if unit.kind == "molar ratio"}


def fits(titles: Collection[str]) -> bool:
    return {"material", "ratio", "value"} <= {*titles} and "analysis" not in titles


def read_materials(records: Records, file: str) -> list[Material]:
    """One with ratios of isotopes alone has no values, and leaves any known ones as they are."""
    table = records.table
    for count, row in enumerate(records):
        if count == MOST_ROWS:
            raise table.error(f"it has over {MOST_ROWS:,} ratios", "Keep those that you use.", row)
    by_material: dict[str, dict[int, ReferenceRatio]] = {}
    for row, figures in records.numbers(("value", "uncertainty")).items():
        if "value" not in figures:
            continue
        ratio = _ratio(records, row, figures, file)
        earlier = by_material.setdefault(bare(ratio.material), {})
        twin = next((other for other in earlier.values() if other.pair == ratio.pair), None)
        if twin is None:
            earlier[row] = ratio
        elif (twin.name, twin.value) != (ratio.name, ratio.value):
            cause = f"{ratio.material} has two values for {ratio.name}"
            raise table.error(cause, "Delete one.", row)
    for ratios in by_material.values():
        _check_elements(records, {row: r for row, r in ratios.items() if r.of_elements})
    return [material_from_ratios(list(ratios.values())) for ratios in by_material.values()]


def _ratio(records: Records, row: int, figures: dict[str, float], file: str) -> ReferenceRatio:
    error = records.table.error
    material, written = records.text(row, "material"), records.text(row, "ratio")
    if not bare(material):
        raise error("this row names no material", "Fill the name in.", row)
    parts = [_element_or_isotope(part.strip()) for part in written.split("/")]
    if len(parts) != 2 or not all(parts) or len({*parts}) != 2 or _is_mixed(parts):
        cause = f"{written[:40]!r} is no ratio of two elements or of two isotopes"
        raise error(cause, "Write it like Sr/Ca or Pb207/Pb206.", row)
    if figures["value"] <= 0 or figures.get("uncertainty", 0) < 0:
        raise error(f"a figure for {written} in {material} is not positive", "Correct it.", row)
    unit = records.text(row, "unit").lower().replace(" ", "").replace("μ", "µ").replace("u", "µ")
    if unit and unit not in _MOLAR_UNITS:
        cause = f"{records.text(row, 'unit')[:40]!r} is no unit of a molar ratio"
        raise error(cause, f"Use one of {', '.join(_MOLAR_UNITS)}.", row)
    scale = _MOLAR_UNITS[unit or "mol/mol"]
    return ReferenceRatio(
        material,
        parts[0],
        parts[1],
        figures["value"] / scale,
        figures["uncertainty"] / scale if "uncertainty" in figures else None,
        kind_of(records.text(row, "uncertainty_kind")),
        records.text(row, "source") or file,
    )


def _element_or_isotope(text: str) -> str:
    if text.capitalize() in ATOMIC_NUMBER:
        return text.capitalize()
    analyte = spell(text)
    return "{}{}".format(*isotope_of(analyte)) if analyte and element_of(analyte) else ""


def _is_mixed(parts: list[str]) -> bool:
    return parts[0].isalpha() != parts[1].isalpha()


def _check_elements(records: Records, ratios: dict[int, ReferenceRatio]) -> None:
    """One material's ratios of elements share a denominator, and are likely to be in mol/mol."""
    is_silicate = any(ratio.numerator == "Si" for ratio in ratios.values())
    for row, ratio in ratios.items():
        first = next(iter(ratios.values()))
        if ratio.denominator != first.denominator:
            cause = f"{ratio.material} has both {first.name} and {ratio.name}"
            raise records.table.error(cause, "Give all its elements as ratios to one.", row)
        is_high = ratio.denominator == "Ca" and ratio.value > MOST_PER_CALCIUM
        if is_high and not (is_silicate or records.text(row, "unit")):
            cause = (
                f"{ratio.name} in {ratio.material} is {ratio.value:g}, which is high for mol/mol"
            )
            advice = "Add a column unit that says mol/mol, mmol/mol or µmol/mol in each row."
            raise records.table.error(cause, advice, row)
