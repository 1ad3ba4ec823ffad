"""A matrix as a 32-bit TIFF, with its pixel size in the tags that ImageJ and QGIS read."""

from pathlib import Path

import numpy as np

from engine.maps.map import Map

_DESCRIPTION, _X_RESOLUTION, _Y_RESOLUTION, _RESOLUTION_UNIT = 270, 282, 283, 296
_GEO_PIXEL_SCALE, _GEO_TIE_POINT, _GDAL_NO_DATA = 33550, 33922, 42113
_NO_UNIT = 1  # TIFF has only inches and centimetres, so ImageJ takes µm from the description


def write_tiff(map_: Map, analyte: str, path: Path) -> None:
    """The first row is on top. Y rises upward in a GIS, so there it is minus the stage's."""
    from PIL import Image, TiffImagePlugin, TiffTags

    tags = TiffImagePlugin.ImageFileDirectory_v2()
    lines = ["ImageJ=1.11a", f"values={analyte} in {map_.unit}".replace("µ", "u")]
    width, height = map_.pixel_um
    if width and height:
        lines.append("unit=micron")
        tags[_X_RESOLUTION], tags[_Y_RESOLUTION] = 1 / width, 1 / height
        tags[_RESOLUTION_UNIT] = _NO_UNIT
        x, y = map_.origin_um or (0.0, 0.0)
        tags.tagtype[_GEO_PIXEL_SCALE] = tags.tagtype[_GEO_TIE_POINT] = TiffTags.DOUBLE
        tags[_GEO_PIXEL_SCALE] = (width, height, 0.0)
        tags[_GEO_TIE_POINT] = (0.0, 0.0, 0.0, x, -y, 0.0)
    else:
        lines.append("scale=unknown")
    tags[_DESCRIPTION] = "\n".join(lines) + "\n"
    tags[_GDAL_NO_DATA] = "nan"
    Image.fromarray(map_.matrix(analyte).astype(np.float32)).save(path, "TIFF", tiffinfo=tags)
