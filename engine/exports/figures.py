"""Draw the charts that the terminal shows with matplotlib, which needs no display."""

import io
import re
import warnings
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.errors import SettingError, suggest
from engine.exports.plane_figures import draw_shapes, finish_plane
from engine.project.store import writing_whole
from engine.views.shapes import PALETTE, Chart, Series

if TYPE_CHECKING:
    from matplotlib.axes import Axes

IMAGES = ("png", "svg", "pdf")
_STYLE: Any = {
    "font.size": 9,
    "text.parse_math": False,  # a name with dollar signs is no formula
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.limits": (-3, 6),
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "svg.hashsalt": "ablatio",
}
_MARKERS = dict(zip("o+x*#^v=·|", "osxDP^v<.|", strict=True))
_BANDS = {
    "blank": "#999999",
    "signal": PALETTE["sky"],
    "exclude": PALETTE["red"],
    "other": PALETTE["green"],
    "zone": PALETTE["grey"],
}
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_PLAIN_TICKS = 1e-3, 1e4  # outside these, a power of ten is shorter than the digits
_MOST_VECTOR_DOTS = 5000  # more make an SVG or PDF large and slow to open
_NARROW_LOG_AXIS = 100  # top over bottom; under it, whole decades may give a single tick


@contextmanager
def styled() -> Iterator[None]:
    import matplotlib

    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # of missing glyphs, and of empty log axes
        yield


def typeset(text: str, analytes: Collection[str]) -> str:
    """
    >>> typeset("Sr88 / Ca43 in B12", ["Sr88", "Ca43"])
    '⁸⁸Sr / ⁴³Ca in B12'
    """

    def raised(isotope: re.Match[str]) -> str:
        shift = (isotope[3] or "").replace("->", "→")
        known = any(name.partition("(")[0] == isotope[0] for name in analytes)
        return isotope[2].translate(_RAISED) + isotope[1] + shift if known else isotope[0]

    printable = "".join(c if c.isprintable() else " " for c in text)
    return re.sub(r"(?<![\w-])([A-Z][a-z]?)(\d+)(->\d+)?(?![\w-])", raised, printable)


def _tick(value: float, _: object) -> str:
    digits, _, power = f"{value:.0e}".partition("e")
    short = _PLAIN_TICKS[0] <= value < _PLAIN_TICKS[1]
    return (
        f"{value:g}"
        if short
        else f"{digits}×".removeprefix("1×") + "10" + str(int(power)).translate(_RAISED)
    )


def _series(axes: "Axes", series: Series) -> Any:
    colour, x, y = PALETTE.get(series.colour, "black"), series.x, series.y
    if series.style in ("ellipses", "ranges", "levels"):
        return draw_shapes(axes, series, _MARKERS[series.mark])
    if series.style == "bars":
        middles = (x[1:] + x[:-1]) / 2
        return axes.stairs(
            y, [2 * x[0] - middles[0], *middles, 2 * x[-1] - middles[-1]], fill=True, color=colour
        )
    if series.style == "dots":
        return axes.plot(
            x, y, ".", color=colour, markersize=3, alpha=0.7, rasterized=len(x) > _MOST_VECTOR_DOTS
        )[0]
    if series.style == "points":
        error = None if series.error is None else np.abs(np.nan_to_num(series.error))
        return axes.errorbar(
            x, y, error, fmt=_MARKERS[series.mark], color=colour, markersize=4.5, elinewidth=0.8
        )
    faint = series.style == "faint"
    return axes.plot(
        x, y, color="#bbbbbb" if faint else colour, linewidth=1.6 if series.colour == "ink" else 1
    )[0]


def draw(axes: "Axes", chart: Chart, analytes: Collection[str], legend: bool = True) -> None:
    from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

    if chart.y_limits:
        analytes = [*analytes, "U235"]  # of a concordia's axis, though it is seldom measured
    named = {series.label: _series(axes, series) for series in chart.series}
    for band in chart.bands:
        patch = axes.axvspan(
            *band.span,
            color=_BANDS[band.kind],
            alpha=0.3 if band.kind == "exclude" else 0.16,
            linewidth=1.5 if band.kind in ("exclude", "zone") else 0,
        )
        if band.kind != "zone" and band.label in ("blank", "signal", "dropped", ""):
            named.setdefault(band.label or "excluded", patch)
        else:
            top: dict[str, Any] = {
                "transform": axes.get_xaxis_transform(),
                "rotation": 90,
                "va": "top",
                "ha": "center",
            }
            axes.margins(y=0.25)
            axes.text(
                sum(band.span) / 2, 0.99, typeset(band.label, ()), fontsize=6, clip_on=True, **top
            )
    for log, axis, scale, limits, coordinates in (
        (chart.log_x, axes.xaxis, axes.set_xscale, axes.get_xlim, (s.x for s in chart.series)),
        (chart.log, axes.yaxis, axes.set_yscale, axes.get_ylim, (s.y for s in chart.series)),
    ):
        if log and any((values > 0).any() for values in coordinates):
            scale("log", nonpositive="mask")
            narrow = limits()[1] < _NARROW_LOG_AXIS * limits()[0]
            axis.set_major_locator(LogLocator(subs=(1, 2, 3, 5) if narrow else (1,)))
            axis.set_major_formatter(FuncFormatter(_tick))
            axis.set_minor_formatter(NullFormatter())
    if chart.x_range and chart.x_range[0] < chart.x_range[1]:
        axes.set_xlim(chart.x_range)
    if chart.y_range and np.isfinite(chart.y_range).all():
        axes.update_datalim([(chart.series[0].x[0], y) for y in chart.y_range])
        axes.autoscale_view()
    if chart.categories:
        axes.set_xticks(
            range(len(chart.categories)),
            [typeset(c, analytes) for c in chart.categories],
            rotation=90,
        )
    title, x_label, y_label = (
        typeset(t, analytes) for t in (chart.title, chart.x_label, chart.y_label)
    )
    axes.set_title(title, loc="left", pad=12, fontsize="medium", fontweight="bold")
    axes.set(xlabel=x_label, ylabel=y_label)
    if chart.y_limits:
        finish_plane(axes, chart)
    named.pop("", None)
    if legend and len(named) > 1:
        labels = [typeset(label, analytes) for label in named]
        axes.legend(
            named.values(), labels, loc="upper left", bbox_to_anchor=(1, 1), fontsize="small"
        )
    elif chart.y_limits and len(named) > 1:
        labels = [typeset(label, analytes) for label in named]
        axes.legend(named.values(), labels, fontsize="x-small", frameon=True, edgecolor="none")


def save_figure(charts: Sequence[Chart], path: Path, analytes: Collection[str]) -> Path:
    """The charts one above the other, in the format that the name asks for."""
    from matplotlib.figure import Figure

    if path.suffix[1:].lower() not in IMAGES:
        raise SettingError(f"a figure cannot be {path.suffix}", suggest(path.suffix[1:], IMAGES))
    with styled(), writing_whole(path) as draft:
        each = 4.2 if charts[0].y_limits else 2.8  # inches; a concordia wants to be near square
        figure = Figure((7, 1.2 + each * len(charts) ** 0.8), layout="constrained")
        for number, chart in enumerate(charts, 1):
            draw(figure.add_subplot(len(charts), 1, number), chart, analytes)
        image = io.BytesIO()  # matplotlib turns a failed write into an error that hides its cause
        figure.savefig(image, format=path.suffix[1:].lower(), dpi=200)
        draft.write_bytes(image.getvalue())
    return path
