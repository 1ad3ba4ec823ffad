"""An ablation's sweeps at each stage of the pipeline, by name."""

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Floats, Span
from engine.errors import SettingError, suggest
from engine.results.results import Results
from engine.signals.blank import spikes_in
from engine.signals.ratios import sweep_ratios

STAGES = (
    "raw",
    "despiked",
    "ratios",
    "blank",
    "plateau",
    "blank removed",
    "above the limit",
    "normalised",
    "outlier free",
    "concentration",
    "corrected",
    "filtered",
)
WINDOW_FREE = ("raw", "despiked", "ratios")  # moving a window leaves these as they are
MIN_LEAD_S = 40  # shown before even a brief ablation, so that its blank is in view
LEAD_OVER_TAIL = 3  # less is shown after it, as the washout needs less room than the blank


def stages_for(results: Results, ablation: Ablation) -> list[str]:
    standard = ablation.role == "standard"
    skipped = {"concentration", "corrected"} if standard else {"outlier free"}
    if standard or not results.project.filters:
        skipped.add("filtered")
    if not (ablation.trace.raw or "blank" in results.options.despike):
        skipped.add("despiked")
    return [stage for stage in STAGES if stage not in skipped]


def extent(results: Results, ablation: Ablation) -> Span:
    """The part of its trace that an ablation is shown in: all of it, unless it has neighbours."""
    if ablation.label == ablation.analysis == ablation.trace.name or not ablation.laser:
        return ablation.trace.span
    start, end = ablation.laser
    first, last = ablation.trace.span
    lead = max(end - start, MIN_LEAD_S)
    return max(start - lead, first), min(end + lead / LEAD_OVER_TAIL, last)


def _despiked(results: Results, ablation: Ablation) -> tuple[Floats, Floats, str]:
    trace = ablation.trace
    rows, values = trace.rows(extent(results, ablation)), trace.intensity.copy()
    if "blank" in results.options.despike:
        blank = values[trace.rows(ablation.windows.blank)]  # a view, so this edits `values`
        blank[spikes_in(blank, trace.one_count)] = np.nan
    return trace.time[rows], values[rows], trace.unit


def _firing_ratios(ablation: Ablation) -> tuple[Floats, Floats, str]:
    """Net ratios wherever the laser fired, so that the user sees beyond the window too."""
    trace, span = ablation.trace, ablation.laser or ablation.windows.signal
    rows, column = trace.rows(span), trace.analytes.index(ablation.denominator)
    level = arrays.median(ablation.blank_sweeps)
    net = trace.intensity[rows] - np.nan_to_num(level)
    return trace.time[rows], sweep_ratios(net, net[:, column]), f"ratio to {ablation.denominator}"


def stage_of(results: Results, ablation: Ablation, stage: str) -> tuple[Floats, Floats, str]:
    """Times, values (sweep × analyte), and the unit of the values."""
    trace, windows = ablation.trace, ablation.windows
    raw = {"raw": extent(results, ablation), "blank": windows.blank, "plateau": windows.signal}
    if stage == "blank" and ablation.blank:
        trace, raw[stage] = ablation.blank.trace, ablation.blank.span
    if stage in raw:
        rows = trace.rows(raw[stage])
        source = trace.raw or trace
        return trace.time[rows], source.intensity[rows], trace.unit
    if stage == "despiked":
        return _despiked(results, ablation)
    if stage == "ratios":
        return _firing_ratios(ablation)
    measured, ratio = results.measurement(ablation), f"ratio to {ablation.denominator}"
    tables = {
        "blank removed": (measured.net, trace.unit),
        "above the limit": (measured.above_limit, trace.unit),
        "normalised": (measured.normalised, ratio),
        "outlier free": (measured.outlier_free, ratio),
    }
    if stage in tables:
        return measured.time, *tables[stage]
    if stage not in STAGES:
        raise SettingError(f"there is no stage {stage}", suggest(stage, STAGES))
    result = results[ablation]
    values = result.sweeps(corrected=stage != "concentration", filtered=stage == "filtered")
    return measured.time, values, result.unit
