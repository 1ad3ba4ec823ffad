"""The session's gas blank, which tells what a file without a blank of its own holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.ablations.contrast import LIVE_COUNTS, SPARE_COUNTS, Contrast, contrast_of
from engine.ablations.firings import STILL_THERE, Firing, find_firings
from engine.ablations.laser_off import FEWEST_BLANK
from engine.arrays import Floats, mean, median
from engine.session import Analysis

_BLANK = re.compile(
    r"(?:^|[\W_\d])(?:blanks?|blk|gas|bkg|bgd?|background|wash|washout)(?![a-z])", re.IGNORECASE
)
ABOVE_GAS = 4.0  # times the gas; the blanks of one session differ by less
FAR_UNDER = 20.0  # times; a steady file so far under most others in every way is a blank
LEFT_ON = 0.02  # of a firing's main analyte; a "blank" with more than that is still being ablated


@dataclass(frozen=True, eq=False)
class Fire:
    """The firings of one trace, and the contrast that they were found in."""

    trace: Analysis
    contrast: Contrast
    firings: list[Firing]
    throughout: bool = False  # it has no blank of its own


def fire_in(trace: Analysis, column: int | None) -> Fire:
    contrast = contrast_of(trace, column)
    return Fire(trace, contrast, find_firings(trace, contrast))


def is_named_blank(trace: Analysis) -> bool:
    return bool(_BLANK.search(trace.name))


def gas_of(fires: Sequence[Fire]) -> Floats | None:
    """Per analyte. None if no file shows a blank, as when all are cut down to their plateaus."""
    steady = [fire for fire in fires if not fire.firings]
    shown = [fire for fire in steady if is_named_blank(fire.trace)]
    shown = shown or _with_blanks(fires) or _far_under(steady)
    return median(np.array([fire.contrast.blank for fire in shown])) if shown else None


def _with_blanks(fires: Sequence[Fire]) -> list[Fire]:
    """Those with firings, unless these are only zones in files that are all signal."""
    fired = [fire for fire in fires if fire.firings]
    if 2 * sum(fire.firings[0].start >= FEWEST_BLANK for fire in fired) >= len(fires):
        return fired
    rise_at_first = 2 * sum(fire.firings[0].start > 0 for fire in fired) >= len(fires)
    if not fired or not (rise_at_first or 2 * sum(map(_rises_far, fired)) >= len(fired)):
        return []
    quiet = median(np.array([fire.contrast.blank for fire in fired]))
    return [] if any(_belies(fire.trace, quiet) for fire in fires) else fired


def _belies(trace: Analysis, gas: Floats) -> bool:
    """The laser lowers no signal, so an ablation far under a supposed gas shows it to be a host."""
    level, spare = mean(trace.intensity), SPARE_COUNTS * trace.one_count
    is_ablated = (level > FAR_UNDER * (np.abs(gas) + spare)).any()
    is_under = (gas > LIVE_COUNTS * trace.one_count) & (gas > FAR_UNDER * (np.abs(level) + spare))
    return bool(is_ablated and is_under.any())


def _rises_far(fire: Fire) -> bool:
    longest = max(fire.firings, key=lambda firing: firing.sweeps)
    level = mean(fire.trace.intensity[longest.start : longest.stop])
    return bool((level > FAR_UNDER * (np.abs(fire.contrast.blank) + fire.trace.one_count)).any())


def _far_under(steady: Sequence[Fire]) -> list[Fire]:
    if not steady:
        return []
    levels = np.array([fire.contrast.blank + fire.trace.one_count for fire in steady])
    # The geometric mean, as the gas itself is rich in some analytes.
    strength = np.exp(np.log(np.abs(levels) + 1e-30).mean(axis=1))
    is_lowest = (levels <= ABOVE_GAS * levels.min(axis=0)).all(axis=1)
    if is_lowest.all() and median(levels[0] / steady[0].trace.one_count) < LIVE_COUNTS:
        return list(steady)  # the laser never fired
    is_gas = is_lowest & (strength * FAR_UNDER < strength.max())
    return [fire for fire, applies in zip(steady, is_gas, strict=True) if applies]


def lacks_blank(fire: Fire, gas: Floats | None) -> bool:
    """Whether even the quietest sweeps of a trace were measured with the laser on."""
    if gas is None:
        return True
    trace, quiet, counted = fire.trace, fire.contrast.blank, fire.contrast.weights > 0
    floor = np.abs(gas) + SPARE_COUNTS * trace.one_count
    raised = counted & (quiet > ABOVE_GAS * floor)
    if not raised.any():
        return False
    times_gas = (quiet / floor)[counted].sum() / max((gas / floor)[counted].sum(), 1)
    if not fire.firings:
        return not is_named_blank(trace) and bool(times_gas > ABOVE_GAS)
    longest = max(fire.firings, key=lambda firing: firing.sweeps)
    net = np.nan_to_num(mean(trace.intensity[longest.start : longest.stop]) - gas)
    host = int(np.where(counted, quiet - gas, -np.inf).argmax())
    if times_gas > FAR_UNDER and quiet[host] - gas[host] > STILL_THERE * net[host]:
        return True  # what was taken for a firing is an inclusion in the host
    main = int(np.where(counted, net, -np.inf).argmax())
    is_brief = sum(f.sweeps for f in fire.firings) > len(trace.time) * 0.9 or not longest.start
    return bool(is_brief and raised[main] and quiet[main] - gas[main] > LEFT_ON * net[main])


def fired_throughout(fire: Fire, column: int | None, gas: tuple[float, ...] | None) -> Fire:
    """The same trace, held against the session's gas instead of its own quietest sweeps."""
    trace = fire.trace
    contrast = contrast_of(trace, column, np.array(gas or [0.0] * len(trace.analytes)))
    return Fire(trace, contrast, find_firings(trace, contrast), throughout=True)
