"""Zones as people write them, `core=0:200um`, and which of them hold for one transect."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace

from engine.errors import SettingError
from engine.project.decisions import Zone

HOW = "Write it like core=0:200um or edge=-31s:, in s, um or %."
MOST_ZONES = 200  # each is averaged in every transect
MOST_CHARACTERS = 20_000
_UNITS = {"s": "s", "sec": "s", "um": "um", "µm": "um", "μm": "um", "%": "%", "": ""}
_EDGE = re.compile(r"([-−–+]?)\s*(\d{1,12}(?:[.,]\d*)?|\.\d+)\s*+(\D*)")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


class Edge(NamedTuple):
    """How far a zone's start or end lies from the first sweep, or back from the last."""

    amount: float
    unit: str  # s, um or %
    from_end: bool

    def __str__(self) -> str:
        figure = f"{self.amount:.6f}".rstrip("0").rstrip(".")
        return f"{'-' if self.from_end else ''}{figure}{self.unit}"


@lru_cache(maxsize=1024)
def edge_of(text: str) -> Edge | None:
    """An empty end is open.

    >>> edge_of("-100 µm")
    Edge(amount=100.0, unit='um', from_end=True)
    """
    if not (text := text.strip()):
        return None
    parts = _EDGE.fullmatch(text)
    if not parts or parts[3].lower() not in _UNITS:
        raise SettingError(f"{text!r} is not a number of s, um or %", HOW)
    if _THOUSANDS.fullmatch(parts[2]):
        raise SettingError(
            f"the comma in {text!r} can be read two ways", "Drop it, or use a point."
        )
    amount, unit = float(parts[2].replace(",", ".")), _UNITS[parts[3].lower()]
    return Edge(amount, unit, parts[1] not in ("", "+"))


def zone_of(text: str) -> Zone:
    """One end may lend its unit to the other. `none` takes a zone off one transect.

    >>> zone_text(zone_of("first year = 50:200 µm"))
    'first year=50um:200um'
    """
    name, equals, span = text.rpartition("=")
    if not equals or not name.strip():
        raise SettingError(f"the zone {text!r} has no name", HOW)
    name = " ".join(name.split())
    if span.strip().lower() == "none":
        return Zone(name, off=True)
    if span.count(":") != 1:
        raise SettingError(f"the zone {name} needs one colon between its start and its end", HOW)
    try:
        start, end = map(edge_of, span.split(":"))
    except SettingError as error:
        raise SettingError(f"in the zone {name}, {error.cause}", error.advice) from None
    given = [edge for edge in (start, end) if edge]
    unit = next((edge.unit for edge in given if edge.unit), "")
    if not unit and any(edge.amount for edge in given):
        raise SettingError(f"the zone {name} has no unit", HOW)
    start, end = (e._replace(unit=e.unit or unit or "s") if e else None for e in (start, end))
    _check_edges(name, start, end)
    return Zone(name, str(start or ""), str(end or ""))


def _check_edges(name: str, start: Edge | None, end: Edge | None) -> None:
    if any(edge and edge.unit == "%" and edge.amount > 100 for edge in (start, end)):
        raise SettingError(f"the zone {name} goes beyond 100%", "Give 0% to 100% of the length.")
    if not (start and end and (start.unit, start.from_end) == (end.unit, end.from_end)):
        if start and end and start.from_end and start.amount and not (end.amount or end.from_end):
            advice = f"To reach the last sweep, leave the end empty: {name}={start}:"
            raise SettingError(f"the zone {name} ends at the first sweep", advice)
        return
    if start.amount < end.amount if start.from_end else start.amount > end.amount:
        raise SettingError(f"the zone {name} ends before it starts", f"Write {name}={end}:{start}.")


def zones_from(value: object) -> tuple[Zone, ...]:
    """From a list of texts, one text with semicolons between them, or a mapping of names."""
    if isinstance(value, Mapping):
        value = [f"{name}={span}" for name, span in value.items()]
    entries = value if isinstance(value, list | tuple) else [value or ""]
    texts = [zone_text(entry) if isinstance(entry, Zone) else str(entry) for entry in entries]
    if sum(map(len, texts)) > MOST_CHARACTERS:
        cause = f"the zones are over the limit of {MOST_CHARACTERS:,} characters"
        raise SettingError(cause, "Give fewer, or shorten their names.")
    zones = tuple(zone_of(part) for text in texts for part in _apart(text))
    if len(zones) > MOST_ZONES:
        raise SettingError(f"{len(zones)} zones are over the limit of {MOST_ZONES}", "Give fewer.")
    names = [zone.name.casefold() for zone in zones]
    for zone in zones:
        if names.count(zone.name.casefold()) > 1:
            raise SettingError(f"two zones are named {zone.name}", "Give each its own name.")
    return zones


def _apart(text: str) -> list[str]:
    """A semicolon ends a zone only after its span, so a name may hold one."""
    texts = [""]
    for piece in text.split(";"):
        texts[-1] += f";{piece}" if texts[-1].strip() else piece
        name, _, span = texts[-1].rpartition("=")
        if name and (":" in span or span.strip().lower() == "none"):
            texts.append("")
    return [part for part in texts if part.strip().lower() not in ("", "none")]


def needs_speed(zone: Zone) -> bool:
    return any(e and e.unit == "um" and e.amount for e in map(edge_of, (zone.start, zone.end)))


def zone_text(zone: Zone) -> str:
    return f"{zone.name}=none" if zone.off else f"{zone.name}={zone.start}:{zone.end}"


def zones_text(zones: Iterable[Zone]) -> str:
    return "; ".join(map(zone_text, zones))


def in_force(for_all: tuple[Zone, ...], of_transect: tuple[Zone, ...] | None) -> tuple[Zone, ...]:
    """A transect's own zones stand in for those of the same name, and the others still hold."""
    by_name = {zone.name.casefold(): zone for zone in for_all}
    for zone in of_transect or ():
        shared = by_name.get(zone.name.casefold(), zone)
        by_name[zone.name.casefold()] = replace(zone, name=shared.name)
    return tuple(zone for zone in by_name.values() if not zone.off)
