"""The report's page for each map."""

import math
from collections.abc import Sequence

from engine import rounding
from engine.errors import counted
from engine.exports.map_figures import draw_panels, height_over_width, key_of, outline
from engine.exports.pages import ROOM, ROW, Pages
from engine.maps.map import Map
from engine.maps.rasters import maps_of
from engine.maps.regions import Mean, Region, regions_of
from engine.references.analytes import find_analyte
from engine.results.results import Results
from engine.views.shapes import Listing, unit_text

TALLEST = 7.0  # inches of panels, which leaves the page room for the description
SHORTEST = 4.0  # where regions need room; a longer table goes on to the next page
BESIDE, UNDER = 0.6, 0.4  # inches around a panel


def map_pages(pages: Pages, results: Results) -> None:
    for map_ in maps_of(results):
        pages.turn()
        pages.heading(f"Map of {map_.name}"[:70])
        for line in map_.description()[1:]:
            pages.paragraph(line, bullet=True)
        pages.paragraph(key_of(map_))
        regions = regions_of(results, map_)
        table = (len(map_.analytes) + 2 * len(regions) + 5) * ROW if regions else 0
        across, height = _arrangement(map_, max(TALLEST - table, SHORTEST))
        with pages.space(height) as (figure, room):
            panels = draw_panels(figure, map_, across, room)
            for analyte, axes in zip(map_.analytes, panels, strict=True):
                for number, region in enumerate(regions, 1):
                    if analyte in _outlined_on(region):
                        outline(axes, region.pixels, str(number))
        if regions:
            _regions(pages, map_, regions, results.project.display.coverage)


def _outlined_on(region: Region) -> Sequence[str]:
    """A threshold picks scattered pixels, whose outlines would hide every other analyte."""
    every = region.on.analytes
    if not region.pixels.any():  # its analyte may not even have been measured
        return ()
    return [find_analyte(threshold.analyte, every) for threshold in region.mark.thresholds] or every


def _regions(pages: Pages, map_: Map, regions: list[Region], coverage: float) -> None:
    pages.heading("Regions", 10)
    for number, region in enumerate(regions, 1):
        mark, pixels = region.mark, counted(int(region.pixels.sum()), "pixel")
        why = "" if region.pixels.any() else f"; {region.mean(map_.analytes[0]).flag}"
        pages.paragraph(f"{number}. {mark.name}: {mark.definition} ({pixels}{why})")
    pages.paragraph(
        f"From summed counts, in {unit_text(map_.unit, map_.denominator)}, ± {coverage}σ internal."
        " A value after < is the detection limit."
    )
    pages.table(
        Listing(
            ("analyte", *(region.mark.name for region in regions)),
            map_.analytes,
            lambda analyte: [analyte, *(_cell(r.mean(analyte), coverage) for r in regions)],
            range(1, len(regions) + 1),
        )
    )


def _cell(mean: Mean, coverage: float) -> str:
    if math.isnan(mean.value):
        return rounding.MISSING
    return rounding.figure(mean.value, coverage * mean.u_internal, mean.lod, mean.flag)


def _arrangement(map_: Map, tallest: float) -> tuple[int, float]:
    """The panels in a row that make them largest, and the height of all rows."""
    tall, choices = height_over_width(map_), []
    for across in range(1, len(map_.analytes) + 1):
        down = math.ceil(len(map_.analytes) / across)
        width = min(ROOM / across - BESIDE, (tallest / down - UNDER) / tall)
        choices.append((width, across, down * (width * tall + UNDER)))
    return max(choices)[1:]
