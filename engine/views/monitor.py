"""The monitor of a two-stage correction: before, between and after."""

import numpy as np

from engine import arrays, rounding
from engine.calibration.two_stage import TwoStage
from engine.views.shapes import Chart, Listing, Series, nth_colour, nth_mark


def monitor_charts(found: TwoStage, ratio: str) -> list[Chart]:
    """On one scale, in the order of the table."""
    column, mounts = found.table.columns.index(ratio), np.array(found.table.mount)
    x, charts = np.arange(1.0, len(mounts) + 1), []
    seen = np.array([values[found.monitor, column] for values in found.stages.values()])
    low, high = np.fmin.reduce(seen, axis=None), np.fmax.reduce(seen, axis=None)
    for stage, values in found.stages.items():
        level = arrays.mean(values[found.monitor & (mounts == found.standards_mount)])[column]
        series = [Series("", x[[0, -1]], np.full(2, level), "grey")]
        for n, mount in enumerate(dict.fromkeys(mounts[found.monitor].tolist())):
            own, mark = found.monitor & (mounts == mount), nth_mark(n)
            series.append(
                Series(mount, x[own], values[own, column], nth_colour(n), "points", mark=mark)
            )
        title = f"Monitor {stage}, RSD {rounding.percent(found.rsd(stage)[column])}"
        charts.append(Chart(title, "analysis", ratio, series, y_range=(low, high), heading=stage))
    return charts


def monitor_listing(found: TwoStage) -> Listing:
    rsd, names = [found.rsd(stage) for stage in found.stages], found.table.columns
    return Listing(
        ("monitor's RSD", *found.stages),
        [name for name, own in zip(names, rsd[0], strict=True) if own != 0] or names,
        lambda name: [name, *(rounding.percent(own[names.index(name)]) for own in rsd)],
        (1, 2, 3),
        lambda name: "warn" * bool(rsd[-1][names.index(name)] >= 10),
    )
