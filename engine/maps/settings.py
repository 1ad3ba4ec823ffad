"""The settings that hold for one raster."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from engine.errors import SettingError, suggest
from engine.project.decisions import Project
from engine.project.options import Options
from engine.project.rasters import OF_ANALYTE
from engine.project.settings import content_fields, with_fields


@dataclass(frozen=True)
class Given:
    speed: float | None
    spacing: float | None
    alternate: bool
    delay: float | None


def given_for(project: Project, name: str, names: Collection[str]) -> Given:
    """`names` are those of all the session's rasters."""
    settings = project.maps
    speed = _entry(settings.line_speed, name, names)
    spacing = _entry(settings.line_spacing, name, names)
    alternate = _entry(settings.alternate, name, names)
    delay = _entry(settings.delay, name, names)
    if alternate not in ("", "yes", "no"):
        raise SettingError(f"alternate cannot be {alternate}", "Give yes or no.")
    return Given(
        _number(speed, "the line speed", above=0) or project.options.speed_um_s,
        _number(spacing, "the line spacing", above=0),
        alternate == "yes",
        _number(delay, "the delay", above=-math.inf),
    )


def options_for(project: Project, name: str, names: Collection[str]) -> Options:
    """The session's options, with this raster's own content of the internal standard."""
    content, _, analyte = _entry(project.maps.raster_is_value, name, names).partition(OF_ANALYTE)
    if not content:
        return project.options
    fields = {"is_unit": "ppm", "is_of": analyte, **content_fields(content)}
    return with_fields(project.options, fields)


def _entry(entries: Sequence[str], name: str, names: Collection[str]) -> str:
    values = {}
    for entry in entries:
        raster, _, value = (part.strip() for part in entry.rpartition("="))
        if raster and raster not in names:
            raise SettingError(f"there is no raster {raster}", suggest(raster, names))
        values[raster] = value.lower()
    value = values.get(name, values.get("", ""))
    return "" if value == "auto" else value


def _number(text: str, what: str, above: float) -> float | None:
    if not text:
        return None
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not above < number < math.inf:
        raise SettingError(f"{what} cannot be {text}", "Give a number, like 20 or NAME=20.")
    return number
