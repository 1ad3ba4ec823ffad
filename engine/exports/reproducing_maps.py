"""A bundle's maps as arrays, and how they differ from those computed again."""

import io
import math
import zipfile
from pathlib import Path

import numpy as np

from engine.arrays import Floats
from engine.errors import counted
from engine.maps.rasters import maps_of
from engine.maps.regions import regions_of
from engine.results.results import Results

FILE = "maps.npz"
_OF_REGIONS = ("value", "u_internal", "u_total", "lod")


def _arrays(results: Results) -> dict[str, Floats]:
    """The unit and the size are in the name, so that a change of either shows."""
    arrays = {}
    for map_ in maps_of(results):
        size = " x ".join(f"{side:.6g}" if side else "unknown" for side in map_.pixel_um)
        for analyte in map_.analytes:
            arrays[f"{map_.name} {analyte} ({map_.unit}, pixel {size})"] = map_.matrix(analyte)
        for region in regions_of(results, map_):
            means = [region.mean(analyte) for analyte in map_.analytes]
            for figure in _OF_REGIONS:
                row = [getattr(mean, figure) for mean in means]
                arrays[f"{map_.name}, region {region.mark.name}, {figure}"] = np.array([row], float)
    return arrays


def map_members(results: Results) -> dict[str, bytes]:
    if not (arrays := _arrays(results)):
        return {}
    file = io.BytesIO()
    np.savez(file, **arrays)  # type: ignore[arg-type]
    return {FILE: file.getvalue()}


def map_differences(
    results: Results, folder: Path, tolerance: float
) -> tuple[list[tuple[float, str]], int]:
    """Each matrix that differs, with the share of its values that do; and how many are filled."""
    computed, bundled = _arrays(results), _stored(folder / FILE)
    differences = []
    for name in bundled | computed:
        was, now = bundled.get(name), computed.get(name)
        if was is None or now is None:
            state = "not in the bundle" if was is None else "no longer there"
            differences.append((math.inf, f"the map {name} is {state}"))
        elif was.shape != now.shape:
            shapes = f"{was.shape} rows and columns in the bundle, {now.shape} now"
            differences.append((math.inf, f"the map {name} has {shapes}"))
        else:
            # A net signal near zero is a difference, and keeps the rounding of larger numbers.
            noise = tolerance * float(np.abs(np.nan_to_num(now)).mean())
            if count := int((~np.isclose(was, now, tolerance, noise, equal_nan=True)).sum()):
                text = f"the map {name} differs in {counted(count, 'value')} of {now.size}"
                differences.append((count / now.size, text))
    return differences, sum(int(np.isfinite(matrix).sum()) for matrix in computed.values())


def _stored(file: Path) -> dict[str, Floats]:
    if not file.is_file():
        return {}
    try:
        with file.open("rb") as data, np.load(data, allow_pickle=False) as arrays:
            return dict(arrays)
    except (zipfile.BadZipFile, EOFError) as error:
        raise ValueError(f"{FILE}: {error}") from None
