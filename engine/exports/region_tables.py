"""The tables of the regions and profile lines on a session's maps."""

from dataclasses import astuple
from pathlib import Path

import numpy as np

from engine.errors import SettingError
from engine.exports.names import safe_names
from engine.exports.sheet import Sheet
from engine.exports.writers import write_sheet
from engine.maps.marks import check_marks, misfit
from engine.maps.profiles import Profile, profiles_of
from engine.maps.rasters import maps_of
from engine.maps.regions import regions_of
from engine.results.results import Results

_REGION = ("map", "region", "definition", "pixels", "analyte", "unit")
_MEAN = ("value", "u_internal", "u_total", "lod", "n", "flag")


def regions_sheet(results: Results) -> Sheet:
    rows = []
    for map_ in maps_of(results):
        for region in regions_of(results, map_):
            head = map_.name, region.mark.name, region.mark.definition, int(region.pixels.sum())
            rows += [[*head, a, map_.unit, *astuple(region.mean(a))] for a in map_.analytes]
    return Sheet((*_REGION, *_MEAN), rows)


def profile_sheet(profile: Profile) -> Sheet:
    map_ = profile.on
    if why := misfit(map_, profile.mark):
        cause = f"the profile {profile.mark.name} does not fit {map_.name}, as {why}"
        raise SettingError(cause, "Draw it again, or remove it.")
    rows, columns = profile.pixels
    distance = "distance_um" if profile.distance_unit == "µm" else "distance_pixels"
    values = np.column_stack((profile.distance, *map(profile.values, map_.analytes))).tolist()
    places = zip(columns.tolist(), rows.tolist(), values, strict=True)
    return Sheet(
        ("column", "row", distance, *(f"{analyte} ({map_.unit})" for analyte in map_.analytes)),
        [[column + 1, row + 1, *numbers] for column, row, numbers in places],
    )


def write_region_tables(results: Results, folder: Path) -> None:
    """`regions.csv` and a `profile_MAP_NAME.csv` for each line; nothing where there are none."""
    maps, display = maps_of(results), results.project.display
    check_marks(maps, results.project.maps)
    profiles = [profile for map_ in maps for profile in profiles_of(results, map_)]
    names = safe_names(f"profile_{profile.on.name}_{profile.mark.name}" for profile in profiles)
    sheets = dict(zip(names, map(profile_sheet, profiles), strict=True))
    if results.project.maps.regions:
        sheets["regions"] = regions_sheet(results)
    for name, sheet in sheets.items():
        for extension in {"csv", display.export_format}:
            write_sheet(sheet, folder / name, display, extension)
