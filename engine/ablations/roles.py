"""Which materials are known, which of them calibrate, and what each ablation therefore is."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from engine.ablations.grouping import sample_in
from engine.ablations.recognition import Recognition
from engine.ablations.survey import Site
from engine.project.decisions import EVERY, Choice, Choices, Key, Role
from engine.references.analytes import element_of
from engine.references.elements import atomic_weight
from engine.references.materials import (
    Material,
    Value,
    bare,
    is_built_in_carbonate,
    known_materials,
    material_in,
)
from engine.references.zircons import isotopic_material_in
from engine.session import Analysis

_STANDARD = re.compile(r"(?:^|[\W_\d])(?:std|stds|stand|standard|srm)(?![a-z])", re.IGNORECASE)
REPLICATE = re.compile(r"(.+?)[\W_]+rep(?:licate)?[\W_]*\d+", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Library:
    materials: dict[str, Material]
    ratios: Material | None  # the calibration file, in g/g
    names: tuple[str, ...]
    recognition: Recognition = field(default_factory=Recognition)
    isotopic: tuple[str, ...] = ()  # known only by ratios of isotopes, as reference zircons are

    def calibrant(self, name: str) -> Material:
        """The values that a standard of this material calibrates with."""
        if self.ratios and self.ratios.name == name:
            return self.ratios
        return self.materials.get(name) or Material(name, {})

    def spelt(self, text: str) -> str:
        return next(
            (name for name in (*self.names, *self.isotopic) if bare(name) == bare(text)), text
        )


def library_of(
    references: tuple[Material, ...],
    calibration: Material | None,
    unit: str,
    internal: str,
    recognition: Recognition,
    isotopic: tuple[str, ...],
) -> Library:
    materials = known_materials(references)
    if calibration is None:
        return Library(materials, None, tuple(materials), recognition, isotopic)
    values = calibration.values
    if calibration.value(internal) is None:
        values = {internal: Value(1.0), **values}
    if unit == "mol/mol":
        weights = {analyte: atomic_weight(element_of(analyte)) for analyte in values}
        values = {a: replace(v, amount=v.amount * weights[a]) for a, v in values.items()}
    name = material_in(calibration.name, tuple(materials)) or calibration.name
    ratios = Material(name, values, ratios_only=True)
    return Library(
        materials, ratios, tuple(dict.fromkeys([*materials, name])), recognition, isotopic
    )


def named_material(name: str, trace: Analysis, library: Library) -> str:
    return (
        library.recognition.by_pattern.get(name)
        or material_in(name, library.names)
        or material_in(trace.sample, library.names)
        or isotopic_material_in(name, library.isotopic)
        or isotopic_material_in(trace.sample, library.isotopic)
        or library.recognition.by_short_name.get(name, "")
    )


def given_materials(analyses: Mapping[str, Choices], recognition: Recognition) -> dict[Key, str]:
    """The materials that the sheet gives and leaves the role of; "" where it denies a short name.

    Windows are no part of it, so that moving one lays nothing out anew.
    """
    given = {}
    for name, choices in analyses.items():
        for number, choice in choices.ablations.items():
            if choice.material and not choice.role:
                given[name, number] = choice.material
            elif choice.role == "unknown" and name in recognition.by_short_name:
                given[name, number] = ""
    return given


def materials_in(site: Site, library: Library, given: Mapping[Key, str]) -> list[str]:
    """The material of each ablation of an analysis, or ""."""
    shared = given.get((site.name, EVERY), named_material(site.name, site.survey.trace, library))
    numbers = range(1, max(len(site.spans), 1) + 1)
    materials = (given.get((site.name, number), shared) for number in numbers)
    return [material and library.spelt(material) for material in materials]


def most_measured(
    sites: Sequence[Site], library: Library, given: Mapping[Key, str]
) -> tuple[str, ...]:
    """The material to calibrate on when nobody says: laboratories measure theirs most often.

    A glass goes before a built-in carbonate, which is less even and has fewer or less sure values.
    """
    filed = [site for site in sites if site.survey.trace.in_standards_folder]
    counts = Counter(name for site in filed or sites for name in materials_in(site, library, given))
    present = [name for name in library.names if counts[name]]
    preferred = [name for name in present if not is_built_in_carbonate(library.calibrant(name))]
    if not preferred and any(_is_nameless_standard(site, library, given) for site in sites):
        return ()  # those are more likely of a glass, and the carbonate is their check
    return (max(preferred or present, key=lambda name: counts[name]),) if present else ()


def _is_nameless_standard(site: Site, library: Library, given: Mapping[Key, str]) -> bool:
    role, _ = role_of(site.name, site.survey.trace, Choice(), library, ())
    return role == "standard" and not any(materials_in(site, library, given))


def role_of(
    name: str, trace: Analysis, choice: Choice, library: Library, calibrants: tuple[str, ...]
) -> tuple[Role, str]:
    """The role and the material. A standard with no material is yet to be identified."""
    material = library.spelt(choice.material) if choice.material else ""
    if choice.role == "unknown" and material not in library.isotopic:
        return "unknown", ""
    material = material or named_material(name, trace, library)
    if material in library.isotopic:
        return "unknown", material  # its elements are as unknown as any sample's
    if material:
        return choice.role or ("standard" if material in calibrants else "check"), material
    if choice.role == "check":
        return "check", ""
    filed_as_sample = bool(trace.sample)
    if choice.role or trace.in_standards_folder or (_STANDARD.search(name) and not filed_as_sample):
        return "standard", calibrants[0] if len(calibrants) == 1 else ""
    return "unknown", ""


def sample_of(name: str, trace: Analysis, choice: Choice, material: str, pattern: str) -> str:
    """Replicates share a folder, a material, or a name up to the user's pattern or `_rep2`."""
    replicate = REPLICATE.fullmatch(name)
    named = sample_in(name, pattern) or (replicate[1] if replicate else name)
    return choice.sample or trace.sample or material or named
