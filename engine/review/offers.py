"""The few reasonable windows of an ablation, for the user to choose among."""

from dataclasses import dataclass

import numpy as np

from engine.ablations.ablation import Ablation
from engine.arrays import running_mean
from engine.project.decisions import Windows
from engine.results.results import Results
from engine.review import queue
from engine.review.stakes import FEWEST_SWEEPS, HOST, RIVALS, narrowed, sweeps_in, uncut_windows

MOST_OFFERS = 4
FADED = 0.5  # of the signal's best; a careful analyst stops here, and the picker at a third
SMOOTHED = 5  # sweeps, so that flicker is no fade
ALIKE = 0.05  # windows that differ in a smaller share of their sweeps are one offer


@dataclass(frozen=True)
class Offer:
    label: str
    windows: Windows

    def is_in_use(self, ablation: Ablation) -> bool:
        present = ablation.windows
        return (present.signal, present.exclude) == (self.windows.signal, self.windows.exclude)


def offers(results: Results, ablation: Ablation) -> list[Offer]:
    """The present window, then the one that its gravest doubt names, then the others."""
    present, picked = ablation.windows, ablation.pick.windows
    at_stake = queue.stakes(results, ablation)
    step = queue.age_step(results, ablation)
    candidates = [
        ("as picked" if ablation.as_picked else "as set", present),
        *zip(("before the step", "after the step"), step.sides if step else (), strict=False),
        *((doubt.subject, doubt.rival) for doubt in queue.doubts(results, ablation)),
        ("as picked", Windows(present.blank, picked.signal, picked.exclude)),
        ("uncut", uncut_windows(ablation)),
        ("only the host", at_stake.windows[HOST] if at_stake else None),
        ("before the fade", _before_the_fade(results, ablation)),
    ]
    chosen: list[Offer] = []
    for label, windows in candidates:
        if (
            windows
            and windows.signal
            and all(_differ(ablation, windows, o.windows) for o in chosen)
        ):
            chosen.append(Offer(label, windows))
    if len(chosen) == 1 and at_stake:  # its halves at least show whether it is uniform
        halves = zip(RIVALS[:2], at_stake.windows, strict=False)
        chosen += [Offer(label, windows) for label, windows in halves if windows]
    return chosen[:MOST_OFFERS]


def _differ(ablation: Ablation, one: Windows, other: Windows) -> bool:
    """A narrow cut can hold a zircon, so only their ends may be nearly alike."""
    if one.exclude != other.exclude:
        return True
    first, second = (sweeps_in(windows, ablation.trace) for windows in (one, other))
    return bool((first != second).sum() > ALIKE * first.sum())


def _before_the_fade(results: Results, ablation: Ablation) -> Windows | None:
    measured = results.measurement(ablation)
    in_use = ~np.isnan(measured.net[:, measured.column])
    if measured.fault or in_use.sum() < 2 * FEWEST_SWEEPS:
        return None
    level, time = (
        running_mean(measured.net[in_use, measured.column], SMOOTHED),
        measured.time[in_use],
    )
    last = int(np.flatnonzero(level >= FADED * level.max())[-1])
    if last < FEWEST_SWEEPS:
        return None
    return narrowed(ablation.windows, (float(time[0]), float(time[last])))
