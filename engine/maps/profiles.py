"""The values along a line that is drawn on a map."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats
from engine.maps.grid import Indices
from engine.maps.map import Map
from engine.maps.marks import Mark, lines_on, misfit, pixels_along
from engine.results.results import Results


@dataclass(frozen=True, eq=False)
class Profile:
    """The pixels that a line crosses. It has none if the line does not fit on the map."""

    on: Map
    mark: Mark

    @cached_property
    def pixels(self) -> tuple[Indices, Indices]:
        if misfit(self.on, self.mark):
            return np.zeros(0, np.int64), np.zeros(0, np.int64)
        return pixels_along(self.mark)

    @property
    def distance_unit(self) -> str:
        return "µm" if all(self.on.pixel_um) else "pixels"

    @property
    def distance(self) -> Floats:
        assert self.mark.rows and self.mark.columns
        width, height = self.on.pixel_um
        (top, bottom), (left, right) = self.mark.rows, self.mark.columns
        if not (width and height):
            width = height = 1.0
        length = math.hypot((right - left) * width, (bottom - top) * height)
        return np.linspace(0, length, len(self.pixels[0]))

    def values(self, analyte: str) -> Floats:
        return self.on.matrix(analyte)[self.pixels]


def profiles_of(results: Results, map_: Map) -> list[Profile]:
    return [Profile(map_, mark) for mark in lines_on(map_, results.project.maps)]
