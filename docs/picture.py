"""Draw the README's picture from two simulated demos: `python docs/picture.py`."""

import io
import os
import tempfile
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

from engine import copy_example, open_session
from engine.exports.figures import draw, styled
from engine.exports.map_figures import draw_map
from engine.views.gallery import KINDS, Wish

COLOURS = 255  # a palette keeps the file small, and the eye sees no difference
WITH_COMMON_LEAD = "Granite_rep6"  # it lies so far out that the others would shrink to a dot


def picture(scratch: Path) -> Image.Image:
    [garnet] = open_session(copy_example("map", scratch)).maps()
    work = open_session(copy_example("zircons", scratch))
    work.change((WITH_COMMON_LEAD, 1), sample="apart")
    zircons = work.results
    wish = Wish(zircons, list(zircons.ablations), zircons.analytes, zircons.analytes, "raw")
    concordia = dict(KINDS["concordia"](wish))["Granite"]()
    assert not isinstance(concordia, list)
    drawn = io.BytesIO()
    with styled():
        figure = Figure((9, 4.4))
        draw_map(figure.add_axes((0.01, 0.55, 0.3, 0.39)), garnet, "Mn55", "Garnet: Mn55")
        draw_map(figure.add_axes((0.01, 0.06, 0.3, 0.39)), garnet, "Y89", "Garnet: Y89")
        draw(figure.add_axes((0.5, 0.16, 0.48, 0.75)), concordia, zircons.analytes, legend=False)
        figure.savefig(drawn, dpi=120)
    return Image.open(drawn).convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["ABLATIO_HOME"] = folder
        picture(Path(folder)).save(Path(__file__).with_name("map-and-concordia.png"), optimize=True)
