"""Which materials are known, which of them calibrate, and what each ablation therefore is."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from engine.project.decisions import Choice, Role
from engine.references.analytes import element_of
from engine.references.elements import atomic_weight
from engine.references.materials import Material, Value, bare, built_in, material_in, merged
from engine.session import Analysis

_STANDARD = re.compile(r"(?:^|[\W_\d])(?:std|stds|stand|standard|srm)(?![a-z])", re.IGNORECASE)
_REPLICATE = re.compile(r"(.+?)[\W_]+rep(?:licate)?[\W_]*\d+", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Library:
    materials: dict[str, Material]
    ratios: Material | None  # the calibration file, in g/g
    names: tuple[str, ...]

    def calibrant(self, name: str) -> Material:
        """The values that a standard of this material calibrates with."""
        if self.ratios and self.ratios.name == name:
            return self.ratios
        return self.materials.get(name) or Material(name, {})

    def spelt(self, text: str) -> str:
        return next((name for name in self.names if bare(name) == bare(text)), text)


def library_of(
    references: tuple[Material, ...], calibration: Material | None, unit: str, internal: str
) -> Library:
    materials = merged(built_in(), references)
    if calibration is None:
        return Library(materials, None, tuple(materials))
    values = calibration.values
    if calibration.value(internal) is None:
        values = {internal: Value(1.0), **values}
    if unit == "mol/mol":
        weights = {analyte: atomic_weight(element_of(analyte)) for analyte in values}
        values = {a: replace(v, amount=v.amount * weights[a]) for a, v in values.items()}
    name = material_in(calibration.name, tuple(materials)) or calibration.name
    ratios = Material(name, values, ratios_only=True)
    return Library(materials, ratios, tuple(dict.fromkeys([*materials, name])))


def named_material(name: str, trace: Analysis, library: Library) -> str:
    return material_in(name, library.names) or material_in(trace.sample, library.names)


def most_measured(analyses: Sequence[tuple[str, Analysis]], library: Library) -> tuple[str, ...]:
    """The material to calibrate on when nobody says: laboratories measure theirs most often."""
    filed = [(name, trace) for name, trace in analyses if trace.in_standards_folder]
    counts = Counter(named_material(name, trace, library) for name, trace in filed or analyses)
    best = max(library.names, key=lambda name: counts[name])
    return (best,) if counts[best] else ()


def role_of(
    name: str, trace: Analysis, choice: Choice, library: Library, calibrants: tuple[str, ...]
) -> tuple[Role, str]:
    """The role and the material. A standard with no material is yet to be identified."""
    if choice.role == "unknown":
        return "unknown", ""
    material = library.spelt(choice.material) if choice.material else ""
    material = material or named_material(name, trace, library)
    if material:
        return choice.role or ("standard" if material in calibrants else "check"), material
    if choice.role == "check":
        return "check", ""
    filed_as_sample = bool(trace.sample)
    if choice.role or trace.in_standards_folder or (_STANDARD.search(name) and not filed_as_sample):
        return "standard", calibrants[0] if len(calibrants) == 1 else ""
    return "unknown", ""


def sample_of(name: str, trace: Analysis, choice: Choice, material: str) -> str:
    """Replicates share a folder, a material, or a name that ends like `_rep2`."""
    replicate = _REPLICATE.fullmatch(name)
    return choice.sample or trace.sample or material or (replicate[1] if replicate else name)
