"""Which part of a map is in view, on a screen of square dots."""

import math
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.maps.grid import Indices
from engine.maps.map import Map

Pixel = tuple[int, int]  # row and column, from 0
FEWEST_PIXELS = 4  # along the longer side; zooming in further shows nothing new
_BAR_SHARE = 0.3  # of the picture's width, at most


@dataclass(frozen=True)
class Axis:
    pixels: int  # of the whole map
    dots: int
    step: float  # pixels to a dot
    first: float  # the pixel at the edge of the view

    def dot(self, pixel: int) -> int:
        """Where a pixel's middle is; it may be out of view."""
        return math.floor((pixel + 0.5 - self.first) / self.step)

    def shows(self, pixel: int) -> bool:
        return 0 <= self.dot(pixel) < self.dots

    def moved(self, pixel: int, dots: float) -> int:
        """By at least one pixel, and never off the map."""
        distance = max(int(abs(dots) * self.step), 1)
        return min(max(pixel + (distance if dots > 0 else -distance), 0), self.pixels - 1)

    def summed(self, values: Floats, axis: int) -> Floats:
        """Each dot's pixels; or the pixel under it, where they are larger than dots."""
        edges = self.first + (np.arange(self.dots + 1) + (0.5 if self.step < 1 else 0)) * self.step
        starts: Indices = np.minimum(edges[:-1].astype(np.int64), self.pixels - 1)
        if self.step < 1:
            return np.take(values, starts, axis)
        stop = max(round(edges[-1]), starts[-1] + 1)
        return np.add.reduceat(values[:stop] if axis == 0 else values[:, :stop], starts, axis)


@dataclass(frozen=True)
class MapWindow:
    down: Axis
    across: Axis

    def shows(self, pixel: Pixel) -> bool:
        return self.down.shows(pixel[0]) and self.across.shows(pixel[1])

    def means(self, values: Floats) -> Floats:
        """A value for each dot. It is missing where all its pixels are."""
        present = np.isfinite(values)
        sums, counts = (
            self.down.summed(self.across.summed(part, 1), 0)
            for part in (np.where(present, values, 0.0), present.astype(float))
        )
        return np.asarray(sums / np.where(counts > 0, counts, np.nan))

    def scale_bar(self, map_: Map) -> tuple[int, str]:
        """Its length in dots, and what it says."""
        width, height = map_.pixel_um
        if not width:
            return 0, "scale unknown"
        per_dot = width * self.across.step
        most = per_dot * max(min(self.across.dots * _BAR_SHARE, 16), 5)
        decade = 10.0 ** math.floor(math.log10(most))
        length = max(n * decade for n in (1, 2, 5) if n * decade <= most)
        text = f"{length / 1000:g} mm" if length >= 1000 else f"{length:g} µm"
        return round(length / per_dot), text if height else f"{text}; height unknown"


def deepest_zoom(map_: Map) -> int:
    return max(int(math.log2(max(map_.shape) / FEWEST_PIXELS)), 0)


def map_window(map_: Map, room: tuple[int, int], zoom: int, middle: Pixel) -> MapWindow:
    """Each zoom doubles the size. A map whose pixel has no known shape fills the room."""
    (rows, columns), (width, height) = map_.shape, map_.pixel_um
    down, across = rows / room[0], columns / room[1]
    if width and height:
        um_per_dot = max(down * height, across * width)
        down, across = um_per_dot / height, um_per_dot / width
    return MapWindow(
        _axis(rows, room[0], down / 2**zoom, middle[0]),
        _axis(columns, room[1], across / 2**zoom, middle[1]),
    )


def _axis(pixels: int, room: int, step: float, middle: int) -> Axis:
    dots = min(max(math.ceil(pixels / step - 1e-6), 1), room)
    first = max(min(middle + 0.5 - dots * step / 2, pixels - dots * step), 0.0)
    return Axis(pixels, dots, step, first)
