"""Changes to one map: its layout, its regions and its profile lines."""

from engine.errors import SettingError
from engine.maps.map import Map
from engine.maps.marks import Mark, definition_in, parsed
from engine.references.analytes import find_analyte
from engine.workspace.workspace import Workspace


def layout_text(work: Workspace, map_: Map, setting: str) -> str:
    """What was given for this map: its delay, line_speed, line_spacing or alternate."""
    entries = (entry.rpartition("=") for entry in getattr(work.project.maps, setting))
    given = {raster.strip(): value.strip() for raster, _, value in entries}
    return str(given.get(map_.name, given.get("", "")))


def set_layout(work: Workspace, map_: Map, setting: str, value: str) -> None:
    entries = getattr(work.project.maps, setting)
    others = [entry for entry in entries if entry.rpartition("=")[0].strip() != map_.name]
    work.set(**{setting: [*others, f"{map_.name}={value or 'auto'}"]})


def step_delay(work: Workspace, map_: Map, sweeps: int) -> None:
    delay = map_.delay + sweeps * map_.signal.grid.tracks[0].trace.step
    set_layout(work, map_, "delay", f"{delay:z.4f}")


def check_region(map_: Map, definition: str) -> None:
    for threshold in parsed(f"region={definition.strip()}").thresholds:
        find_analyte(threshold.analyte, map_.analytes)


def put_mark(
    work: Workspace, map_: Map, name: str, definition: str, is_line: bool, old: Mark | None = None
) -> None:
    """Add a region or a line, or change one. Thresholds keep the unit that they were typed in."""
    if not name or {"/", "="} & set(name):
        raise SettingError("it needs a name without / or =", "Type one, such as core.")
    if not is_line:
        definition = definition_in(parsed(f"{name}={definition}"), map_.unit)
    raster = old.raster if old else map_.name
    entry = f"{raster}/{name}={definition}" if raster else f"{name}={definition}"
    setting = "profile_lines" if is_line else "regions"
    entries = list(getattr(work.project.maps, setting))
    if old:
        entries[entries.index(old.entry)] = entry
    else:
        entries.append(entry)
    work.set(**{setting: entries})


def remove_mark(work: Workspace, mark: Mark, is_line: bool) -> None:
    setting = "profile_lines" if is_line else "regions"
    work.set(**{setting: [e for e in getattr(work.project.maps, setting) if e != mark.entry]})
