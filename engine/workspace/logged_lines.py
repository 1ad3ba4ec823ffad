"""A raster that was recorded as a file per line, and a laser log that says where each line lay."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from engine.ablations.naming import firings_of
from engine.maps.line_files import line_files_in
from engine.project.decisions import Project
from engine.readers.laser_log import Log
from engine.results.results import Results
from engine.session import Analysis, Session

# Seconds by which the wait from a file's start to its firing may vary. Dates are whole seconds,
# and two clocks drift apart in a map of hours.
MOST_UNEVEN_WAIT = 5.0
LEAST_PRESENT = 0.8  # of the firings; with fewer files, a file is not a line


def with_logged_lines(results: Results, log: Log) -> Project | None:
    """None unless there is a file for each firing, or a numbered file for each line."""
    if not log.rasters:
        return None
    every = results.session.analyses
    numbered = {name for names in line_files_in(results).values() for name in names}
    line_starts = sorted(line.start for raster in log.rasters for line in raster.lines)
    pairings = (
        (every, firings_of(log.ablations, log.rasters)[:, 0].tolist()),
        ([analysis for analysis in every if analysis.name in numbered], line_starts),
    )
    for files, starts in pairings:
        if names := _names_by_start(results.session, files, starts):
            line_files = {
                raster.name: tuple(
                    names.get(line.start, f"line {number}")
                    for number, line in enumerate(raster.lines, 1)
                )
                for raster in log.rasters
            }
            return replace(results.project, line_files=line_files, logged_lines=log.rasters)
    return None


def _names_by_start(
    session: Session, files: Sequence[Analysis], starts: Sequence[float]
) -> dict[float, str]:
    """The file of each firing. Dates show which are missing, unless it is the first or the last."""
    if len(files) < max(LEAST_PRESENT * len(starts), 2) or len(files) > len(starts):
        return {}
    if not session.dated:
        is_whole = len(files) == len(starts)
        return dict(zip(starts, (file.name for file in files), strict=True)) if is_whole else {}
    fired = np.array(starts) - starts[0]
    began = np.array([session.clock(file) - session.clock(files[0]) for file in files])
    places = np.arange(len(files))
    if len(files) < len(starts):
        places = np.searchsorted((fired[1:] + fired[:-1]) / 2, began)
    is_in_turn = (np.diff(places) > 0).all() and places[-1] == len(starts) - 1
    if not is_in_turn or np.ptp(fired[places] - began) > MOST_UNEVEN_WAIT:
        return {}
    return {starts[place]: file.name for place, file in zip(places.tolist(), files, strict=True)}
