"""Regions and profile lines: their outlines, their figures and their charts."""

import numpy as np

from engine.maps.marks import misfit
from engine.maps.profiles import Profile
from engine.maps.regions import Region
from engine.rounding import figure, handy_unit, significant
from engine.views.map_layers import Layer, label_on
from engine.views.map_window import MapWindow, Pixel
from engine.views.shapes import Chart, Listing, Series

Cells = set[tuple[int, int]]  # rows and columns of a terminal, whose cell is two dots high


def outline(mark: Region | Profile, window: MapWindow) -> Cells:
    """A line; or the cells at a region's edge, of those that it mostly fills."""
    if isinstance(mark, Profile):
        rows, columns = (part.tolist() for part in mark.pixels)
        return (
            sketch(window, (rows[0], columns[0]), (rows[-1], columns[-1]), False) if rows else set()
        )
    filled = window.means(mark.pixels.astype(float))
    filled = np.pad(filled, ((0, len(filled) % 2), (0, 0)), "edge")
    shares = (filled[::2] + filled[1::2]) / 2
    inside = np.pad((shares >= shares.max() / 2) & (shares > 0), 1)
    within = inside[:-2, 1:-1] & inside[2:, 1:-1] & inside[1:-1, :-2] & inside[1:-1, 2:]
    return {(row, column) for row, column in np.argwhere(inside[1:-1, 1:-1] & ~within).tolist()}


def sketch(window: MapWindow, start: Pixel, end: Pixel, is_box: bool) -> Cells:
    """The rectangle or the line between two pixels."""
    top, bottom = (window.down.dot(pixel[0]) // 2 for pixel in (start, end))
    left, right = (window.across.dot(pixel[1]) for pixel in (start, end))
    if not is_box:
        count = max(abs(bottom - top), abs(right - left)) + 1
        places = np.linspace((top, left), (bottom, right), count).round().astype(int)
        return set(map(tuple, places.tolist()))
    rows = range(max(min(top, bottom), 0), min(max(top, bottom), window.down.dots) + 1)
    columns = range(max(min(left, right), 0), min(max(left, right), window.across.dots) + 1)
    sides = {(row, column) for row in rows for column in (left, right)}
    return sides | {(row, column) for row in (top, bottom) for column in columns}


def mark_text(mark: Region | Profile, analyte: str) -> str:
    map_, name = mark.on, mark.mark.name
    if why := misfit(map_, mark.mark):
        return f"{name} is not used, as {why}"
    if isinstance(mark, Profile):
        length = f"{significant(mark.distance[-1])} {mark.distance_unit}"
        return f"{name}: {length} long · {mark.mark.definition}"
    mean = mark.mean(analyte)
    if not mean.sweeps:
        return f"{name}: {mean.flag} · {mark.mark.definition}"
    scale, unit = handy_unit(np.fmax(mean.value, mean.lod), map_.unit)
    value = figure(mean.value * scale, mean.u_internal * scale, mean.lod * scale, mean.flag)
    return (
        f"{name}: {label_on(map_, analyte)} {value} {unit} (1σ) · limit"
        f" {significant(mean.lod * scale, 2)} · {mark.pixels.sum():,} pixels"
    )


def region_listing(region: Region) -> Listing:
    def cells(analyte: str) -> list[str]:
        mean = region.mean(analyte)
        value = figure(mean.value, mean.u_internal, mean.lod, mean.flag) if mean.sweeps else "–"
        limit, total = significant(mean.lod, 2), significant(mean.u_total, 2)
        return [label_on(region.on, analyte), value, total, limit, str(mean.sweeps), mean.flag]

    columns = ("analyte", f"{region.on.unit} ± 1σ", "total 1σ", "limit", "sweeps", "flag")
    return Listing(columns, region.on.analytes, cells, (1, 2, 3, 4), prose=True)


def profile_chart(profile: Profile, layers: tuple[Layer, ...]) -> Chart:
    colours = ("red", "green", "blue") if len(layers) > 1 else ("blue",)
    series = [
        Series(layer.label, profile.distance, layer.values[profile.pixels], colour)
        for layer, colour in zip(layers, colours, strict=True)
    ]
    title = f"{profile.on.name}: {profile.mark.name}"
    distance = f"distance ({profile.distance_unit})"
    return Chart(title, distance, layers[0].unit, series, log=layers[0].log)
