"""A raster of a million sweeps and 30 analytes, against the time that parsing it takes."""

import tracemalloc
from collections.abc import Iterator
from pathlib import Path
from time import process_time

import numpy as np

from benchmarks import Row
from engine import open_session
from engine.project.options import Reading
from engine.readers.folder import Scanner
from engine.simulated_rasters import PIXEL_TIME, Setup, write_logged


def measure(scratch: Path, lines: int = 1000) -> Iterator[Row]:
    folder, random = scratch / "raster", np.random.default_rng(0)
    folder.mkdir()
    # A sweep to a pixel makes the largest grid.
    picture = {f"Ba{110 + n}": random.uniform(1e4, 9e4, (lines, 990)) for n in range(30)}
    write_logged(folder, picture, alternate=True, setup=Setup(sweep=PIXEL_TIME))
    del picture
    began = process_time()
    Scanner(folder).scan(Reading())
    parsed = process_time()
    work = open_session(folder)
    [grain] = work.maps()
    changes = []
    for analyte in grain.analytes:
        before = process_time()
        grain.matrix(analyte)
        changes.append(process_time() - before)
    share = (process_time() - parsed) / (parsed - began)
    yield "reading and gridding all analytes, against parsing", f"{share:.1f}×", "3×"
    yield "changing the analyte, the slowest", f"{1000 * max(changes):.0f} ms", "100 ms"
    numbers = work.session.analyses[0].intensity.nbytes
    del work, grain
    tracemalloc.start()
    [grain] = open_session(folder).maps()
    for analyte in grain.analytes:
        grain.matrix(analyte)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield "the most memory allocated, against that of the numbers", f"{peak / numbers:.1f}×", "4×"
