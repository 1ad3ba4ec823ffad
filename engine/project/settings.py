"""Read and change any setting by name, from a value or from text that a person typed."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

import msgspec
from msgspec import Struct, inspect
from msgspec.structs import replace

from engine.errors import SettingError, suggest
from engine.file_names import readable
from engine.project.decisions import Project, has_rasters
from engine.project.methods import method_options
from engine.project.options import Display, IsotopeRatios, Options, Reading, Review
from engine.project.rasters import MapSettings
from engine.project.zones import zones_from
from engine.references.units import parse_unit

GROUPS: dict[str, type[Struct]] = {
    "options": Options,
    "reading": Reading,
    "review": Review,
    "isotope_ratios": IsotopeRatios,
    "maps": MapSettings,
    "display": Display,
}
COLOURS = ("blue", "orange", "green", "pink", "sky", "red", "yellow", "grey")
AnyStruct = TypeVar("AnyStruct", bound=Struct)
_YES_NO = {"yes": True, "no": False, "on": True, "off": False, "true": True, "false": False}


@dataclass(frozen=True)
class Setting:
    name: str
    group: str
    help: str
    choices: tuple[str, ...]
    text: str


def describe(project: Project, with_maps: bool = False) -> Iterator[Setting]:
    """Each setting with its value, as a person would type it. Those of maps need a raster."""
    for group, kind in GROUPS.items():
        if group == "maps" and not (with_maps or has_rasters(project)):
            continue
        for name, (form, description) in _fields(kind).items():
            if description:
                value = getattr(getattr(project, group), name)
                yield Setting(name, group, description, _choices(form), as_text(value))


def as_text(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(str, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.10g}"
    return "" if value is None else str(value)


def with_settings(project: Project, settings: Mapping[str, object]) -> Project:
    """The project with these settings changed. A method goes first, so the others refine it."""
    groups = {name: group for group, kind in GROUPS.items() for name in kind.__struct_fields__}
    if "is_value" in settings:
        settings = {"is_of": "", **settings, **content_fields(settings["is_value"])}
    for name, value in sorted(settings.items(), key=lambda item: item[0] != "method"):
        name, value = name.replace("-", "_"), _readable(value)
        if name in ("keep", "subsets"):
            project = _with_filters(project, name, value)
            continue
        if name == "zones":
            project = replace(project, zones=zones_from(value))
            continue
        if name not in groups:
            raise SettingError(f"there is no setting {name}", suggest(name, groups))
        changed = with_fields(getattr(project, groups[name]), {name: value})
        if name == "method":
            changed = replace(changed, **method_options(changed.method))
        if name == "unit" and changed.unit:
            changed = replace(changed, unit=parse_unit(changed.unit).name)
        if name == "colours":
            _check_colours(changed.colours)
        project = replace(project, **{groups[name]: changed})
    return project


def _check_colours(entries: tuple[str, ...]) -> None:
    for entry in entries:
        if (colour := entry.partition("=")[2].strip()) not in COLOURS:
            raise SettingError(f"{entry} names no colour", suggest(colour, COLOURS))


def _readable(value: object) -> object:
    """The shell completes a file's name with the bytes that it has on disk."""
    if isinstance(value, list | tuple):
        return [readable(part) if isinstance(part, str) else part for part in value]
    return readable(value) if isinstance(value, str) else value


def _with_filters(project: Project, name: str, value: object) -> Project:
    """A filter is its expression, or a table that also has `spares`, `subset` or `on`."""
    if name == "subsets":
        return with_fields(project, {name: value})
    rules = value if isinstance(value, list | tuple) else [value]
    return with_fields(
        project, {"filters": [{"keep": r} if isinstance(r, str) else r for r in rules]}
    )


def content_fields(value: object) -> dict[str, object]:
    """A content may be typed with its unit.

    >>> content_fields("11.9 wt% oxide")
    {'is_value': '11.9', 'is_unit': 'wt% oxide'}
    """
    typed = re.fullmatch(r"\s*([\d.e+-]+)\s*((?:ppm|wt).*)", str(value), re.IGNORECASE)
    if not typed and "%" in str(value):  # of the element or of its oxide: a guess may be 40% off
        advice = "Name its unit, like '388000 ppm', '38.8 wt%' or '54.3 wt% oxide'."
        raise SettingError(f"is_value cannot be {value!r}", advice)
    return {"is_value": typed[1], "is_unit": typed[2]} if typed else {"is_value": value}


def with_fields(struct: AnyStruct, values: Mapping[str, object]) -> AnyStruct:
    """A struct with some fields replaced, each checked against its type."""
    return replace(struct, **{n: _checked(type(struct), n, value) for n, value in values.items()})


def _checked(kind: type[Struct], name: str, value: object) -> Any:
    if name not in kind.__struct_fields__:
        raise SettingError(f"there is no setting {name}", suggest(name, kind.__struct_fields__))
    if name == "zones" and value is not None:
        return zones_from(value) or None
    form = _fields(kind)[name][0]
    choices = _choices(form.item_type if isinstance(form, inspect.VarTupleType) else form)
    try:
        plain = _from_text(value, form) if isinstance(value, str) else value
        plain = msgspec.to_builtins(plain, enc_hook=lambda number: number.tolist())
        checked = msgspec.convert(plain, _annotations(kind)[name], strict=False)
    except (msgspec.ValidationError, AttributeError) as error:
        wanted = str(error).replace("`", "").replace("float", "a number").split(", got")[0]
        wanted = wanted.replace(" | null", "")
        advice = f"Choose from {', '.join(choices)}." if choices else f"{wanted}."
        raise SettingError(f"{name} cannot be {as_text(value)!r}", advice) from None
    if isinstance(checked, float) and not math.isfinite(checked):
        raise SettingError(f"{name} cannot be {value}", "Give a finite number.")
    return checked


def _from_text(text: str, form: inspect.Type) -> object:
    text = text.strip()
    if isinstance(form, inspect.VarTupleType):
        parts = [part.strip() for part in text.split(",") if part.strip() not in ("", "none")]
        return [_from_text(part, form.item_type) for part in parts]
    if isinstance(form, inspect.StrType):
        return text
    if isinstance(form, inspect.BoolType):
        return _YES_NO.get(text.lower(), text)
    if isinstance(form, inspect.LiteralType):
        spelt = {str(choice).replace(" ", ""): choice for choice in form.values}
        return spelt.get(text.lower().replace(" ", "") or "?", text or None)
    return text or None


@cache
def _annotations(kind: type[Struct]) -> dict[str, Any]:
    return {field.name: field.type for field in msgspec.structs.fields(kind)}


@cache
def _fields(kind: type[Struct]) -> dict[str, tuple[inspect.Type, str]]:
    """Each field's type, without its None, and its description."""
    fields = {}
    info = inspect.type_info(kind)
    assert isinstance(info, inspect.StructType)
    for field in info.fields:
        form, description = field.type, ""
        if isinstance(form, inspect.Metadata):
            description = (form.extra_json_schema or {}).get("description", "")
            form = form.type
        if isinstance(form, inspect.UnionType):
            form = form.types[0]
        fields[field.name] = form, description
    return fields


def _choices(form: inspect.Type) -> tuple[str, ...]:
    if isinstance(form, inspect.BoolType):
        return ("no", "yes")
    return tuple(map(str, form.values)) if isinstance(form, inspect.LiteralType) else ()
