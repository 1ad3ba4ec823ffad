"""The logged rasters of a session, each with the files that recorded it."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.ablations.survey import Survey
from engine.project.rasters import Raster
from engine.results.results import Results


class Part(NamedTuple):
    """The lines of a raster that lie in one file, on that file's time axis."""

    raster: Raster
    survey: Survey
    clock: float  # seconds from the start of the raster's first file to the start of this one


def logged_rasters(results: Results) -> dict[str, tuple[Part, ...]]:
    """By name. Where two files each have a raster of one name, the file's name tells them apart."""
    logs = {run.trace: run.file for run in results.project.long_runs}
    rasters: dict[str, tuple[Part, ...]] = {}
    begun: dict[tuple[str, str], str] = {}  # the names of divided rasters, by log and logged name
    clock = results.session.clock
    for survey in results.layout.surveys.values():
        for raster in survey.naming.rasters:
            name, key = raster.name, (logs[survey.trace.name], raster.name)
            if raster.part_of and key in begun:
                later = clock(survey.trace) - clock(rasters[begun[key]][0].survey.trace)
                rasters[begun[key]] += (Part(raster, survey, later),)
                continue
            if name in rasters or name in results.project.line_files:
                name = f"{name} ({survey.trace.name})"
            rasters[name] = (Part(raster, survey, 0.0),)
            if raster.part_of:
                begun[key] = name
    return rasters


def remarks_on_parts(parts: Sequence[Part]) -> tuple[str, ...]:
    logged, placed = parts[0].raster.part_of, sum(len(part.raster.lines) for part in parts)
    if placed >= logged:
        return ()
    return (f"Incomplete: {logged - placed} of the log's {logged} lines were found in no file",)
