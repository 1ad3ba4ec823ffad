"""One raster's values, as a matrix per analyte."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Mask
from engine.maps.signal import Signal
from engine.references.analytes import find_analyte

PRESENT_SDS = 5  # over the blank's noise; with 3, one gas pixel in a thousand would be divided by
PRESENT_SHARE = 0.05  # of the sample's usual signal; resin and washout give less
USUAL_PERCENTILE = 90  # of the pixels above the noise; it lies on the sample


@dataclass(frozen=True, eq=False)
class Conversion:
    """value = net / the denominator's net · factor + offset; net counts are not divided."""

    unit: str
    denominator: str
    factor: Floats  # a row per line, which follows the drift
    offset: Floats
    method: str
    in_total: Floats | None = None  # under sum normalisation, what each analyte counts for
    total: float = 0.0  # what they are scaled to, in the unit


@dataclass(frozen=True, eq=False)
class Map:
    """Rows follow the stage's Y upward in value, or the files; columns follow X, or time."""

    name: str
    analytes: tuple[str, ...]
    pixel_um: tuple[float | None, float | None]  # width and height; None is unknown
    origin_um: tuple[float, float] | None  # X and Y of the first pixel's outer corner
    delay: float  # seconds after the aligned log, or after the files' common start
    delay_estimated: bool
    in_files: bool  # each line has a file of its own
    signal: Signal
    conversion: Conversion
    remarks: tuple[str, ...] = ()  # on lines that are missing
    _matrices: dict[int, Floats] = field(default_factory=dict, repr=False)

    @property
    def shape(self) -> tuple[int, int]:
        return self.signal.grid.shape

    @property
    def unit(self) -> str:
        return self.conversion.unit

    @property
    def denominator(self) -> str:
        return self.conversion.denominator

    def matrix(self, analyte: str) -> Floats:
        """Missing where nothing was measured, or the internal standard is. It is read-only."""
        column = self.analytes.index(find_analyte(analyte, self.analytes))
        if column not in self._matrices:
            values = self._converted(column)
            if self.conversion.in_total is not None:
                values = values * self._to_total
            values.flags.writeable = False
            self._matrices[column] = values
        return self._matrices[column]

    def _converted(self, column: int) -> Floats:
        factor = self.conversion.factor[:, column][self.signal.grid.line]
        ratio = self.signal.mean(column) / self._divisor
        return np.asarray(ratio * factor + self.conversion.offset[column])

    @cached_property
    def has_internal_standard(self) -> Mask:
        """The pixels that can be calibrated."""
        grid = self.signal.grid
        if not self.denominator:
            return grid.line >= 0
        column = self.analytes.index(self.denominator)
        net, above = self.signal.mean(column), self.signal.above_noise(column, PRESENT_SDS)
        if above.any():
            above &= net > PRESENT_SHARE * np.percentile(net[above], USUAL_PERCENTILE)
        return np.asarray(above)

    @cached_property
    def _divisor(self) -> Floats | float:
        if not self.denominator:
            return 1.0
        net = self.signal.mean(self.analytes.index(self.denominator))
        return np.where(self.has_internal_standard, net, np.nan)

    @cached_property
    def _to_total(self) -> Floats:
        assert self.conversion.in_total is not None
        summed = np.zeros(self.shape)
        for column, weight in enumerate(self.conversion.in_total):
            if weight:
                summed += weight * np.nan_to_num(self._converted(column))
        return self.conversion.total / np.where(summed > 0, summed, np.nan)

    def delay_text(self) -> str:
        if self.in_files:
            return f"{self.delay:+.3f} s after the start that the lines share"
        source = "estimated from the data" if self.delay_estimated else "as given"
        return f"{self.delay:+.3f} s after the aligned log, {source}"

    def description(self) -> list[str]:
        """What someone who has only the matrices needs to know."""
        width, height = (f"{size:.4g} µm" if size else "unknown" for size in self.pixel_um)
        scale = f"a pixel's width is {width} and its height {height}"
        if self.origin_um:
            x, y = self.origin_um
            layout = f"rows follow Y and columns X, rising from X {x:.1f}, Y {y:.1f} µm"
        else:
            layout = "a row is a file, in the order of their names; a column is a sweep"
        blank = "subtracted" if self.signal.has_blank else "none was found, so none is subtracted"
        return [
            f"Map: {self.name}, {self.shape[0]} rows × {self.shape[1]} columns",
            f"Layout: {layout}",
            f"Scale: {scale if any(self.pixel_um) else 'unknown'}",
            f"Delay: {self.delay_text()}",
            f"Unit: {self.unit}",
            f"Gas blank: {blank}",
            f"Method: a pixel is the mean of its sweeps; {self.conversion.method}",
            *self.remarks,
        ]
