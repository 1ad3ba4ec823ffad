"""Edit breaks as the edges of zones, such as `zone 2 start`. Each edit names the edge to hold."""

from engine.errors import AblatioError
from engine.results.traverse import Traverse
from engine.results.zones import zones_of
from engine.workspace.edits.breaks import add_break, move_break, remove_break
from engine.workspace.edits.windows import SHORTEST_STRIDE, STRIDES
from engine.workspace.workspace import Workspace


def halve_zone(work: Workspace, traverse: Traverse, name: str) -> str:
    """Add a break in the middle of this zone, or of the transect."""
    _refuse_average(traverse)
    spans = [zone.span for zone in traverse.zones if zone.name == name and zone.span]
    first, last = spans[0] if spans else (traverse.course.first, traverse.course.last)
    return _edge_at(work, traverse, add_break(work, traverse.ablation, (first + last) / 2))


def move_break_edge(
    work: Workspace, traverse: Traverse, edge: str, steps: int, stride: bool
) -> str:
    if stride:
        steps *= max(SHORTEST_STRIDE, len(traverse.along) // STRIDES)
    if traverse.course.reversed:
        steps = -steps
    time = move_break(work, traverse.ablation, _time_of(traverse, edge), steps)
    return _edge_at(work, traverse, time)


def remove_break_edge(work: Workspace, traverse: Traverse, edge: str) -> None:
    remove_break(work, traverse.ablation, _time_of(traverse, edge))


def _time_of(traverse: Traverse, edge: str) -> float:
    _refuse_average(traverse)
    name, _, end = edge.rpartition(" ")
    start, stop = next(z.seconds for z in traverse.zones if z.name == name and z.seconds)
    return traverse.course.time_at(start if end == "start" else stop)


def _edge_at(work: Workspace, traverse: Traverse, time: float) -> str:
    zones = zones_of(work.results, work.results.ablation(traverse.ablation.key))
    along = traverse.course.along(time)
    away = {z.name: abs(z.seconds[0] - along) for z in zones if z.from_breaks and z.seconds}
    return f"{min(away, key=lambda name: away[name])} start"


def _refuse_average(traverse: Traverse) -> None:
    if traverse.average:
        raise AblatioError("breaks are set on the replicates", "Show a replicate first.")
