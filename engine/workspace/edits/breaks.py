"""Breaks set by hand. The first edit fixes all of a transect's breaks, so that they stay."""

from engine.ablations.ablation import Ablation
from engine.arrays import Floats
from engine.errors import SettingError
from engine.results.breaks import break_times
from engine.workspace.workspace import Workspace

SENSITIVITIES = (0.1, 0.25, 0.5, 0.7, 1.0, 1.5, 2.0, 3.0, 5.0, 10.0)  # that a key steps through


def add_break(work: Workspace, ablation: Ablation, time: float) -> float:
    """At the sweep nearest to a time in the file, whose own time is returned."""
    times, rows = _sweeps(work, ablation)
    row = int(abs(times - time).argmin())
    if row == 0 or time > times[-1] + ablation.trace.step:
        raise SettingError("a break must lie inside the signal", "Choose a place within it.")
    _keep(work, ablation, times, {*rows, row})
    return float(times[row])


def move_break(work: Workspace, ablation: Ablation, time: float, sweeps: int) -> float:
    """Move the break nearest to a time, never onto its neighbour. Returns where it now is."""
    times, rows = _sweeps(work, ablation)
    n, edges = _nearest(times, rows, time), [0, *rows, len(times)]
    rows[n] = min(max(rows[n] + sweeps, edges[n] + 1), edges[n + 2] - 1)
    _keep(work, ablation, times, set(rows), burst=("break", ablation.key, n))
    return float(times[rows[n]])


def remove_break(work: Workspace, ablation: Ablation, time: float) -> None:
    """Remove the break nearest to a time."""
    times, rows = _sweeps(work, ablation)
    del rows[_nearest(times, rows, time)]
    _keep(work, ablation, times, set(rows))


def step_sensitivity(work: Workspace, up: bool) -> None:
    now = work.results.options.break_sensitivity
    if not work.results.options.breaks:
        raise SettingError("no analyte is searched for breaks", "Choose one first.")
    higher, lower = [s for s in SENSITIVITIES if s > now], [s for s in SENSITIVITIES if s < now]
    work.set(break_sensitivity=min(higher, default=now) if up else max(lower, default=now))


def _sweeps(work: Workspace, ablation: Ablation) -> tuple[Floats, list[int]]:
    """The signal's times, and the rows among them at which a break lies."""
    ablation = work.results.ablation(ablation.key)
    times = ablation.trace.time[ablation.trace.rows(ablation.windows.signal)]
    if ablation.role != "unknown" or not len(times):
        raise SettingError(f"{ablation.label} can have no breaks", "Only an unknown's signal has.")
    inside = [t for t in break_times(work.results, ablation) or () if times[0] < t <= times[-1]]
    return times, sorted({int(times.searchsorted(time)) for time in inside})


def _nearest(times: Floats, rows: list[int], time: float) -> int:
    if not rows:
        raise SettingError("this transect has no break", "Add one first.")
    return int(abs(times[rows] - time).argmin())


def _keep(
    work: Workspace, ablation: Ablation, times: Floats, rows: set[int], burst: object = None
) -> None:
    """The user's breaks outside the signal stay too, for when its window is widened again."""
    earlier = work.results.ablation(ablation.key).choice.breaks or ()
    outside = [time for time in earlier if not times[0] < time <= times[-1]]
    breaks = sorted([*outside, *(float(times[row]) for row in rows)])
    work.change(ablation.key, burst, breaks=tuple(breaks))
