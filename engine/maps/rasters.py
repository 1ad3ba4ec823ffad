"""The maps of a session, and the files that are their lines."""

import re
from itertools import takewhile

from engine.ablations.survey import Survey
from engine.maps.conversion import conversion_of
from engine.maps.laying import Teller, by_files, by_positions
from engine.maps.map import Map
from engine.maps.settings import given_for, options_for
from engine.maps.signal import signal_of
from engine.project.decisions import Project
from engine.readers.folder import Progress
from engine.results.results import Results
from engine.signals import interference

FEWEST_FILES = 2
_LINE_NUMBER = re.compile(r"(.*?)[\W_]*(\d+)\D*")


def has_rasters(project: Project) -> bool:
    return bool(project.line_files) or any(run.rasters for run in project.long_runs)


def maps_of(results: Results, progress: Progress | None = None) -> tuple[Map, ...]:
    """They are kept with the results, and their grids outlive a change to the calibration."""
    if not has_rasters(results.project):
        return ()
    kept: list[Map] = results.memo("", _shelf, results)
    if not kept:
        kept += _made(results, progress)
    return tuple(kept)


def _shelf(results: Results) -> list[Map]:
    return []


def _made(results: Results, progress: Progress | None) -> list[Map]:
    project, options, memo = results.project, results.options, results.memo
    surveys: dict[str, Survey] = results.layout.surveys
    logged = {}
    for survey in surveys.values():
        for raster in survey.naming.rasters:
            taken = raster.name in logged or raster.name in project.line_files
            logged[f"{raster.name} ({survey.trace.name})" if taken else raster.name] = (
                raster,
                survey,
            )
    files = {
        name: traces
        for name, lines in project.line_files.items()
        if (traces := [surveys[line].trace for line in lines if line in surveys])
    }
    corrections = interference.parsed(options.interferences, results.analytes)
    blank_options = options.blank == "median", "blank" in options.despike
    names, maps = [*logged, *files], list[Map]()

    def tell(share: float) -> None:
        if progress:
            progress(int(100 * (len(maps) + share) / len(names)), 100)

    for name in names:
        given = given_for(project, name, names)
        if name in logged:
            laid = memo(name, by_positions, *logged[name], given, Teller(tell))
        else:
            laid = memo(name, by_files, name, files[name], given, Teller(tell))
        signal = memo(name, signal_of, laid, corrections, *blank_options)
        place = laid.pixel_um, laid.origin_um, laid.delay, name in logged and given.delay is None
        conversion = conversion_of(results, laid.grid, options_for(project, name, names))
        maps.append(Map(name, results.analytes, *place, signal, conversion))
    return maps


def line_files_in(results: Results) -> dict[str, tuple[str, ...]]:
    """If the files are lines: those of each raster, which differ only in their last number."""
    known = {a.trace.name for a in results.ablations if a.role != "unknown"}
    known |= {run.trace for run in results.project.long_runs}
    ending = _shared_ending([name for name in results.surveys if name not in known])
    numbered: dict[str, list[tuple[int, str]]] = {}
    for name, survey in results.surveys.items():
        parts = _LINE_NUMBER.fullmatch(name.removesuffix(ending))
        if parts and name not in known and not survey.is_blank_file:
            numbered.setdefault(parts[1] or "map", []).append((int(parts[2]), name))
    return {
        raster: tuple(name for _, name in sorted(lines))
        for raster, lines in numbered.items()
        if len(lines) >= FEWEST_FILES
    }


def _shared_ending(names: list[str]) -> str:
    """
    >>> _shared_ending(["line10_20um", "line20_20um"])
    '_20um'
    """
    backwards = zip(*(reversed(name) for name in names), strict=False)
    shared = [letters[0] for letters in takewhile(lambda same: len(set(same)) == 1, backwards)]
    return "".join(reversed(shared)).lstrip("0123456789")
