"""The report's page for each map."""

import math

from engine.exports.map_figures import draw_panels, height_over_width, key_of
from engine.exports.pages import ROOM, Pages
from engine.maps.map import Map
from engine.maps.rasters import maps_of
from engine.results.results import Results

TALLEST = 7.0  # inches of panels, which leaves the page room for the description and regions
BESIDE, UNDER = 0.6, 0.4  # inches around a panel


def map_pages(pages: Pages, results: Results) -> None:
    for one in maps_of(results):
        pages.turn()
        pages.heading(f"Map of {one.name}"[:70])
        for line in one.description():
            pages.paragraph(line, bullet=True)
        pages.paragraph(key_of(one))
        across, height = _arrangement(one)
        with pages.space(height) as (figure, room):
            draw_panels(figure, one, across, room)


def _arrangement(one: Map) -> tuple[int, float]:
    """The panels in a row that make them largest, and the height of all rows."""
    tall, choices = height_over_width(one), []
    for across in range(1, len(one.analytes) + 1):
        down = math.ceil(len(one.analytes) / across)
        width = min(ROOM / across - BESIDE, (TALLEST / down - UNDER) / tall)
        choices.append((width, across, down * (width * tall + UNDER)))
    return max(choices)[1:]
