"""The session as a table to edit, and the settings as another."""

from engine.ablations.ablation import Ablation
from engine.project import profiles
from engine.project.settings import Setting, describe, with_settings
from engine.references.analytes import element_of
from engine.results.results import Results
from engine.results.sheet_cells import FIELDS, sheet_cells
from engine.views.ratio_standards import ratios_in_sight
from engine.views.shapes import Listing

CONCERNS = {
    "options": "reduction",
    "reading": "reading files",
    "review": "review",
    "isotope_ratios": "ratios and ages",
    "maps": "maps",
    "display": "display and export",
}


def sheet_listing(results: Results) -> Listing:
    def cells(a: Ablation) -> list[str]:
        row = sheet_cells(results, a)
        if a.given_content and a.content_of != a.internal_standard:
            row["is_unit"] += f" of {element_of(a.content_of)}"
        return [a.label, *(text or "·" for text in row.values())]

    return Listing(
        ("analysis", *FIELDS.values()),
        results.ablations,
        cells,
        (1, 6, 8),
        lambda a: "strong" if a.role == "standard" else "",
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
        return [setting.name, setting.text or "·", CONCERNS[setting.group]]

    settings = list(describe(results.project))
    if not results.memo("", ratios_in_sight, results):
        settings = [setting for setting in settings if setting.group != "isotope_ratios"]
    return Listing(("setting", "value", "concerns"), settings, cells)


def profile_text(name: str) -> str:
    """How a profile differs from Ablatio's own settings."""
    profile = profiles.load(name)
    defaults = with_settings(profiles.blank_project(), {"method": profile.options.method})
    pairs = zip(describe(profile), describe(defaults), strict=True)
    parts = [
        f"{setting.name}={setting.text}"
        for setting, default in pairs
        if setting != default or setting.name == "method"
    ]
    parts += [f"keep {rule.keep}" for rule in profile.filters]
    parts += [f"own values for {material.name}" for material in profile.references]
    if profile.reading.description:
        parts.append("a format description")
    return "; ".join(parts)
