"""The monitor of a two-stage correction: before, between and after."""

import numpy as np

from engine import arrays, rounding
from engine.calibration.two_stage import TwoStage
from engine.views.shapes import Chart, Listing, Series, nth_colour, nth_mark

POOR_RSD = 10  # %; a monitor that still scatters so much was not mended by the correction


def monitor_charts(correction: TwoStage, ratio: str) -> list[Chart]:
    """On one scale, in the order of the table."""
    column, mounts = correction.table.columns.index(ratio), np.array(correction.table.mount)
    x, charts = np.arange(1.0, len(mounts) + 1), []
    monitored = np.array(
        [values[correction.monitor, column] for values in correction.stages.values()]
    )
    low, high = np.fmin.reduce(monitored, axis=None), np.fmax.reduce(monitored, axis=None)
    for stage, values in correction.stages.items():
        level = arrays.mean(values[correction.monitor & (mounts == correction.standards_mount)])[
            column
        ]
        series = [Series("", x[[0, -1]], np.full(2, level), "grey")]
        for n, mount in enumerate(dict.fromkeys(mounts[correction.monitor].tolist())):
            on_mount, mark = correction.monitor & (mounts == mount), nth_mark(n)
            series.append(
                Series(
                    mount, x[on_mount], values[on_mount, column], nth_colour(n), "points", mark=mark
                )
            )
        title = f"Monitor {stage}, RSD {rounding.percent(correction.rsd(stage)[column])}"
        charts.append(Chart(title, "analysis", ratio, series, y_range=(low, high), heading=stage))
    return charts


def monitor_listing(correction: TwoStage) -> Listing:
    rsd, names = [correction.rsd(stage) for stage in correction.stages], correction.table.columns
    return Listing(
        ("monitor's RSD", *correction.stages),
        [name for name, before in zip(names, rsd[0], strict=True) if before != 0] or names,
        lambda name: [name, *(rounding.percent(at_stage[names.index(name)]) for at_stage in rsd)],
        (1, 2, 3),
        lambda name: "warn" if rsd[-1][names.index(name)] >= POOR_RSD else "",
    )
