"""Pick the signal window of one ablation, and say what is doubtful about it."""

import numpy as np

from engine import arrays
from engine.ablations.survey import Survey
from engine.arrays import Mask, Span, runs
from engine.project.decisions import Windows
from engine.session import Analysis
from engine.windows import contamination, plateau
from engine.windows.contamination import Comparison, Excursion
from engine.windows.habits import Habits

LONGEST_SPOT = 100.0  # seconds; a longer ablation is a transect, whatever the sheet says
FEWEST = 8  # sweeps, to tell anything from their ratios
RISE = 2.0  # times the host; where samples are uniform, less will do
MOST_CUT = 0.7  # of the plateau; beyond that, the contaminant is the sample

Pick = tuple[Windows, tuple[str, ...]]


def pick_signal(
    survey: Survey, span: Span, blank: Span | None, habits: Habits, samples: str
) -> Pick:
    """`samples` is as in the options, or "glass" for a reference material, which is never thin."""
    trace, rows = survey.trace, survey.trace.rows(span)
    if rows.stop <= rows.start:
        return Windows(), ()
    internal = survey.firing.smooth[rows.start : rows.stop + plateau.TAIL] - survey.firing.level
    start, stop = plateau.plateau(internal[: rows.stop - rows.start])
    if samples == "auto" and (stop - start) * trace.step > LONGEST_SPOT:
        samples = "zoned"
    if samples == "zoned" and stop - start > 3 * FEWEST:  # a signal that decays far still counts
        late = start + (stop - start) * 2 // 3
        stop = max(stop, late + plateau.plateau(internal[late : rows.stop - rows.start])[1])
    width, doubts, whole = max(round(1.2 / trace.step), 3) | 1, [], stop
    if samples in ("auto", "uniform"):
        stop = start + plateau.burn_through(internal[start:stop], habits.decay * trace.step, width)
    lingers = plateau.tail(internal, start, whole) * trace.step > 2 * habits.tail + 3
    if samples != "glass" and (lingers or stop < whole - width):
        doubts.append(
            f"signal fades after {trace.time[rows.start + stop - 1]:.0f} s, as if burnt through"
        )
    start += min(round(habits.settling / trace.step), (stop - start) // 4)
    first, count = rows.start + start, stop - start
    if count < FEWEST:
        return Windows(signal=trace.between(first, first + count)), tuple(doubts)
    level = arrays.mean(trace.intensity[trace.rows(blank)])
    level[np.isnan(level)] = 0
    net = trace.intensity[first : first + count] - level
    cut, more = _contaminated(
        contamination.compare(net, survey.column, level, trace.one_count),
        survey,
        first,
        width,
        samples,
    )
    kept = (~cut).nonzero()[0]
    begin, end = int(kept[0]), int(kept[-1]) + 1
    exclude = tuple(trace.between(first + a, first + b) for a, b in runs(cut) if begin < a < end)
    return Windows(signal=trace.between(first + begin, first + end), exclude=exclude), (
        *more,
        *doubts,
    )


def _contaminated(
    found: Comparison, survey: Survey, first: int, width: int, samples: str
) -> tuple[Mask, list[str]]:
    spikes, uniform = contamination.spikes(found), samples in ("uniform", "glass")
    cut, told, doubts = spikes & (samples != "whole"), spikes & False, list[Excursion]()
    for excursion in contamination.excursions(
        found, survey.column, spikes, width, 1.5 if uniform else RISE
    ):
        start, stop = excursion.rows
        dirt = start <= 1 and stop < len(cut) / 4 and excursion.sharp and excursion.factor > 3
        unwanted = (
            uniform or (samples == "auto" and excursion.sharp) or (samples == "zoned" and dirt)
        )
        unwanted = bool(unwanted and cut.sum() + (~cut[start:stop]).sum() < MOST_CUT * len(cut))
        cut[start:stop] |= unwanted
        expected = samples in ("zoned", "whole") and not (excursion.sharp and excursion.factor > 5)
        settled = unwanted and (dirt or excursion.factor < RISE)
        if not (expected or settled or told[start:stop].any() or len(doubts) > 1):
            doubts.append(excursion)
        told[start:stop] = True
    gone = (bool(cut[slice(*own.rows)].mean() > 0.7) for own in doubts)
    return cut, [
        _rise(survey.trace, first, own) + ", cut out" * out
        for own, out in zip(doubts, gone, strict=True)
    ]


def _rise(trace: Analysis, first: int, excursion: Excursion) -> str:
    start, end = trace.between(first + excursion.rows[0], first + excursion.rows[1])
    factor = f"{excursion.factor:.1f}" if excursion.factor < 3 else f"{excursion.factor:.0f}"
    return f"{trace.analytes[excursion.column]} rises {factor}× at {start:.0f}–{end:.0f} s"
