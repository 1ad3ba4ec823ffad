"""From one ablation's windows to its ratios, keeping each stage on the way."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine import arrays
from engine.ablations.ablation import BlankSource
from engine.arrays import Floats, Mask, Span
from engine.project.decisions import Windows
from engine.project.options import Options
from engine.session import Analysis
from engine.signals import bias, interference, outliers, ratios
from engine.signals.blank import Blank, censored, detection_limit, measure_blank, with_source
from engine.signals.ratios import Ratio
from engine.signals.session_blank import SessionBlank


@dataclass(frozen=True)
class Summary:
    """A set of sweeps in a few numbers per analyte."""

    ratio: Ratio
    limit: Floats  # as net intensity
    level: Floats  # the net intensity that is held against the limit


@dataclass(frozen=True, eq=False)
class Measurement:
    """Each table has a row per sweep of the signal window; an excluded sweep is missing."""

    trace: Analysis
    column: int  # of the denominator
    rows: slice
    blank: Blank
    net: Floats
    above_limit: Floats
    inliers: Mask | None  # if outliers were sought
    summary: Summary
    fault: str  # a flag, if there can be no result at all
    divided_by: int | None  # `column`; or nothing, and then the ratios are net intensities
    bias: Floats | None = None  # as net intensity, where an option could cause one

    @property
    def time(self) -> Floats:
        return self.trace.time[self.rows]

    @cached_property
    def normalised(self) -> Floats:
        """Made when asked for: a summary needs none, and a long file has thousands."""
        return _normalised(self.above_limit, self.divided_by)

    @cached_property
    def outlier_free(self) -> Floats:
        if self.inliers is None:
            return self.normalised
        return np.where(self.inliers, self.normalised, np.nan)


def _normalised(above_limit: Floats, divided_by: int | None) -> Floats:
    return ratios.sweep_ratios(above_limit, ratios.divisor(above_limit, divided_by))


def measure(
    trace: Analysis,
    windows: Windows,
    blank_source: BlankSource | None,
    denominator: str,
    is_standard: bool,
    options: Options,
    shared: tuple[SessionBlank, float] | None,
    net_counts: bool = False,
) -> Measurement:
    """`shared` is the session's blank, if that is used, with the ablation's time on its clock."""
    column, rows = trace.analytes.index(denominator), trace.rows(windows.signal)
    blank = _blank(trace, blank_source, options)
    shift = None
    if shared:
        # The spread of a blank is still best known from the nearest one.
        curve, time = shared
        if windows.blank and windows.signal and blank_source and not blank_source.is_borrowed:
            blank_time = time + (sum(windows.blank) - sum(windows.signal)) / 2
            shift = bias.miss_of_curve(curve.at(blank_time), blank)
        has_spread = (blank.n > 1) & (blank_source is not None)
        blank = Blank(
            level=curve.at(time),
            sd=np.where(has_spread, blank.sd, curve.sd),
            n=np.where(has_spread, blank.n, curve.n.mean(axis=0)),
        )
    net = trace.intensity[rows] - blank.level
    corrections = interference.parsed(options.interferences, trace.analytes)
    for target, share, source in corrections:
        net[:, target] -= share * net[:, source]
        blank = with_source(blank, target, share, source, trace.one_count)
    for span in windows.exclude:
        cut = trace.rows(span)
        net[max(cut.start - rows.start, 0) : max(cut.stop - rows.start, 0)] = np.nan
    above = net
    if options.under_limit != "kept":
        added = interference.added_variance(corrections, net, blank.sd, trace.one_count)
        limit = options.limit_sd * np.sqrt(blank.sd**2 + added)
        above = censored(net, limit, blank.level, options.under_limit)
        shift = bias.shift_by_censoring(net, above) + (0 if shift is None else shift)
    divided_by = None if net_counts else column
    normalised = _normalised(above, divided_by)
    keep = None
    if is_standard and options.outliers in outliers.TESTS:
        keep = ~outliers.find_outliers(normalised, options.outliers)
    summary = summarise(trace, divided_by, blank, (net, above, normalised), keep, options)
    fault = _fault(windows, net[:, column], blank, summary, divided_by)
    return Measurement(
        trace, column, rows, blank, net, above, keep, summary, fault, divided_by, shift
    )


def part_of(
    whole: Measurement, span: Span | None, windows: Windows, options: Options
) -> Measurement:
    """The sweeps of a measurement that lie in a span, over the same blank."""
    wanted, first = whole.trace.rows(span), whole.rows.start
    start = min(max(wanted.start, first), whole.rows.stop)
    rows = slice(start, max(min(wanted.stop, whole.rows.stop), start))
    part = slice(rows.start - first, rows.stop - first)
    net, above, normalised = whole.net[part], whole.above_limit[part], whole.normalised[part]
    keep = None if whole.inliers is None else whole.inliers[part] | np.isnan(normalised)
    trace, blank, divided_by, shift = whole.trace, whole.blank, whole.divided_by, whole.bias
    summary = summarise(trace, divided_by, blank, (net, above, normalised), keep, options)
    if shift is not None and options.under_limit != "kept":
        of_blank = shift - bias.shift_by_censoring(whole.net, whole.above_limit)
        shift = of_blank + bias.shift_by_censoring(net, above)
    fault = _fault(windows, net[:, whole.column], blank, summary, divided_by)
    return Measurement(
        trace, whole.column, rows, blank, net, above, keep, summary, fault, divided_by, shift
    )


def _blank(trace: Analysis, source: BlankSource | None, options: Options) -> Blank:
    """Where a session shows no blank at all, none is subtracted; the result's flag says so."""
    sweeps = source.sweeps if source else np.zeros(trace.intensity.shape)
    return measure_blank(
        sweeps,
        trace.one_count,
        median=options.blank == "median",
        despike="blank" in options.despike,
    )


def summarise(
    trace: Analysis,
    column: int | None,
    blank: Blank,
    stages: tuple[Floats, Floats, Floats],
    keep: Mask | None,
    options: Options,
) -> Summary:
    """`stages` are the net, above-limit and normalised sweeps; `keep` chooses among them."""
    internal = ratios.divisor(stages[1], column)
    net, above, normalised = stages if keep is None else (np.where(keep, s, np.nan) for s in stages)
    ratio = ratios.estimate(options.ratio, above, internal, normalised)
    if options.uncertainty == "full":
        if options.ratio == "median":
            ratio = replace(ratio, error=ratio.error * ratios.MEDIAN_WIDENING)
        error = ratios.full_error(ratio, above, internal, column, blank, trace.one_count)
        ratio = Ratio(ratio.value, error, ratio.sd, ratio.n)
    corrections = interference.parsed(options.interferences, trace.analytes)
    limit = detection_limit(
        options.limit,
        options.limit_sd,
        blank,
        arrays.count(net),
        trace.known_count,
        trace.one_count,
        interference.added_variance(corrections, net, blank.sd, trace.one_count),
    )
    level = arrays.median(net) if options.ratio == "median" else arrays.mean(net)
    return Summary(ratio, limit, level)


def _fault(
    windows: Windows, internal: Floats, blank: Blank, summary: Summary, column: int | None
) -> str:
    if windows.signal is None:
        return "no-ablation"
    if not len(internal):
        return "empty-window"
    if not blank.n.any():
        return "no-blank"
    if np.isnan(summary.level).all():
        return "empty-window"
    if column is None:
        return ""
    detected = summary.level[column] > np.fmax(summary.limit[column], 0)
    return "" if detected else "no-internal-standard"
