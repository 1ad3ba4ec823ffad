"""Where an ablation's zones lie, and their results."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from engine.ablations.ablation import Ablation
from engine.arrays import Floats, Span
from engine.project.decisions import Zone
from engine.project.zones import Edge, edge_of, in_force
from engine.results.breaks import break_times
from engine.results.concentrations import Result
from engine.results.results import Results
from engine.results.spans import result_in
from engine.results.speeds import speed_of


@dataclass(frozen=True)
class Course:
    """A signal as a path: from its first sweep to its last, or the other way if it is reversed."""

    first: float  # on the file's time axis
    last: float
    step: float
    speed: float | None  # µm/s
    reversed: bool = False

    @property
    def length(self) -> float:
        return self.last - self.first

    def time_at(self, along: float) -> float:
        """The time in the file of a place that lies so many seconds along the path."""
        return self.last - along if self.reversed else self.first + along

    def along(self, time: float) -> float:
        return self.last - time if self.reversed else time - self.first

    def seconds_per(self, unit: str) -> float | None:
        per_um = 1 / self.speed if self.speed else None
        return {"s": 1.0, "%": self.length / 100, "um": per_um}[unit]

    def place(self, edge: Edge | None, if_open: float) -> float | None:
        """In seconds along the path; nowhere, for micrometres without a speed."""
        if edge is None:
            return if_open
        scale = self.seconds_per(edge.unit) if edge.amount else 0.0
        if scale is None:
            return None
        return self.length - edge.amount * scale if edge.from_end else edge.amount * scale


@dataclass(frozen=True)
class Placed:
    """A zone on one transect. One that has no place there has no spans, and its flag says why."""

    name: str
    span: Span | None = None  # on the file's time axis
    seconds: Span | None = None  # along the path, from its start
    um: Span | None = None
    flag: str = ""  # zone-cut or no-speed
    from_breaks: bool = False


def has_zones(results: Results) -> bool:
    """Whether this session has any use for zones."""
    project = results.project
    if project.zones or project.sample_zones or results.options.breaks:
        return True
    chosen = (c for choices in project.analyses.values() for c in choices.ablations.values())
    return any(choice.zones or choice.breaks is not None for choice in chosen)


def course_of(results: Results, ablation: Ablation) -> Course | None:
    time = ablation.trace.time[ablation.trace.rows(ablation.windows.signal)]
    if not len(time):
        return None
    speed, backwards = speed_of(results, ablation), bool(ablation.choice.reversed)
    return Course(float(time[0]), float(time[-1]), ablation.trace.step, speed, backwards)


def zones_of(results: Results, ablation: Ablation) -> list[Placed]:
    """The named zones and the stretches between breaks, in order along the path."""
    if ablation.role != "unknown":
        return []
    named = in_force(results.project.zones, ablation.choice.zones)
    if not (course := course_of(results, ablation)):
        return [Placed(zone.name) for zone in named]
    zones = [placed(zone, course) for zone in named]
    if (breaks := break_times(results, ablation)) is not None:
        time = ablation.trace.time[ablation.trace.rows(ablation.windows.signal)]
        zones += between_breaks(breaks, time, course, {zone.name for zone in named})
    return in_order(zones)


def zone_results(results: Results, ablation: Ablation) -> list[tuple[Placed, Result]]:
    return [(zone, result_in(results, ablation, zone.span)) for zone in zones_of(results, ablation)]


def in_order(zones: Iterable[Placed]) -> list[Placed]:
    return sorted(zones, key=lambda zone: (zone.seconds is None, zone.seconds))


def placed(zone: Zone, course: Course) -> Placed:
    """A zone that reaches past an end of the path is cut to it, and flagged if it loses a sweep.

    >>> placed(Zone("edge", "-100um"), Course(first=20.0, last=80.0, step=0.5, speed=5)).span
    (60.0, 80.0)
    """
    start, end = (
        course.place(edge_of(zone.start), 0),
        course.place(edge_of(zone.end), course.length),
    )
    if start is None or end is None:
        return Placed(zone.name, flag="no-speed")
    is_cut = start <= -course.step or end >= course.length + course.step
    start, end = max(start, 0.0), min(end, course.length)
    if start > end:
        return Placed(zone.name, flag="zone-cut")
    one, other = sorted((course.time_at(start), course.time_at(end)))
    um = _in_um((start, end), course)
    return Placed(zone.name, (one, other), (start, end), um, "zone-cut" if is_cut else "")


def between_breaks(
    breaks: Iterable[float], time: Floats, course: Course, taken: set[str]
) -> list[Placed]:
    """Each sweep is in one stretch; one that is at a break, in the later."""
    inner = {int(time.searchsorted(when)): when for when in breaks if time[0] < when <= time[-1]}
    edges = [(0, course.first), *sorted(inner.items()), (len(time), course.last)]
    stretches = list(pairwise(edges))[:: -1 if course.reversed else 1]
    zones = []
    for number, ((first, begins), (stop, ends)) in enumerate(stretches, 1):
        name = f"zone {number}"
        while name in taken:
            name += " (breaks)"
        start, end = sorted((course.along(begins), course.along(ends)))
        span, um = (float(time[first]), float(time[stop - 1])), _in_um((start, end), course)
        zones.append(Placed(name, span, (start, end), um, from_breaks=True))
    return zones


def _in_um(seconds: Span, course: Course) -> Span | None:
    return (seconds[0] * course.speed, seconds[1] * course.speed) if course.speed else None
