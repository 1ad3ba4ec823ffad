"""What a map shows: one analyte, a ratio of two, or three as red, green and blue."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.maps.map import PRESENT_SDS, Map
from engine.maps.resemblance import looks_like_lines
from engine.project.decisions import has_rasters
from engine.results.results import Results
from engine.rounding import handy_unit, significant
from engine.views.map_colours import colour_limits, colour_shares, palette_colours
from engine.views.map_window import MapWindow, Pixel
from engine.views.shapes import headed


@dataclass(frozen=True, eq=False)
class Layer:
    label: str
    unit: str
    values: Floats
    log: bool
    limits: tuple[float, float]

    @property
    def legend(self) -> tuple[str, str, str]:
        """The ends of the colour bar, in the multiple of the unit that suits them."""
        scale, unit = handy_unit(self.limits[1], self.unit)
        return significant(self.limits[0] * scale), significant(self.limits[1] * scale), unit

    def levels(self, window: MapWindow, count: int) -> list[list[int]]:
        """Each dot's step on a colour bar of so many; -1 where it is empty."""
        shares = colour_shares(window.means(self.values), self.limits, self.log)
        steps = np.where(np.isnan(shares), -1, np.minimum(shares * count, count - 1))
        levels: list[list[int]] = steps.astype(int).tolist()
        return levels


@dataclass(frozen=True)
class Picture:
    layers: tuple[Layer, ...]
    window: MapWindow
    scale_bar: tuple[int, str]
    cursor: tuple[int, int]  # the row and column of a cell
    outline: Collection[tuple[int, int]]


def map_layers(map_: Map, analytes: Sequence[str], log: bool) -> tuple[Layer, ...]:
    """Two analytes give their ratio; one or three, a layer each."""
    if len(analytes) == 2:
        values = _ratio(map_, *analytes)
        unit = f"{map_.unit} per {map_.unit}" if "/" not in map_.unit else "ratio"
        return (Layer("/".join(analytes), unit, values, log, colour_limits(values, log)),)
    return tuple(
        Layer(label_on(map_, a), map_.unit, map_.matrix(a), log, colour_limits(map_.matrix(a), log))
        for a in analytes
    )


def label_on(map_: Map, analyte: str) -> str:
    return headed(analyte, map_.unit, map_.denominator) if map_.denominator else analyte


def _ratio(map_: Map, above: str, below: str) -> Floats:
    """Empty where the divisor is lost in the blank's noise, as it would give a huge number."""
    divisor = map_.matrix(below)
    present = map_.signal.above_noise(map_.analytes.index(below), PRESENT_SDS) & (divisor > 0)
    return np.asarray(map_.matrix(above) / np.where(present, divisor, np.nan))


def palette_steps(count: int) -> list[str]:
    """
    >>> palette_steps(2)
    ['#440154', '#fde725']
    """
    colours = (palette_colours(np.linspace(0, 1, count)) * 255).round().astype(int).tolist()
    return [f"#{bytes(colour).hex()}" for colour in colours]


def _value_text(layer: Layer, pixel: Pixel) -> str:
    value, (scale, unit) = float(layer.values[pixel]), handy_unit(layer.limits[1], layer.unit)
    return "empty" if math.isnan(value) else f"{significant(value * scale)} {unit}"


def pixel_text(map_: Map, layers: Sequence[Layer], pixel: Pixel) -> str:
    text = "  ".join(f"{layer.label} {_value_text(layer, pixel)}" for layer in layers)
    text += f" at x{pixel[1] + 1} y{pixel[0] + 1}"
    width, height = map_.pixel_um
    if map_.origin_um and width and height:
        x, y = (
            map_.origin_um[0] + (pixel[1] + 0.5) * width,
            map_.origin_um[1] + (pixel[0] + 0.5) * height,
        )
        text += f" (stage {x:.0f}, {y:.0f} µm)"
    return text


def maps_in_sight(results: Results) -> bool:
    return has_rasters(results.project) or results.memo("", looks_like_lines, results.session)
