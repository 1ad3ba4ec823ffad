"""A transect with its zones over it, and the values that they give."""

from collections.abc import Sequence

import numpy as np

from engine import arrays, rounding
from engine.ablations.ablation import Ablation
from engine.results.averages import mode_of
from engine.results.results import Results
from engine.results.spans import result_in
from engine.results.traverse import Traverse
from engine.results.zones import Placed, has_zones, zones_of
from engine.review.flagging import flags_of_zone
from engine.review.zone_notes import averaged_zone
from engine.views.shapes import Band, Chart, Listing, Series, colours, headed, quantity
from engine.views.traces import bands, spread_of


def zones_in_sight(results: Results) -> bool:
    """A session of spots has no use for zones, until it is given one."""
    return has_zones(results) or any(mode_of(r) == "transect" for r in results.samples.values())


def most_zoned(results: Results, traverse: Traverse, analytes: Sequence[str]) -> str:
    """The analyte that varies most along the path, against its noise from sweep to sweep."""
    values = traverse.values[:, [results.analytes.index(analyte) for analyte in analytes]]
    contrast = arrays.divide(arrays.sd(values), arrays.sd(np.diff(values, axis=0)))
    return analytes[int(arrays.zero_if_missing(contrast).argmax())]


def bands_with_zones(results: Results, ablation: Ablation) -> list[Band]:
    """For a trace against the file's time. The zones' names take the place of the word signal."""
    zones = [Band(z.span, "zone", z.name) for z in zones_of(results, ablation) if z.span]
    return [
        Band(b.span, b.kind) if zones and b.kind == "signal" else b for b in bands(ablation)
    ] + zones


def zone_edges(traverse: Traverse) -> dict[str, float | None]:
    """Where each edge lies on the chart, by a name like `core start`."""
    return {
        f"{zone.name} {end}": place
        for zone in traverse.zones
        for end, place in zip(
            ("start", "end"), zone.um or zone.seconds or (None, None), strict=True
        )
    }


def zones_chart(results: Results, traverse: Traverse, analyte: str, chosen: str = "") -> Chart:
    """The zone named `chosen` is drawn last, so that no other hides it."""
    speed, ablation = traverse.course.speed, traverse.ablation
    values = traverse.values[:, results.analytes.index(analyte)]
    scale, unit = rounding.handy_unit(float(arrays.mean(values)), results[ablation].unit)
    x, y = traverse.along * (speed or 1.0), values * scale
    zones = sorted(traverse.zones, key=lambda zone: zone.name == chosen)
    colour = colours(results, [analyte])[analyte]
    return Chart(
        f"{traverse.label}, zones",
        "distance (µm)" if speed else "time along it (s)",
        quantity(analyte, unit, ablation.denominator),
        [Series(analyte, x, y, colour)],
        [Band(span, "zone", zone.name) for zone in zones if (span := zone.um or zone.seconds)],
        x_range=(0.0, float(x[-1])) if x[-1] else None,
        data=(analyte, colour, x.tobytes(), y.tobytes()),
    )


def zones_listing(results: Results, traverse: Traverse, analytes: Sequence[str]) -> Listing:
    """A row per zone. Its flags are those of the first analyte."""
    ablation = traverse.ablation
    columns = [results.analytes.index(analyte) for analyte in analytes]

    def cells(zone: Placed) -> list[str]:
        if traverse.average:
            part, flags = averaged_zone(results, traverse.average, zone)
        else:
            part = result_in(results, ablation, zone.span)
            flags = flags_of_zone(results, ablation, zone, part)
        spread = spread_of(results, part)
        gravest = [next(iter(of_analyte), "") for of_analyte in flags]
        figures = [
            rounding.reading(part.value[c], spread[c], part.lod[c], gravest[c], part.unit)
            for c in columns
        ]
        sweeps = f"{part.n[columns[0]]:.0f}"
        return [
            zone.name,
            _limits(traverse, zone),
            sweeps,
            figures[0],
            " ".join(flags[columns[0]]),
            *figures[1:],
        ]

    first, *others = (headed(a, results[ablation].unit, ablation.denominator) for a in analytes)
    titles = "zone", "limits", "n", first, "flags", *others
    return Listing(titles, traverse.zones, cells, {2}, lambda zone: "warn" if zone.flag else "")


def _limits(traverse: Traverse, zone: Placed) -> str:
    if not (defined := traverse.definition(zone.name)):
        start, end = zone.um or zone.seconds or (0, 0)
        return f"{start:.0f}:{end:.0f}{'um' if zone.um else 's'}"
    for_all = defined in traverse.inherited and not traverse.is_own(zone.name)
    return f"{defined.start}:{defined.end}" + ("" if for_all else " (own)")
