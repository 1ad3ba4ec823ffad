"""Pick the signal window of one ablation, and say what is doubtful about it."""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.ablations.ablation import BlankSource
from engine.ablations.doubt import CutKind, Doubt
from engine.ablations.firings import Rows
from engine.ablations.survey import Survey
from engine.arrays import Floats, Mask, Span, runs
from engine.project.decisions import Windows
from engine.session import Analysis
from engine.windows import contamination, plateau
from engine.windows.contamination import Comparison, Excursion
from engine.windows.guide import guide_of
from engine.windows.habits import Habits

LONGEST_SPOT = 100.0  # seconds; a longer ablation is a transect, whatever the sheet says
FEWEST = 8  # sweeps, to tell anything from their ratios
SMOOTHING = 1.2  # seconds, about the washout of a cell: nothing real is briefer
RISE = 2.0  # times the host; zoning alone often gives less
UNIFORM_RISE = 1.5  # the same, where samples have no zoning
DIRT_RISE = 3.0  # the same, for the surface of a zoned sample
ALARMING_RISE = 5.0  # a sharp rise that is told even where bands are expected
MOST_CUT = 0.7  # of the plateau; beyond that, the contaminant is the sample
MOSTLY = 0.7  # the share of a rise that must be cut for it to count as cut out
MOST_DOUBTS = 2  # about rises; more would bury the other reasons
LINGERING = 2.0  # times the usual washout
LINGERING_SLACK = 3.0  # seconds more, as a washout is known only to a few sweeps


@dataclass(frozen=True)
class Pick:
    windows: Windows
    doubts: tuple[Doubt, ...] = ()
    cuts: tuple[CutKind, ...] = ()


def pick_signal(
    survey: Survey, column: int, span: Span, blank: BlankSource | None, habits: Habits, samples: str
) -> Pick:
    """`column` is the internal standard's.

    `samples` is as in the options, or "glass" for a reference material, which is never thin.
    """
    trace, rows = survey.trace, survey.trace.rows(span)
    fired = rows.stop - rows.start
    if fired <= 0:
        return Pick(Windows())
    column, internal = guide_of(survey, rows, column)
    start, stop = plateau.plateau(internal[:fired])
    if samples == "auto" and (stop - start) * trace.step > LONGEST_SPOT:
        samples = "zoned"
    if samples == "zoned" and stop - start > 3 * FEWEST:  # a signal that decays far still counts
        last_third = start + (stop - start) * 2 // 3
        stop = max(stop, last_third + plateau.plateau(internal[last_third:fired])[1])

    width, whole = _smoothing_width(trace), stop
    if samples in ("auto", "uniform"):
        stop = start + plateau.burn_through(internal[start:stop], habits.decay * trace.step, width)
    fading: tuple[Doubt, ...] = ()
    if samples != "glass" and (
        stop < whole - width or _lingers(internal, (start, whole), trace, habits)
    ):
        fading = (Doubt("fade", span=(float(trace.time[rows.start + stop - 1]), span[1])),)

    burnt: tuple[CutKind, ...] = ("burn-through",) if fading or stop < whole else ()

    start += min(round(habits.settling / trace.step), (stop - start) // 4)
    first, last = rows.start + start, rows.start + stop
    if last - first < FEWEST:
        return Pick(Windows(signal=trace.between(first, last)), fading, burnt)
    cleaned = _without_contamination(trace, column, (first, last), blank, samples)
    return Pick(cleaned.windows, cleaned.doubts + fading, cleaned.cuts + burnt)


def _smoothing_width(trace: Analysis) -> int:
    """In sweeps, and odd so that it is centred."""
    width = max(round(SMOOTHING / trace.step), 3)
    return width if width % 2 else width + 1


def _lingers(internal: Floats, rows: Rows, trace: Analysis, habits: Habits) -> bool:
    """A signal that outlasts the washout comes from a grain that is going."""
    seconds = plateau.tail(internal, *rows) * trace.step
    return seconds > LINGERING * habits.tail + LINGERING_SLACK


def _without_contamination(
    trace: Analysis, column: int, rows: Rows, blank: BlankSource | None, samples: str
) -> Pick:
    first = rows[0]
    level = np.nan_to_num(arrays.mean(blank.sweeps)) if blank else np.zeros(len(trace.analytes))
    net = trace.intensity[slice(*rows)] - level
    comparison = contamination.compare(net, column, level, trace.one_count)
    cut, kinds, doubtful = _contaminated(comparison, column, _smoothing_width(trace), samples)
    clean = (~cut).nonzero()[0]
    begin, end = int(clean[0]), int(clean[-1]) + 1
    exclude = tuple(trace.between(first + a, first + b) for a, b in runs(cut) if begin < a < end)
    doubts = tuple(
        Doubt(
            "cut-rise" if cut[slice(*rise.rows)].mean() > MOSTLY else "rise",
            trace.analytes[rise.column],
            trace.between(first + rise.rows[0], first + rise.rows[1]),
            rise.factor,
        )
        for rise in doubtful
    )
    return Pick(
        Windows(signal=trace.between(first + begin, first + end), exclude=exclude), doubts, kinds
    )


def _contaminated(
    comparison: Comparison, column: int, width: int, samples: str
) -> tuple[Mask, tuple[CutKind, ...], list[Excursion]]:
    """The sweeps to cut, what they hold, and the rises that a human should hear of."""
    spikes, uniform = contamination.spikes(comparison), samples in ("uniform", "glass")
    sweeps = len(spikes)
    cut = np.zeros(sweeps, bool) if samples == "whole" else spikes.copy()
    kinds: list[CutKind] = ["spike"] if cut.any() else []
    told = np.zeros(sweeps, bool)
    doubtful: list[Excursion] = []
    least = UNIFORM_RISE if uniform else RISE
    for rise in contamination.excursions(comparison, column, spikes, width, least):
        start, stop = rise.rows
        dirt = start <= 1 and stop < sweeps / 4 and rise.sharp and rise.factor > DIRT_RISE
        unwanted = uniform or (samples == "auto" and rise.sharp) or (samples == "zoned" and dirt)
        is_cut = unwanted and cut.sum() + (~cut[start:stop]).sum() < MOST_CUT * sweeps
        if is_cut:
            cut[start:stop] = True
            kinds.append("surface" if dirt else "rise")
        alarming = rise.sharp and rise.factor > ALARMING_RISE
        expected = samples in ("zoned", "whole") and not alarming
        settled = is_cut and (dirt or rise.factor < RISE)
        if not (expected or settled or told[start:stop].any() or len(doubtful) >= MOST_DOUBTS):
            doubtful.append(rise)
        told[start:stop] = True
    return cut, tuple(dict.fromkeys(kinds)), doubtful
