"""A folder for each map: its matrices and, in a full export, its TIFFs and figures."""

from pathlib import Path

from engine.errors import SettingError, suggest
from engine.exports.export import KINDS
from engine.exports.map_matrices import write_matrices
from engine.exports.names import safe_names
from engine.exports.region_tables import write_region_tables
from engine.exports.swap import swapped_in
from engine.maps.map import Map
from engine.maps.rasters import maps_of
from engine.readers.folder import Progress
from engine.results.results import Results


def export_maps(results: Results, out: Path, what: str, progress: Progress | None) -> None:
    if what not in KINDS:
        raise SettingError(f"there is no export {what}", suggest(what, KINDS))
    with swapped_in(out) as folder:
        write_maps(results, folder, what == "full", progress)


def write_maps(
    results: Results, folder: Path, full: bool, progress: Progress | None = None
) -> None:
    maps = maps_of(results, progress)
    for map_, name in zip(maps, safe_names(m.name for m in maps), strict=True):
        write_matrices(map_, folder / name, progress)
        if full:
            _write_pictures(map_, folder / name, results.project.display.image, progress)
    if maps:
        write_region_tables(results, folder)


def _write_pictures(map_: Map, folder: Path, image: str, progress: Progress | None) -> None:
    from engine.exports.map_figures import save_map, save_sheet
    from engine.exports.map_tiff import write_tiff

    (folder / "tiff").mkdir()
    (folder / "figures").mkdir()
    for done, name in enumerate(safe_names(map_.analytes)):
        if progress:
            progress(done, len(map_.analytes))
        write_tiff(map_, map_.analytes[done], folder / "tiff" / f"{name}.tif")
        save_map(map_, map_.analytes[done], folder / "figures" / f"{name}.{image}")
    save_sheet(map_, folder / f"all-analytes.{image}")
