"""The session as a table to edit, and the settings as another."""

import math

from engine.ablations.ablation import Ablation
from engine.project import profiles
from engine.project.settings import Setting, as_text, describe, with_settings
from engine.references.analytes import element_of
from engine.results import averages
from engine.results.results import Results
from engine.views.shapes import Listing

# The columns that can be edited, by their fields in the sheet.
FIELDS = {
    "rank": "rank",
    "role": "role",
    "material": "material",
    "sample": "sample",
    "internal_standard": "IS",
    "is_value": "content",
    "is_unit": "in",
    "is_rsd": "± %",
    "mode": "mode",
    "day": "day",
    "mount": "mount",
}


def sheet_cells(results: Results, ablation: Ablation) -> dict[str, str]:
    """What is in force for each field, whether chosen or automatic."""
    rank, content = results.order.rank(ablation), ablation.given_content or (None, None, None)
    values = {
        "rank": None if math.isnan(rank) else rank,
        **dict(zip(("is_value", "is_unit", "is_rsd"), content, strict=True)),
        **{
            name: getattr(ablation, name)
            for name in ("role", "material", "sample", "internal_standard")
        },
        "mode": averages.mode_of(results.samples[ablation.sample])
        if ablation.role != "standard"
        else "",
        "day": ablation.choice.day,
        "mount": ablation.choice.mount,
    }
    return {name: as_text(values[name]) for name in FIELDS}


def sheet_listing(results: Results) -> Listing:
    def cells(a: Ablation) -> list[str]:
        own = sheet_cells(results, a)
        if a.given_content and a.content_of != a.internal_standard:
            own["is_unit"] += f" of {element_of(a.content_of)}"
        return [a.label, *(text or "·" for text in own.values())]

    return Listing(
        ("analysis", *FIELDS.values()),
        results.ablations,
        cells,
        (1, 6, 8),
        lambda a: "strong" * (a.role == "standard"),
    )


def field_choices(results: Results, field: str) -> list[str]:
    """What a field can be; nothing if it is free text or a number."""
    return {
        "role": ["standard", "check", "unknown"],
        "material": list(results.layout.library.names),
        "is_unit": ["ppm", "wt%", "wt% oxide"],
        "internal_standard": list(results.analytes),
        "mode": ["spot", "transect", "line"],
    }.get(field, [])


def settings_listing(results: Results) -> Listing:
    def cells(setting: Setting) -> list[str]:
        return [setting.name, setting.text or "·", groups[setting.group]]

    groups = {"options": "reduction", "reading": "reading files", "display": "display and export"}
    return Listing(("setting", "value", "concerns"), list(describe(results.project)), cells)


def profile_text(name: str) -> str:
    """How a profile differs from Ablatio's own settings."""
    profile = profiles.load(name)
    usual = with_settings(profiles.blank_project(), {"method": profile.options.method})
    pairs = zip(describe(profile), describe(usual), strict=True)
    parts = [
        f"{own.name}={own.text}" for own, other in pairs if own != other or own.name == "method"
    ]
    parts += [f"keep {rule.keep}" for rule in profile.filters]
    parts += [f"own values for {material.name}" for material in profile.references]
    return "; ".join(parts + ["a format description"] * bool(profile.reading.description))
