"""Add, move, rename and remove zones, for all transects or for one; and reverse a transect."""

import math
from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from engine.ablations.ablation import Ablation
from engine.errors import AblatioError, SettingError
from engine.project.choices import own_choice, with_choices
from engine.project.decisions import EVERY, Project, Zone
from engine.project.zones import Edge, edge_of, in_force, needs_speed, zone_of, zone_text
from engine.results import transects
from engine.results.speeds import HOW_TO_GIVE
from engine.results.traverse import Traverse
from engine.results.zone_averages import averaged_transect
from engine.workspace.edits.windows import SHORTEST_STRIDE, STRIDES
from engine.workspace.workspace import Workspace

SLACK = 0.01  # of a sweep, as for windows: an edge so near a sweep takes it in
FINENESS = 10  # a moved edge is written to a tenth of a sweep, or finer


def definition_text(traverse: Traverse, name: str) -> str:
    return zone_text(_definition(traverse, name))


def _definition(traverse: Traverse, name: str) -> Zone:
    if not (zone := traverse.definition(name)):
        raise AblatioError(f"{name} lies between breaks", "Change the breaks instead.")
    return zone


def add_zone(work: Workspace, traverse: Traverse, text: str, for_all: bool) -> str:
    """From text like `core=0:200um`. Returns the name."""
    zone = _typed(traverse, text)
    _refuse_taken(work, traverse, zone.name, for_all)
    own_zones = [other for other in traverse.own if other.name.casefold() != zone.name.casefold()]
    if for_all:
        project = replace(
            _with_own(work.project, traverse, own_zones), zones=(*work.project.zones, zone)
        )
    else:
        project = _with_own(work.project, traverse, [*own_zones, zone])
    work.apply(project, f"add the zone {zone.name}")
    return zone.name


def retype_zone(work: Workspace, traverse: Traverse, name: str, text: str, for_all: bool) -> str:
    """A new name holds wherever the zone does; new limits hold as a moved edge would."""
    old, zone = _definition(traverse, name), _typed(traverse, text)
    project = work.project
    if (zone.start, zone.end) != (old.start, old.end):
        project = _with_zone(project, traverse, replace(zone, name=name), for_all)
    if zone.name.casefold() != name.casefold():
        _refuse_taken(work, traverse, zone.name, for_all=True)
        if any(z.name.casefold() == zone.name.casefold() for z in _all_own(project)):
            raise SettingError(f"another transect has a zone named {zone.name}", "Choose another.")
    work.apply(_everywhere(project, name, zone.name), f"change the zone {name}")
    return zone.name


def rename_zone(work: Workspace, traverse: Traverse, name: str, new_name: str) -> str:
    text = zone_text(replace(_definition(traverse, name), name=new_name))
    return retype_zone(work, traverse, name, text, for_all=True)


def remove_zone(work: Workspace, traverse: Traverse, name: str, for_all: bool) -> None:
    _definition(traverse, name)
    own_zones = [zone for zone in traverse.own if zone.name.casefold() != name.casefold()]
    if any(zone.name == name for zone in traverse.inherited):
        own_zones.append(Zone(name, off=True))
    project = work.project
    project = (
        _everywhere(project, name, None) if for_all else _with_own(project, traverse, own_zones)
    )
    work.apply(project, f"remove the zone {name}")


def drop_own_zones(work: Workspace, traverse: Traverse) -> None:
    work.apply(_with_own(work.project, traverse, ()), "go back to the zones of all")


def move_zone_edge(
    work: Workspace, traverse: Traverse, edge: str, steps: int, stride: bool, for_all: bool
) -> None:
    """`edge` is like `core start`. It keeps its unit and its anchor, and stops at its partner."""
    (name, _, end), along, course = edge.rpartition(" "), traverse.along, traverse.course
    zone = _definition(traverse, name)
    seconds = next(z.seconds for z in traverse.zones if z.name == name)
    if not seconds:
        raise AblatioError(f"the zone {name} has no place on this transect", "Type its limits.")
    if stride:
        steps *= max(SHORTEST_STRIDE, len(along) // STRIDES)
    slack = SLACK * course.step
    first = min(int(along.searchsorted(seconds[0] - slack)), len(along) - 1)
    last = max(int(along.searchsorted(seconds[1] + slack)) - 1, first)
    was, low, high = (first, 0, last) if end == "start" else (last, first, len(along) - 1)
    if (row := min(max(was + steps, low), high)) == was:
        return
    old = edge_of(getattr(zone, end))
    other = edge_of(zone.start) or edge_of(zone.end)
    if old:
        unit, from_end = old.unit, old.from_end
    else:
        unit, from_end = (other.unit if other else "s"), end == "end"
    if not (scale := course.seconds_per(unit)):
        raise AblatioError("micrometres need the laser's speed", HOW_TO_GIVE)
    amount = (course.length - along[row] if from_end else along[row]) / scale
    # Round away from the zone's middle, so that the sweep at the edge stays in it.
    grain = 10.0 ** math.floor(math.log10(course.step / scale / FINENESS))
    outward = math.ceil if (end == "end") != from_end else math.floor
    amount = outward(round(amount / grain, 3)) * grain
    moved = replace(
        zone, **{end: str(Edge(min(amount, 100) if unit == "%" else amount, unit, from_end))}
    )
    burst = traverse.ablation.key, bool(traverse.average), edge, for_all
    work.apply(_with_zone(work.project, traverse, moved, for_all), f"move the zone {name}", burst)


def reverse(work: Workspace, ablations: Sequence[Ablation]) -> None:
    """Turn each round. Shifts set by hand are mirrored if a whole sample turns, or else dropped."""
    shifts: dict[Ablation, int] = {}
    for sample in {a.sample for a in ablations if a.choice.shift is not None}:
        transect = averaged_transect(work.results, sample)
        if transect and all(replicate in ablations for replicate in transect.used):
            profiles, rows = transect.replicates, len(transect.mean.time)
            starts = transects.first_rows(profiles, transects.mean_step(profiles))
            for replicate, shift, start, profile in zip(
                transect.used, transect.shifts, starts, profiles, strict=True
            ):
                shifts[replicate] = shift + rows - len(profile.time) - 2 * start
    changed = {
        a.key: replace(
            own_choice(work.project, a.key), reversed=not a.choice.reversed, shift=shifts.get(a)
        )
        for a in ablations
    }
    work.choose(changed, "reverse")


def _typed(traverse: Traverse, text: str) -> Zone:
    if (zone := zone_of(text)).off:
        raise SettingError(f"the zone {zone.name} has no limits", "Write it like core=0:30s.")
    if needs_speed(zone) and not traverse.course.speed:
        raise SettingError("micrometres need the laser's speed", "Give that first, or use s or %.")
    return zone


def _refuse_taken(work: Workspace, traverse: Traverse, name: str, for_all: bool) -> None:
    taken = *in_force(traverse.inherited, traverse.own), *(work.project.zones if for_all else ())
    if any(zone.name.casefold() == name.casefold() for zone in taken):
        raise SettingError(f"there is a zone named {name} already", "Choose another name.")


def _with_zone(project: Project, traverse: Traverse, zone: Zone, for_all: bool) -> Project:
    """A zone that this transect has in a form of its own stays its own."""
    if for_all and traverse.is_shared(zone.name, project):
        return replace(project, zones=in_force(project.zones, (zone,)))
    others = [other for other in traverse.own if other.name.casefold() != zone.name.casefold()]
    return _with_own(project, traverse, [*others, zone])


def _with_own(project: Project, traverse: Traverse, zones: Iterable[Zone]) -> Project:
    own_zones, key, sample = tuple(zones), traverse.ablation.key, traverse.ablation.sample
    if own_zones == traverse.own:
        return project
    if traverse.average:
        by_sample = project.sample_zones | {sample: own_zones}
        return replace(project, sample_zones={name: z for name, z in by_sample.items() if z})
    choice = replace(own_choice(project, key), zones=own_zones or None)
    if not own_zones and own_choice(project, (key[0], EVERY)).zones:
        choice = replace(choice, zones=())  # or those of its whole analysis would come back
    return with_choices(project, {key: choice})


def _all_own(project: Project) -> list[Zone]:
    chosen = (
        c.zones or () for choices in project.analyses.values() for c in choices.ablations.values()
    )
    return [zone for zones in (*chosen, *project.sample_zones.values()) for zone in zones]


def _everywhere(project: Project, name: str, new_name: str | None) -> Project:
    """Rename a zone wherever it is; with no new name, remove it."""

    def changed(zones: tuple[Zone, ...]) -> tuple[Zone, ...]:
        if new_name is None:
            return tuple(zone for zone in zones if zone.name.casefold() != name.casefold())
        return tuple(
            replace(z, name=new_name) if z.name.casefold() == name.casefold() else z for z in zones
        )

    choices = {
        (analysis, number): replace(choice, zones=changed(choice.zones) or None)
        for analysis, of_analysis in project.analyses.items()
        for number, choice in of_analysis.ablations.items()
        if choice.zones and changed(choice.zones) != choice.zones
    }
    by_sample = {sample: changed(z) for sample, z in project.sample_zones.items() if changed(z)}
    return replace(
        with_choices(project, choices), zones=changed(project.zones), sample_zones=by_sample
    )
