"""Pick the signal window of one ablation, and say what was cut from it."""

from dataclasses import replace

import numpy as np

from engine import arrays
from engine.ablations.ablation import BlankSource
from engine.ablations.firings import Rows
from engine.ablations.pick import CutKind, Pick, Removal
from engine.ablations.survey import Survey
from engine.arrays import Floats, Mask, Span, runs
from engine.project.decisions import Windows
from engine.session import Analysis
from engine.windows import contamination, plateau
from engine.windows.contamination import Excursion
from engine.windows.guide import guide_of
from engine.windows.habits import Habits

LONGEST_SPOT = 100.0  # seconds; a longer ablation is a transect, whatever the sheet says
FEWEST = 8  # sweeps, to tell anything from their ratios
SMOOTHING = 1.2  # seconds, about the washout of a cell: nothing real is briefer
RISE = 2.0  # times the host; zoning alone often gives less
UNIFORM_RISE = 1.5  # the same, where samples have no zoning
DIRT_RISE = 3.0  # the same, for the surface of a zoned sample
ALARMING_RISE = 5.0  # a rise that is no band, even where bands are expected
MOST_CUT = 0.7  # of the plateau; beyond that, the contaminant is the sample
LINGERING = 2.0  # times the usual washout
LINGERING_SLACK = 3.0  # seconds more, as a washout is known only to a few sweeps


def pick_signal(
    survey: Survey, column: int, span: Span, blank: BlankSource | None, habits: Habits, samples: str
) -> Pick:
    """`column` is the internal standard's.

    `samples` is as in the options, or "glass" for a reference material, which is never thin.
    """
    trace, rows = survey.trace, survey.trace.rows(span)
    fired = rows.stop - rows.start
    if fired <= 0:
        return Pick()
    column, internal = guide_of(survey, rows, column)
    start, stop = plateau.plateau(internal[:fired])
    is_long = (stop - start) * trace.step > LONGEST_SPOT
    is_zoned = samples == "zoned" or (is_long and samples != "glass")
    if samples == "auto" and is_long:
        samples = "zoned"
    if samples == "zoned" and stop - start > 3 * FEWEST:  # a signal that decays far still counts
        last_third = start + (stop - start) * 2 // 3
        stop = max(stop, last_third + plateau.plateau(internal[last_third:fired])[1])

    width, whole = _smoothing_width(trace), stop
    if samples in ("auto", "uniform"):
        stop = start + plateau.burn_through(internal[start:stop], habits.decay * trace.step, width)
    tail = plateau.tail(internal, start, whole)
    if samples != "glass" and tail * trace.step > LINGERING * habits.tail + LINGERING_SLACK:
        # A signal that outlasts the washout comes from a grain that is going.
        whole = max(min(whole + tail - round(habits.tail / trace.step), fired), whole)
    last, end = rows.start + stop, rows.start + whole
    first = rows.start + start + min(round(habits.settling / trace.step), (stop - start) // 4)
    pick = Pick(Windows(signal=trace.between(first, last)), is_clean=True)
    if last - first >= FEWEST:
        pick = _without_contamination(trace, column, (first, last), blank, samples)
    removals = pick.removals
    if last < end:
        removals += (Removal("burn-through", trace.between(last, end), trace.analytes[column]),)
    return replace(pick, uncut=trace.between(first, end), removals=removals, is_zoned=is_zoned)


def _smoothing_width(trace: Analysis) -> int:
    """In sweeps, and odd so that it is centred."""
    width = max(round(SMOOTHING / trace.step), 3)
    return width if width % 2 else width + 1


def _without_contamination(
    trace: Analysis, column: int, rows: Rows, blank: BlankSource | None, samples: str
) -> Pick:
    first = rows[0]
    level = (
        arrays.zero_if_missing(arrays.mean(blank.sweeps))
        if blank
        else np.zeros(len(trace.analytes))
    )
    net = trace.intensity[slice(*rows)] - level
    comparison = contamination.compare(net, column, level, trace.one_count)
    spikes = contamination.spikes(comparison)
    least = UNIFORM_RISE if samples in ("uniform", "glass") else RISE
    rises = contamination.excursions(comparison, column, spikes, _smoothing_width(trace), least)
    if not rises and not np.count_nonzero(spikes):
        return Pick(Windows(signal=trace.between(*rows)), is_clean=True)
    cut, removals = np.zeros(len(net), bool), []

    def remove(kind: CutKind, rows: Rows, analyte: int, factor: float = 0.0) -> None:
        if not cut[slice(*rows)].all():
            span = trace.between(first + rows[0], first + rows[1])
            removals.append(Removal(kind, span, trace.analytes[analyte], factor))
        cut[slice(*rows)] = True

    if samples != "whole":
        for start, stop in runs(spikes):
            remove("spike", (start, stop), int(comparison.z[start].argmax()))
    for rise in rises:
        kind = _unwanted(rise, len(net), samples)
        if kind and cut.sum() + (~cut[slice(*rise.rows)]).sum() < MOST_CUT * len(net):
            remove(kind, rise.rows, rise.column, rise.factor)
    clean = (~cut).nonzero()[0]
    begin, end = int(clean[0]), int(clean[-1]) + 1
    exclude = tuple(trace.between(first + a, first + b) for a, b in runs(cut) if begin < a < end)
    return Pick(
        Windows(signal=trace.between(first + begin, first + end), exclude=exclude),
        removals=tuple(sorted(removals, key=lambda removal: removal.span)),
        is_clean=bool(cut[spikes].all()) and all(cut[slice(*rise.rows)].all() for rise in rises),
    )


def _unwanted(rise: Excursion, sweeps: int, samples: str) -> CutKind | None:
    start, stop = rise.rows
    is_dirt = start <= 1 and stop < sweeps / 4 and rise.sharp and rise.factor > DIRT_RISE
    if is_dirt and samples != "whole":
        return "surface"
    if samples in ("uniform", "glass") or (samples == "auto" and rise.sharp):
        return "rise"
    return None


def foreign_sweeps(
    trace: Analysis, net: Floats, column: int, blank: Floats, is_zoned: bool
) -> Mask:
    """What a stricter analyst would cut from these sweeps: every spike and rise, sharp or not."""
    if len(net) < FEWEST:
        return np.zeros(len(net), bool)
    comparison = contamination.compare(net, column, arrays.zero_if_missing(blank), trace.one_count)
    spikes = contamination.spikes(comparison)
    foreign, least = spikes.copy(), ALARMING_RISE if is_zoned else RISE
    for rise in contamination.excursions(
        comparison, column, spikes, _smoothing_width(trace), least
    ):
        if foreign.sum() + (~foreign[slice(*rise.rows)]).sum() < MOST_CUT * len(net):
            foreign[slice(*rise.rows)] = True
    return foreign
