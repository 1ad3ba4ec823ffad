"""What the methods paragraph says of maps."""

from engine.errors import counted
from engine.maps.map import PRESENT_SDS, PRESENT_SHARE, Map
from engine.maps.rasters import maps_of
from engine.results.results import Results


def map_sentences(results: Results) -> list[str]:
    sentences = [sentence for map_ in maps_of(results) for sentence in _sentences(map_)]
    if sentences and results.project.maps.regions:
        sentences.append(
            "The value, uncertainty and detection limit of each region come from the summed net"
            " counts of its sweeps."
        )
    return sentences


def _sentences(map_: Map) -> list[str]:
    (rows, columns), (width, height) = map_.shape, map_.pixel_um
    size = f"of {width:.4g} × {height:.4g} µm" if width and height else "of unknown size"
    gridded = (
        f"The raster {map_.name} ({counted(len(map_.signal.grid.tracks), 'line')}) was gridded into"
        f" {columns} × {rows} pixels {size}"
    )
    if map_.origin_um:
        gridded += (
            f" by the stage's positions, each the mean of its sweeps, with a delay of"
            f" {map_.delay_text()}."
        )
    else:
        gridded += ", a row for each file and a column for each sweep, cropped to one common span"
        gridded += f" and delayed by {map_.delay:.3f} s." if map_.delay else "."
    blank = "The gas blank was subtracted" if map_.signal.has_blank else "It has no gas blank"
    sentences = [gridded, f"{blank}; its values ({map_.unit}) are {map_.conversion.method}."]
    if map_.denominator:
        sentences.append(
            f"Pixels whose {map_.denominator} was under {PRESENT_SDS} SD of the blank, or under"
            f" {PRESENT_SHARE:.0%} of its usual signal in the sample, were left empty."
        )
    return sentences
