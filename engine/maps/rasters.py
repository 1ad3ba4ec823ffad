"""The maps of a session."""

from engine.maps.conversion import conversion_of
from engine.maps.laying import Teller, by_files, by_positions
from engine.maps.line_files import remarks_on
from engine.maps.map import Map
from engine.maps.parts import logged_rasters, remarks_on_parts
from engine.maps.settings import given_for, options_for
from engine.maps.signal import signal_of
from engine.project.decisions import has_rasters
from engine.readers.folder import Progress
from engine.results.results import Results
from engine.session import Analysis
from engine.signals import interference


def maps_of(results: Results, progress: Progress | None = None) -> tuple[Map, ...]:
    """They are kept with the results, and their grids outlive a change to the calibration."""
    if not has_rasters(results.project):
        return ()
    maps = results.memo("", _shelf, results)
    if not maps:
        maps += _made(results, progress)
    return tuple(maps)


def _shelf(results: Results) -> list[Map]:
    """An empty list for each `Results`. Filling it here would make `progress` a cause of work."""
    return []


def _made(results: Results, progress: Progress | None) -> list[Map]:
    project, options, memo = results.project, results.options, results.memo
    logged, in_files = logged_rasters(results), _in_files(results)
    names = [*logged, *in_files]
    corrections = interference.parsed(options.interferences, results.analytes)
    by_median, despike = options.blank == "median", "blank" in options.despike
    maps: list[Map] = []

    def tell(share: float) -> None:
        if progress:
            progress(int(100 * (len(maps) + share) / len(names)), 100)

    for name in names:
        given, files = given_for(project, name, names), project.line_files.get(name, ())
        lines = next((raster for raster in project.logged_lines if raster.name == name), None)
        if name in logged:
            laid = memo(name, by_positions, logged[name], given, Teller(tell))
            remarks = remarks_on_parts(logged[name])
        else:
            laid = memo(name, by_files, name, in_files[name], lines, given, Teller(tell))
            remarks = remarks_on(files, results.layout.surveys, is_logged=bool(lines))
        maps.append(
            Map(
                name=name,
                analytes=results.analytes,
                pixel_um=laid.pixel_um,
                origin_um=laid.origin_um,
                delay=laid.delay,
                delay_estimated=name in logged and given.delay is None,
                in_files=name in in_files,
                signal=memo(name, signal_of, laid, corrections, by_median, despike),
                conversion=conversion_of(results, laid.grid, options_for(project, name, names)),
                remarks=remarks,
            )
        )
    return maps


def _in_files(results: Results) -> dict[str, dict[int, Analysis]]:
    """The traces of each raster by their row. A file that was not read leaves its row out."""
    surveys, rasters = results.layout.surveys, {}
    for name, lines in results.project.line_files.items():
        traces = {row: surveys[line].trace for row, line in enumerate(lines) if line in surveys}
        if traces:
            rasters[name] = traces
    return rasters
