"""Regions and profile lines as they are typed, and the pixels that they stand for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from engine.arrays import Mask
from engine.errors import SettingError, suggest
from engine.maps.grid import Indices
from engine.maps.map import Map
from engine.project.rasters import MapSettings
from engine.references.analytes import find_analyte
from engine.results.scale import signal_scale

REGION_HELP = "Write like core=x10:40 y5:20, rich=Sr88>100 or both; RASTER/core=… is for one map."
PROFILE_HELP = "Write like across=x1:40 y5:20, from column 1 of row 5 to column 40 of row 20."
_PART = re.compile(
    r"\s*(?:(?P<axis>[xy])\s*(?P<first>\d+):(?P<last>\d+)"
    r"|(?P<analyte>[^\s<>]+)\s*(?P<side>[<>])\s*(?P<level>-?\d*\.?\d+(?:e[+-]?\d+)?)"
    r"(?:\s*(?P<unit>(?![xy]\s*\d)[^\s\d<>.][^\s<>]*)(?=\s|$)(?!\s*[<>]))?)"
)


@dataclass(frozen=True)
class Threshold:
    analyte: str
    above: bool
    level: float
    unit: str  # empty for the map's


@dataclass(frozen=True)
class Mark:
    """A region or a profile line. Columns and rows count from 1, and include both ends."""

    entry: str  # as it stands in the settings
    raster: str  # empty for every one
    name: str
    definition: str
    columns: tuple[int, int] | None
    rows: tuple[int, int] | None
    thresholds: tuple[Threshold, ...]


def parsed(entry: str, advice: str = REGION_HELP) -> Mark:
    """
    >>> mark = parsed("grain/core = x10:40 Sr88 > 1e3 cps Ba138<5")
    >>> mark.raster, mark.name, mark.columns, [(t.level, t.unit) for t in mark.thresholds]
    ('grain', 'core', (10, 40), [(1000.0, 'cps'), (5.0, '')])
    """
    label, _, definition = (part.strip() for part in entry.partition("="))
    raster, _, name = (part.strip() for part in label.rpartition("/"))
    spans, thresholds, place = {}, [], 0
    while (part := _PART.match(definition, place)) and part["axis"] not in spans:
        place = part.end()
        if part["axis"]:
            spans[part["axis"]] = int(part["first"]), int(part["last"])
        else:
            above, level = part["side"] == ">", float(part["level"])
            thresholds.append(Threshold(part["analyte"], above, level, part["unit"] or ""))
    if not name or not definition or place < len(definition):
        raise SettingError(f"{entry} is not understood", advice)
    if any(0 in span for span in spans.values()):
        raise SettingError(f"{entry} names column or row 0", "They count from 1.")
    return Mark(entry, raster, name, definition, spans.get("x"), spans.get("y"), tuple(thresholds))


def regions_on(map_: Map, settings: MapSettings) -> list[Mark]:
    return [mark for mark in map(parsed, settings.regions) if mark.raster in ("", map_.name)]


def lines_on(map_: Map, settings: MapSettings) -> list[Mark]:
    return [mark for mark in map(_line, settings.profile_lines) if mark.raster in ("", map_.name)]


def _line(entry: str) -> Mark:
    mark = parsed(entry, PROFILE_HELP)
    if mark.thresholds or not (mark.columns and mark.rows):
        raise SettingError(f"{entry} is not a line", PROFILE_HELP)
    return mark


def check_marks(maps: Sequence[Map], settings: MapSettings) -> None:
    """Until there are maps, only the wording can be checked."""
    names = [map_.name for map_ in maps]
    for mark in (*map(parsed, settings.regions), *map(_line, settings.profile_lines)):
        if maps and mark.raster not in ("", *names):
            raise SettingError(f"there is no raster {mark.raster}", suggest(mark.raster, names))
    for map_ in maps:
        for marks in (regions_on(map_, settings), lines_on(map_, settings)):
            taken = [mark.name for mark in marks]
            for mark in marks:
                if taken.count(mark.name) > 1:
                    raise SettingError(f"{mark.name} is on {map_.name} twice", "Rename one.")
                for threshold in mark.thresholds:
                    find_analyte(threshold.analyte, map_.analytes)


def with_thresholds_pinned(maps: Sequence[Map], settings: MapSettings) -> MapSettings:
    """A threshold keeps the unit that it was meant in, whatever unit the map takes later."""
    regions = []
    for mark in map(parsed, settings.regions):
        units = {map_.unit for map_ in maps if mark.raster in ("", map_.name)}
        if len(units) == 1 and not all(threshold.unit for threshold in mark.thresholds):
            label = mark.entry.partition("=")[0]
            regions.append(f"{label}={definition_in(mark, units.pop())}")
        else:
            regions.append(mark.entry)
    return replace(settings, regions=tuple(regions))


def definition_in(mark: Mark, unit: str) -> str:
    """A region as it is typed, with this unit for each threshold that has none."""
    spans = (("x", mark.columns), ("y", mark.rows))
    parts = [f"{axis}{min(span)}:{max(span)}" for axis, span in spans if span]
    for threshold in mark.thresholds:
        side = ">" if threshold.above else "<"
        parts.append(f"{threshold.analyte}{side}{threshold.level:.10g} {threshold.unit or unit}")
    return " ".join(parts)


def misfit(map_: Map, mark: Mark) -> str:
    """Why a mark cannot be laid on this map, as after a change of unit; or nothing."""
    height, width = map_.shape
    if max(mark.columns or (1,)) > width or max(mark.rows or (1,)) > height:
        return f"it reaches beyond the map's {width} columns and {height} rows"
    for threshold in mark.thresholds:
        if threshold.unit not in ("", map_.unit, _net_unit(map_)):
            return f"its threshold is in {threshold.unit}, but the map is in {map_.unit}"
    return ""


def _net_unit(map_: Map) -> str:
    return signal_scale(map_.signal.grid.tracks[0].trace, "cps").unit


def pixels_of(map_: Map, region: Mark) -> Mask:
    """Those that are empty on the map belong to no region."""
    inside = np.zeros(map_.shape, bool)
    if misfit(map_, region):
        return inside
    top, bottom = sorted(region.rows or (1, map_.shape[0]))
    left, right = sorted(region.columns or (1, map_.shape[1]))
    inside[top - 1 : bottom, left - 1 : right] = True
    for threshold in region.thresholds:
        if threshold.unit in ("", map_.unit):
            values = map_.matrix(threshold.analyte)
        else:
            column = map_.analytes.index(find_analyte(threshold.analyte, map_.analytes))
            to_net = signal_scale(map_.signal.grid.tracks[0].trace, "cps").factor[column]
            values = map_.signal.mean(column) * to_net
        inside &= values > threshold.level if threshold.above else values < threshold.level
    return inside & map_.has_internal_standard


def pixels_along(line: Mark) -> tuple[Indices, Indices]:
    """The rows and columns that a line crosses, counting from 0."""
    assert line.rows and line.columns
    count = max(abs(last - first) for first, last in (line.rows, line.columns)) + 1
    rows, columns = (np.linspace(*ends, count).round() - 1 for ends in (line.rows, line.columns))
    return rows.astype(np.int64), columns.astype(np.int64)
