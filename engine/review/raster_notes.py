"""Say that a session has rasters, without the cost of gridding them."""

from collections.abc import Iterator

from engine.errors import counted, listed
from engine.maps.parts import logged_rasters
from engine.maps.resemblance import looks_like_lines
from engine.project.decisions import has_rasters
from engine.results.results import Results


def raster_names(results: Results) -> list[str]:
    project = results.project
    if not has_rasters(project):
        return []
    return [*logged_rasters(results), *project.line_files]


def only_rasters(results: Results) -> bool:
    return not results.ablations and bool(raster_names(results))


def raster_notes(results: Results) -> Iterator[str]:
    if names := raster_names(results):
        yield f"{counted(len(names), 'raster')}, exported as maps and not as rows: {listed(names)}."
    elif results.memo("", looks_like_lines, results.session):
        yield "The files look like the lines of a raster. If they are, use: ablatio map"
