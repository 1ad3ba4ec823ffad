"""A folder per map, with a CSV matrix per analyte and a note on how to read them."""

from pathlib import Path

from engine.arrays import Floats
from engine.exports.names import safe_names
from engine.maps.map import Map
from engine.readers.folder import Progress

WAY_UP = "Way up: the first row is on top in the matrices, TIFFs and figures alike"


def write_matrices(map_: Map, folder: Path, progress: Progress | None = None) -> None:
    folder.mkdir(parents=True)
    (folder / "map.txt").write_text("\n".join([*map_.description(), WAY_UP, ""]), "utf-8")
    for done, name in enumerate(safe_names(map_.analytes)):
        if progress:
            progress(done, len(map_.analytes))
        _write(map_.matrix(map_.analytes[done]), folder / f"{name}.csv")


def _write(matrix: Floats, path: Path) -> None:
    form = ",".join(["%.7g"] * matrix.shape[1]) + "\n"
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines((form % tuple(row.tolist())).replace("nan", "") for row in matrix)
