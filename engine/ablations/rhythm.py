"""Which firings are ablations, judged by what is usual in their session.

A firing may also be a cleaning pass, a stray burst, or a part of an ablation with a dead stretch.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from engine.ablations.contrast import SLOW_SWEEP
from engine.ablations.firings import PAUSE, Firing
from engine.arrays import Floats, Span, mean, median, median_low
from engine.session import Analysis

PASS_SHARE = 0.3  # of the firing beside it; what is shorter is a cleaning pass or a burst
LONG_PASS_SHARE = 0.6  # the same, where nearly every file has such a pass before its ablation
BURST_SHARE = 0.12  # under this, not even a thin shell among thick ones
ALIKE = 0.15  # lengths within this share, and two sweeps, come from one setting of the laser
MOST = 0.6  # the share of files or firings that makes a habit
CLEANED = 1 / 3  # of the ablations have a pass where it is a habit; standards often get none
FEWEST = 3  # files or firings that can show one
TRAIN = 4  # so many short firings in a row are a line of spots, if they last long enough together
MOST_PARTS = 3  # that dead stretches are taken to divide an ablation into
FEWEST_SWEEPS = 5  # a briefer firing shows the surface, whatever lies under it
OTHER_MATERIAL = 2.0  # the factor by which the median analyte differs; dirt raises only a few
DEAD_SHARE = 0.1  # of a long run's shorter gaps; the stage takes longer to reach another spot
LONG_RUN = 6  # firings, to show what its gaps are
BRIEF_GAP = 2  # slow sweeps; how far the signal falls in so few depends on when each is taken
BRIEFLY = 1 / 3  # of the sure pauses are so brief, where the user moves on at once
DIP = 8.0  # times under both sides; a slow cell may empty no further between two spots
SPOT_OVER_GAP = 3.0  # what lasts less, between such dips, is one pulse of a slow laser
SLOWEST_PULSES = 10.0  # seconds apart; no laser is run so slowly, whatever the session

Fired = tuple[Analysis, Sequence[Firing]]


@dataclass(frozen=True)
class Rhythm:
    """What is usual in a session. Lengths are in seconds."""

    one_a_file: bool = False
    length: float | None = None  # of an ablation, if most last the same
    span: Span | None = None  # where it lies in its file, if that is always the same
    cleans: bool = False  # most files or ablations have a cleaning pass
    long_passes: bool = False  # and it lasts up to LONG_PASS_SHARE of the ablation
    spot_lengths: tuple[float, ...] = ()  # that ablations are known to have
    brief_pauses: bool = False  # sweeps are too slow to show how deep the pauses are


@dataclass(frozen=True)
class Sorted:
    ablations: tuple[Firing, ...]
    strays: tuple[Firing, ...]  # cleaning passes and bursts


def alike(one: float, other: float, step: float) -> bool:
    return abs(one - other) <= ALIKE * max(one, other) + 2 * step


def _is_habit(votes: Sequence[bool]) -> bool:
    return len(votes) >= FEWEST and sum(votes) >= MOST * len(votes)


def rhythm_of(session: Sequence[Fired], blanks: Mapping[Analysis, Floats]) -> Rhythm:
    files = [(trace, _across_dips(firings)) for trace, firings in session if firings]
    if not files:
        return Rhythm()
    step = files[0][0].step
    pairs = [firings for _, firings in files if len(firings) == 2]
    shorter_first = [first.sweeps < LONG_PASS_SHARE * second.sweeps for first, second in pairs]
    long_passes = _is_habit([len(firings) == 2 for _, firings in files]) and all(shorter_first)
    long_passes = long_passes and _regular([first.sweeps * step for first, _ in pairs], step)
    share = LONG_PASS_SHARE if long_passes else PASS_SHARE
    main, short, passes, opens_with_pass = [], [], 0, []
    for trace, firings in files:
        hosts = _hosts(firings, share, BURST_SHARE)
        main.append((trace, [firing for firing in firings if firing not in hosts]))
        short += [(trace, firing, host) for firing, host in hosts.items()]
        opens_with_pass.append(firings[0] in hosts)
        passes += sum(hosts.get(one) == other for one, other in pairwise(firings))
    lengths = [firing.sweeps * trace.step for trace, firings in main for firing in firings]
    one_a_file = len(files) > 1 and sum(len(f) == 1 for _, f in main) >= MOST * len(files)
    # Glasses among transects are short and alike too, but do not come before every transect.
    brief = [firing.sweeps * step for _, firing, _ in short]
    has_short_spots = (
        not one_a_file
        and passes < MOST * len(lengths)
        and _regular(brief, step)
        # A dirty surface can pass for another material, but most passes do not.
        and _is_habit([_differ(trace, f, host, blanks[trace]) for trace, f, host in short])
    )
    # With several spots to a file, only the first may get a pass.
    cleans_first = _is_habit(opens_with_pass) and _regular(brief, step) and not has_short_spots
    return Rhythm(
        one_a_file,
        median_low(lengths) if _regular(lengths, step) else None,
        _usual_span(main, step) if one_a_file else None,
        passes >= CLEANED * len(lengths) or cleans_first,
        long_passes,
        tuple(sorted({*lengths, median_low(brief)} if has_short_spots else {*lengths})),
        step >= SLOW_SWEEP and not one_a_file and _pauses_are_brief(session),
    )


def _pauses_are_brief(session: Sequence[Fired]) -> bool:
    gaps = [
        after.start - before.stop
        for _, firings in session
        for before, after in pairwise(firings)
        if after.pause >= PAUSE
    ]
    return sum(gap <= BRIEF_GAP for gap in gaps) >= max(BRIEFLY * len(gaps), FEWEST)


def _hosts(firings: Sequence[Firing], before: float, after: float) -> dict[Firing, Firing]:
    """Each short firing, and the long one that it goes with.

    It is short if it lasts under the share `before` of the next long one, or `after` of the last.
    """
    hosts: dict[Firing, Firing] = {}
    for share, order in ((before, firings[::-1]), (after, firings)):
        host = None
        for firing in [firing for firing in order if firing not in hosts]:
            if host and firing.sweeps < share * host.sweeps:
                hosts[firing] = host
            else:
                host = firing
    return hosts


def _regular(lengths: Sequence[float], step: float) -> bool:
    middle = median_low(lengths) if lengths else 0.0
    return _is_habit([alike(length, middle, step) for length in lengths])


def _usual_span(files: Sequence[Fired], step: float) -> Span | None:
    """From when most files' ablations start, to when the longer ones end."""
    spans = [trace.between(f[0].start, f[0].stop) for trace, f in files if len(f) == 1]
    start = median_low(start for start, _ in spans)
    end = sorted(end for _, end in spans)[(len(spans) - 1) * 3 // 4]
    slack = ALIKE * (end - start) + 2 * step
    return (start, end) if _is_habit([abs(span[0] - start) <= slack for span in spans]) else None


def sort_out(trace: Analysis, firings: Sequence[Firing], blank: Floats, rhythm: Rhythm) -> Sorted:
    """`blank` is the trace's, per analyte."""
    if len(firings) < 2:
        return Sorted(tuple(firings), ())
    whole = _across_dead_sweeps(_across_cracks(trace, firings, rhythm))
    whole = _rejoined(trace, whole, rhythm)
    strays = _strays(trace, whole, blank, rhythm)
    return Sorted(
        tuple(f for f in whole if f not in strays), tuple(f for f in whole if f in strays)
    )


def _joined(parts: Sequence[Firing]) -> Firing:
    return Firing(parts[0].start, parts[-1].stop, max(part.level for part in parts))


def _across_dips(firings: Sequence[Firing]) -> list[Firing]:
    """Valleys so shallow are more often cracks than pauses, and must not set the rhythm."""
    joined: list[Firing] = []
    for firing in firings:
        is_dip = joined and firing.pause < DIP
        joined.append(_joined([joined.pop(), firing]) if is_dip else firing)
    return joined


def _across_cracks(trace: Analysis, firings: Sequence[Firing], rhythm: Rhythm) -> list[Firing]:
    """A shallow valley is a pause only if what it parts is as regular as ablations are."""
    chains: list[list[Firing]] = []
    for firing in firings:
        if firing.runs_on and chains:
            chains[-1].append(firing)
        else:
            chains.append([firing])
    parted = []
    for chain in chains:
        lengths = [firing.sweeps * trace.step for firing in chain]
        model = median_low(lengths) if len(chain) >= FEWEST else rhythm.length
        is_regular = model and all(alike(length, model, trace.step) for length in lengths)
        if any(b.pause < DIP and _is_pulse(a, b, trace.step) for a, b in pairwise(chain)):
            is_regular = False
        is_pass = rhythm.cleans and len(chain) == 2 and lengths[0] < PASS_SHARE * lengths[1]
        is_row = rhythm.brief_pauses and _is_row_of_spots(chain)
        parted += chain if is_regular or is_pass or is_row else [_joined(chain)]
    return parted


def _is_row_of_spots(chain: Sequence[Firing]) -> bool:
    """Whatever their lengths, as long as none is a scrap of its neighbour."""
    least = max(PASS_SHARE * max(firing.sweeps for firing in chain), FEWEST_SWEEPS)
    return all(firing.sweeps >= least for firing in chain)


def _is_pulse(firing: Firing, following: Firing, step: float) -> bool:
    gap = following.start - firing.stop
    if firing.sweeps < 2 * FEWEST_SWEEPS:
        return True
    return gap * step < SLOWEST_PULSES and firing.sweeps < SPOT_OVER_GAP * gap


def _across_dead_sweeps(firings: list[Firing]) -> list[Firing]:
    """Two parts with hardly a gap are one, if together they last as long as other spots do."""
    if len(firings) < LONG_RUN:
        return firings
    gaps = sorted(after.start - before.stop for before, after in pairwise(firings))
    longest_dead = DEAD_SHARE * gaps[len(gaps) // 4]
    lengths = [firing.sweeps for firing in firings]
    joined = firings[:1]
    for firing in firings[1:]:
        parts = [joined[-1], firing]
        is_one = firing.start - joined[-1].stop < longest_dead and (
            sum(_make_one(parts, length, longest_dead) for length in lengths) >= FEWEST
        )
        joined.append(_joined([joined.pop(), firing]) if is_one else firing)
    return joined


def _rejoined(trace: Analysis, firings: list[Firing], rhythm: Rhythm) -> list[Firing]:
    """Join what a dead stretch has divided: parts that together make one usual ablation."""
    is_line = len(firings) >= TRAIN and _regular([firing.sweeps for firing in firings], 1)
    if rhythm.span and not is_line:
        start, end = rhythm.span
        slack = ALIKE * (end - start) + 2 * trace.step
        # A cleaning pulse just before the usual start stays apart.
        inside = [
            n
            for n, firing in enumerate(firings)
            if trace.time[firing.start] >= start - slack
            and start + 2 * trace.step < trace.time[firing.stop - 1] <= end + slack
        ]
        parts = [firings[n] for n in inside]
        if len(parts) > 1:
            return [*firings[: inside[0]], _joined(parts), *firings[inside[-1] + 1 :]]
    if not rhythm.length:
        return firings
    gaps = [after.start - before.stop for before, after in pairwise(firings)]
    longest_gap = median_low(gaps) / 2 if len(gaps) >= FEWEST else np.inf
    joined, n = [], 0
    while n < len(firings):
        choices = (firings[n : n + count] for count in range(MOST_PARTS, 1, -1))
        fitting = (p for p in choices if _make_one(p, rhythm.length / trace.step, longest_gap))
        parts = next(fitting, firings[n : n + 1])
        joined.append(_joined(parts))
        n += len(parts)
    return joined


def _make_one(parts: Sequence[Firing], usual_sweeps: float, longest_gap: float) -> bool:
    sweeps = parts[-1].stop - parts[0].start
    return (
        alike(sweeps, usual_sweeps, 1)
        and not any(alike(part.sweeps, usual_sweeps, 1) for part in parts)
        and sum(part.sweeps for part in parts) > sweeps / 2
        and all(after.start - before.stop < longest_gap for before, after in pairwise(parts))
    )


def _strays(trace: Analysis, firings: list[Firing], blank: Floats, rhythm: Rhythm) -> set[Firing]:
    share = LONG_PASS_SHARE if rhythm.long_passes else PASS_SHARE
    # Where spots are fired in a row and nobody cleans, a short firing is more likely a thin shell.
    if not (rhythm.one_a_file or rhythm.cleans):
        share = BURST_SHARE
    hosts = _hosts(firings, share, PASS_SHARE if rhythm.one_a_file else BURST_SHARE)
    strays: set[Firing] = set()
    for host, group in groupby(firings, hosts.get):
        short = list(group)
        if host and not _is_line(short, host):
            strays |= {f for f in short if not _is_short_spot(trace, f, host, blank, rhythm)}
    return strays | _out_of_step(trace, [f for f in firings if f not in strays], rhythm)


def _is_line(short: Sequence[Firing], host: Firing) -> bool:
    lengths = [firing.sweeps for firing in short]
    return len(short) >= TRAIN and _regular(lengths, 1) and sum(lengths) > PASS_SHARE * host.sweeps


def _is_short_spot(
    trace: Analysis, firing: Firing, host: Firing, blank: Floats, rhythm: Rhythm
) -> bool:
    """As a glass is beside a transect: as long as other ablations, and of another material."""
    length = firing.sweeps * trace.step
    if firing.sweeps < FEWEST_SWEEPS:
        return False
    if not any(abs(length - known) <= ALIKE * known for known in rhythm.spot_lengths):
        return False
    return _differ(trace, firing, host, blank)


def _differ(trace: Analysis, firing: Firing, host: Firing, blank: Floats) -> bool:
    """Whether the two are of different materials."""
    floor = np.abs(blank) + trace.one_count
    one, other = (
        np.fmax(mean(trace.intensity[f.start : f.stop]) - blank, floor) for f in (firing, host)
    )
    logs = np.log(one / other)[(one > floor) | (other > floor)]
    return bool(len(logs) and median(np.abs(logs - median(logs))) > np.log(OTHER_MATERIAL))


def _out_of_step(trace: Analysis, firings: Sequence[Firing], rhythm: Rhythm) -> set[Firing]:
    """Where each file has one ablation of one length, a much shorter firing beside it is none."""
    if not (rhythm.one_a_file and rhythm.length):
        return set()
    lengths = {firing: firing.sweeps * trace.step for firing in firings}
    if sum(alike(length, rhythm.length, trace.step) for length in lengths.values()) != 1:
        return set()
    return {f for f, length in lengths.items() if length < LONG_PASS_SHARE * rhythm.length}
