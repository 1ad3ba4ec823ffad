"""Which firings and files are the lines of a map, and how the user wants them laid out."""

from msgspec import Struct


class Line(Struct, frozen=True, array_like=True):
    """One line of a raster, in seconds on the laser's clock and µm on the stage."""

    start: float
    end: float
    across: float  # its Y; or its X, if it is vertical
    begins_at: float
    ends_at: float


class Raster(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Adjacent parallel lines of a log."""

    name: str
    spot: float  # µm along the lines; 0 if the log does not say
    lines: tuple[Line, ...]
    vertical: bool = False


class MapSettings(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Each entry is a value for every raster, or is like NAME=VALUE for one."""

    line_speed: tuple[str, ...] = ()  # µm/s, of lines that have no log
    line_spacing: tuple[str, ...] = ()  # µm
    alternate: tuple[str, ...] = ()  # yes, if every second line runs backwards
    delay: tuple[str, ...] = ()  # seconds; auto estimates it
    regions: tuple[str, ...] = ()  # like core=x10:40 y5:20 Sr88>100, or RASTER/core=…
    profile_lines: tuple[str, ...] = ()  # like across=x1:40 y5:20
