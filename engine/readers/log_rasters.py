"""Find the rasters of a laser log, from where the stage was when the laser went on and off."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from engine.project.decisions import Cut
from engine.project.rasters import Line, Raster
from engine.readers.stage import Stage
from engine.references.materials import known_materials

JITTER = 1.5  # µm; stages stray by about one
MOST_SLANT = 0.01  # across per along; a line that slants more follows neither axis
ADJACENT = 2.0  # spots; separately named lines that lie further apart are replicate transects
ADJACENT_IN_PATTERN = 10.0  # spots; the lines of one sequence were drawn as an area
FEWEST_IN_PATTERN = 3
FEWEST_NAMED_APART = 5  # up to four lines side by side are usual as replicates
USUAL_SPOT = 50.0  # µm; judges adjacency where the log gives no size
CLEANING_SHARE = 0.5  # of the time that the next shot takes along the same track
_NO_SAMPLE = re.compile(r"clean|pre.?abl|nist|srm|(?<![a-z])(std|standard)", re.IGNORECASE)
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")


@dataclass(frozen=True)
class Scan:
    """A shot during which the stage moved along one axis."""

    name: str
    sequence: int
    line: Line
    vertical: bool
    spot: float  # along the line
    width: float  # across it

    @property
    def ends(self) -> list[float]:
        return sorted((self.line.begins_at, self.line.ends_at))


def scan_of(stage: Stage, sequence: int, shot: Cut, on: int, off: int) -> Scan | None:
    """`on` and `off` are the rows at which the laser's state changed."""
    first, last = stage.place(on), stage.place(off)
    if not (first and last) or shot.end <= shot.start:
        return None
    (x0, y0), (x1, y1) = first, last
    sizes = [float(n.replace(",", ".")) for n in _NUMBER.findall(stage.text(on, "spot_size"))]
    spot, width = (sizes * 2)[:2] if sizes else (0.0, 0.0)
    vertical = abs(y1 - y0) > abs(x1 - x0)
    if vertical:
        x0, x1, y0, y1, spot, width = y0, y1, x0, x1, width, spot
    if abs(x1 - x0) <= JITTER or abs(y1 - y0) > JITTER + MOST_SLANT * abs(x1 - x0):
        return None
    line = Line(round(shot.start, 3), round(shot.end, 3), round((y0 + y1) / 2, 3), x0, x1)
    return Scan(shot.name, sequence, line, vertical, spot, width)


def rasters_in(scans: Sequence[Scan]) -> tuple[Raster, ...]:
    """Standards may be measured between a raster's lines, so any earlier group can go on."""
    groups: list[list[Scan]] = []
    for scan, following in zip(scans, [*scans[1:], None], strict=False):
        if following and _cleans_for(scan, following):
            continue
        if group := next((g for g in reversed(groups) if _continues(g, scan)), None):
            group.append(scan)
        else:
            groups.append([scan])
    rasters: dict[str, Raster] = {}
    for group in filter(_is_raster, groups):
        name = stem = shared_name([scan.name for scan in group])
        while name in rasters:
            name = f"{stem} ({len(rasters) + 1})" if name == stem else name + "+"
        first = group[0]
        rasters[name] = Raster(name, first.spot, tuple(s.line for s in group), first.vertical)
    return tuple(rasters.values())


def shared_name(names: Sequence[str]) -> str:
    """
    >>> shared_name(["shell line 10", "shell line 11"]), shared_name(["Area 1", "Area 1"])
    ('shell line', 'Area 1')
    """
    if len(set(names)) == 1:
        return names[0]
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    return "".join(letters[0] for letters in shared).rstrip("0123456789").rstrip(" _-.#(") or "map"


def _cleans_for(scan: Scan, following: Scan) -> bool:
    one, other = scan.line, following.line
    same_track = (
        abs(one.across - other.across) <= JITTER and math.dist(scan.ends, following.ends) <= JITTER
    )
    return same_track and one.end - one.start < CLEANING_SHARE * (other.end - other.start)


def _continues(group: Sequence[Scan], scan: Scan) -> bool:
    last = group[-1]
    if (last.vertical, last.spot, last.width) != (scan.vertical, scan.spot, scan.width):
        return False
    step, width = abs(scan.line.across - last.line.across), scan.width or USUAL_SPOT
    if scan.sequence == last.sequence:
        return step <= ADJACENT_IN_PATTERN * width
    overlaps = scan.ends[0] <= last.ends[1] + width and last.ends[0] <= scan.ends[1] + width
    follows_pattern = len(group) >= FEWEST_IN_PATTERN and group[0].sequence == last.sequence
    return overlaps and step <= ADJACENT * width + JITTER and not follows_pattern


def _is_raster(group: Sequence[Scan]) -> bool:
    in_pattern = group[0].sequence == group[-1].sequence
    tracks = {round(scan.line.across / JITTER) for scan in group}
    if len(tracks) < (FEWEST_IN_PATTERN if in_pattern else FEWEST_NAMED_APART):
        return False
    # A pattern on a reference material is there to calibrate.
    name = group[0].name
    return not _NO_SAMPLE.search(name) and not any(
        _plain(name).startswith(_plain(material)) for material in known_materials(())
    )


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
