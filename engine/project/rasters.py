"""Which firings and files are the lines of a map, and how the user wants them laid out."""

from typing import Annotated

from msgspec import Meta, Struct

OF_ANALYTE = " of "  # in "38 wt% of Ca43", a content that is not the internal standard's


class Line(Struct, frozen=True, array_like=True):
    """One line of a raster, in seconds on the laser's clock and µm on the stage."""

    start: float
    end: float
    across: float  # its Y; or its X, if it is vertical
    begins_at: float
    ends_at: float

    @property
    def middle(self) -> tuple[float, float]:
        """As a span of no length. Shots may follow without a pause, so only this tells its shot."""
        time = (self.start + self.end) / 2
        return time, time


class Raster(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Adjacent parallel lines of a log."""

    name: str
    spot: float  # µm along the lines; 0 if the log does not say
    lines: tuple[Line, ...]
    vertical: bool = False
    part_of: int = 0  # how many lines the log has, if only these of them lie in this file


def _says(text: str) -> Meta:
    return Meta(description=f"{text} NAME=VALUE sets it for one raster.")


class MapSettings(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Each entry is a value for every raster, or is like NAME=VALUE for one."""

    line_speed: Annotated[tuple[str, ...], _says("In µm/s, of lines that have no log.")] = ()
    line_spacing: Annotated[tuple[str, ...], _says("From one line to the next, in µm.")] = ()
    alternate: Annotated[tuple[str, ...], _says("yes, if every second file runs backwards.")] = ()
    delay: Annotated[
        tuple[str, ...], _says("Seconds from the laser to a raster's signal. Empty: estimated.")
    ] = ()
    raster_is_value: Annotated[
        tuple[str, ...], _says("As is_value, for rasters: like 380000, 38 wt% or 38 wt% of Ca43.")
    ] = ()
    regions: tuple[str, ...] = ()  # like core=x10:40 y5:20 Sr88>100, or RASTER/core=…
    profile_lines: tuple[str, ...] = ()  # like across=x1:40 y5:20
