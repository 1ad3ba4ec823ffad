"""A folder per map, with a CSV matrix per analyte and a note on how to read them."""

from pathlib import Path

from engine.arrays import Floats
from engine.exports.names import safe_names
from engine.exports.region_tables import write_region_tables
from engine.exports.swap import swapped_in
from engine.maps.map import Map
from engine.maps.rasters import maps_of
from engine.readers.folder import Progress
from engine.results.results import Results


def write_maps(results: Results, out: Path, progress: Progress | None = None) -> None:
    maps = maps_of(results)
    with swapped_in(out) as folder:
        write_region_tables(results, folder)
        for one, name in zip(maps, safe_names(m.name for m in maps), strict=True):
            write_matrices(one, folder / name, progress)


def write_matrices(one: Map, folder: Path, progress: Progress | None = None) -> None:
    folder.mkdir()
    (folder / "map.txt").write_text("\n".join(one.description()) + "\n", "utf-8")
    for done, name in enumerate(safe_names(one.analytes)):
        if progress:
            progress(done, len(one.analytes))
        _write(one.matrix(one.analytes[done]), folder / f"{name}.csv")


def _write(matrix: Floats, path: Path) -> None:
    form = ",".join(["%.7g"] * matrix.shape[1]) + "\n"
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines((form % tuple(row.tolist())).replace("nan", "") for row in matrix)
