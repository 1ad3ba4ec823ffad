"""How a session's ablations rise, decay and wash out."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from engine.ablations.survey import Survey
from engine.arrays import median_low
from engine.windows import plateau
from engine.windows.guide import guide_of


@dataclass(frozen=True)
class Habits:
    """How an ablation goes; or, as the median of many, how a session's do."""

    settling: float  # seconds
    decay: float  # of the signal, per second
    tail: float  # seconds of washout; zero if the file ends first


def habits_in(survey: Survey, internal: int) -> list[tuple[str, Habits]]:
    """Those of each ablation in a trace, with its analysis's name."""
    trace, step = survey.trace, survey.trace.step
    named = []
    for cut in survey.cuts:
        rows = trace.rows(cut.span)
        net = guide_of(survey, rows, internal)[1]
        start, stop = plateau.plateau(net[: rows.stop - rows.start])
        fall, tail = plateau.decay(net[start:stop]), plateau.tail(net, start, stop)
        settling = plateau.settling(net[start:stop], fall)
        if rows.start + stop + tail >= len(trace.time):
            tail = 0
        named.append((cut.name, Habits(settling * step, fall / step, tail * step)))
    return named


def shared_habits(named: Sequence[tuple[str, Habits]], glasses: Collection[str]) -> Habits:
    """One trim for the session, so that samples and standards begin at the same depth.

    The usual decay is that of the analyses in `glasses`, as those cannot be burnt through.
    The figures are rounded so that one more file seldom moves every window.
    """
    if not named:
        return Habits(0, 0, 0)
    every = [habits for _, habits in named]
    thick = [habits for name, habits in named if name in glasses] or every
    settling = min(median_low(habits.settling for habits in group) for group in (thick, every))
    tails = [habits.tail for habits in thick if habits.tail] or [habits.tail for habits in every]
    decay = median_low(habits.decay for habits in thick)
    return Habits(round(settling, 1), round(decay, 3), round(median_low(tails)))
