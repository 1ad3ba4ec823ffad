"""One ablation: its trace at any stage, and the numbers that its windows give."""

from collections.abc import Sequence

import numpy as np

from engine import arrays, rounding
from engine.ablations.ablation import Ablation
from engine.errors import counted
from engine.references.units import UNITS
from engine.results.results import Results
from engine.results.stages import WINDOW_FREE, extent, stage_of
from engine.review.flagging import flags_of
from engine.session import Analysis
from engine.views.shapes import Band, Chart, Listing, Series, colours, headed, nth_colour, quantity

MOST_TRACES = 8  # there are no more colours
TRACES_OF_MANY = 5  # beside the internal standard, where not all can be shown
TRACES_OF_FILE = 4  # enough to see where the laser fired


def usual_analytes(results: Results) -> list[str]:
    """All of a few; of many, the internal standard and others from across the mass range."""
    others = [name for name in results.analytes if name != results.internal_standard]
    if len(others) >= MOST_TRACES:
        others = [others[int(i)] for i in np.linspace(0, len(others) - 1, TRACES_OF_MANY)]
    return [a for a in results.analytes if a in others or a == results.internal_standard]


def bands(ablation: Ablation) -> list[Band]:
    windows = ablation.windows
    marked = [Band(windows.blank, "blank", "blank")] if windows.blank else []
    if windows.signal:
        marked.append(Band(windows.signal, "signal", "signal"))
    return marked + [Band(span, "exclude") for span in windows.exclude]


def trace_chart(results: Results, ablation: Ablation, stage: str, analytes: Sequence[str]) -> Chart:
    time, values, unit = stage_of(results, ablation, stage)
    is_signal = unit in UNITS and UNITS[unit].kind == "signal"
    if not is_signal and len(analytes) > 1:
        analytes = [analyte for analyte in analytes if analyte != ablation.denominator]
    series = [
        Series(analyte, time, values[:, results.analytes.index(analyte)], colour)
        for analyte, colour in colours(results, analytes).items()
    ]
    if stage in ("despiked", "filtered"):
        series = _with_removed(results, ablation, stage, series)
    whole = extent(results, ablation)
    data = None
    if stage in WINDOW_FREE:
        lines = [(line.label, line.colour) for line in series]
        blank = None if stage == "raw" else ablation.windows.blank
        data = (ablation.trace, stage, unit, whole, *lines, results.options, ablation.laser, blank)
    return Chart(
        f"{ablation.label}, {stage}",
        "time (s)",
        unit if is_signal or unit not in UNITS else quantity("analyte", unit, ablation.denominator),
        series,
        bands(ablation),
        log=True,
        x_range=whole,
        data=data,
    )


def _with_removed(
    results: Results, ablation: Ablation, stage: str, series: list[Series]
) -> list[Series]:
    """Replaced sweeps as crosses; dropped ones as a dim line."""
    time, before, _ = stage_of(results, ablation, "raw" if stage == "despiked" else "corrected")
    legend = "replaced" if stage == "despiked" else "dropped"
    removed: list[Series] = []
    for line in series:
        old = before[:, results.analytes.index(line.label)]
        gone = (old != line.y) & ~np.isnan(old)
        label = "" if removed else legend  # the legend names them once
        if gone.any() and stage == "despiked":
            removed.append(Series(label, time[gone], old[gone], "ink", "points", mark="x"))
        elif gone.any():
            near = np.convolve(gone, (1, 1, 1))[1:-1] > 0
            removed.append(Series(label, time, np.where(near, old, np.nan), "grey", "faint"))
    return series + removed if stage == "despiked" else removed + series


def file_chart(analysis: Analysis) -> Chart:
    """The analytes that change most in a file, before anything is known about it."""
    values = np.nan_to_num(analysis.intensity)
    strongest = sorted(np.argsort(-np.ptp(values, axis=0))[:TRACES_OF_FILE].tolist())
    series = [
        Series(
            analysis.analytes[column], analysis.time, analysis.intensity[:, column], nth_colour(n)
        )
        for n, column in enumerate(strongest)
    ]
    return Chart(analysis.name, "time (s)", analysis.unit, series, log=True, data=analysis)


def windows_text(results: Results, ablation: Ablation) -> str:
    trace, windows = ablation.trace, ablation.windows
    rows = trace.rows(windows.signal)
    in_use = np.zeros(len(trace.time), bool)
    in_use[rows] = True
    in_window = int(in_use.sum())
    for span in windows.exclude:
        in_use[trace.rows(span)] = False
    if (keep := results[ablation].keep) is not None:
        in_use[rows] &= keep.any(axis=1)
    used = int(in_use.sum())
    sweeps = f"{used} of {in_window}" if used < in_window else str(used)
    text = f"signal {rounding.span_text(windows.signal)}, {sweeps} sweeps"
    if windows.exclude:
        text += f", {counted(len(windows.exclude), 'cut')}"
    return f"{text} · blank {rounding.span_text(windows.blank)}"


def spread_of(results: Results, result: object) -> arrays.Floats:
    """What follows ± in a result or an average, as the display settings ask."""
    display = results.project.display
    name = "sd" if display.spread == "sd" else f"u_{display.spread}"
    return np.asarray(getattr(result, name) * display.coverage)


def spread_text(results: Results, ablations: Sequence[Ablation]) -> str:
    """What the figures of these ablations are. A ratio in µg/g must not pass for ppm."""
    display = results.project.display
    text = f"± {display.coverage} " + ("SD" if display.spread == "sd" else f"SE {display.spread}")
    under = {a.denominator for a in ablations if UNITS[results[a].unit].is_ratio}
    if not under or not all(UNITS[results[a].unit].is_ratio for a in ablations):
        return text  # among contents, each ratio's own unit says what it is to
    return f"ratios to {' or '.join(sorted(under))} {text}"


def readout(
    results: Results, ablation: Ablation, analytes: Sequence[str], ratios: bool
) -> list[tuple[str, str]]:
    """Each analyte's result; or its ratio to the internal standard, with the relative error."""
    under = "" if results.in_counts else ablation.denominator
    columns = [(a, results.analytes.index(a)) for a in analytes if a != under]
    if ratios and not results.in_counts:
        ratio = results.measurement(ablation).summary.ratio
        relative = 100 * arrays.divide(ratio.error, np.abs(ratio.value))
        return [
            (a, f"{rounding.significant(ratio.value[c], 4)} ± {rounding.percent(relative[c])}")
            for a, c in columns
        ]
    r = results[ablation]
    spread = spread_of(results, r)
    return [
        (a, rounding.reading(r.value[c], spread[c], r.lod[c], r.flags[c], r.unit))
        for a, c in columns
    ]


def budget(results: Results, ablation: Ablation, analytes: Sequence[str]) -> Listing:
    """Where each analyte's uncertainty comes from, in percent of its value, at 1σ."""
    result = results[ablation]
    parts = [*result.budget.values(), result.u_internal, result.u_total]
    shares = 100 * arrays.divide(np.array(parts), np.abs(result.value))

    def cells(analyte: str) -> list[str]:
        c = results.analytes.index(analyte)
        value = rounding.significant(result.value[c], 4)
        limit = rounding.significant(result.lod[c], 2)
        name = headed(analyte, result.unit, ablation.denominator)
        flag = next(iter(flags_of(results, ablation)[c]), "")
        return [name, value, *map(rounding.percent, shares[:, c]), limit, flag]

    sources = ("signal", "standards", "content", "reference", "checks")[: len(result.budget)]
    titles = ("", result.unit, *sources, "internal", "total", "limit", "flag")
    return Listing(titles, analytes, cells, range(1, len(titles) - 1))
