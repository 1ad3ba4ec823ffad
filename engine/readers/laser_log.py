"""A laser's log: when it fired, by its own clock, and at what."""

from collections.abc import Collection
from datetime import datetime
from itertools import groupby, zip_longest
from operator import attrgetter

from engine.errors import AblatioError
from engine.project.decisions import Cut
from engine.readers.dates import settle
from engine.readers.records import find_records, need_records
from engine.readers.table import Table

EPOCH = datetime(2000, 1, 1)
BRIDGE = 5.0  # seconds; a shorter pause within one sequence is the step to a raster's next line
PULSE = 6.0  # seconds, the longest cleaning pulse
SHORTEST = 2.0  # seconds; a briefer shot is a cleaning pulse, whatever its name
PULSE_SHARE = 0.25  # a cleaning pulse is brief beside the ablation that it cleans for


def _fits(titles: Collection[str]) -> bool:
    return {"timestamp", "laser_state"} <= {*titles}


def recognises(table: Table) -> bool:
    return find_records(table, _fits) is not None


def read_log(table: Table) -> tuple[Cut, ...]:
    """Its ablations, in seconds since `EPOCH`. The lines of one raster are one ablation."""
    records = need_records(table, _fits, "the columns Timestamp, Comment and Laser State")
    rows = [row for row in records if records.text(row, "laser_state")]  # the rest are cut short
    dates = settle([records.text(row, "timestamp") for row in rows], table.reading.date_order)[0]
    events, sequence, name = [], 0, ""
    for row, date in zip(rows, dates, strict=True):
        if date is None:
            raise table.error("its time cannot be read", "Keep the date and the seconds.", row)
        if number := records.text(row, "sequence_number"):
            sequence, name = row, records.text(row, "comment") or number
        on = records.text(row, "laser_state").lower() == "on"
        events.append(((date - EPOCH).total_seconds(), row, on, sequence, name))
    shots: list[tuple[int, Cut]] = []
    start = None
    for time, _, on, sequence, name in sorted(events):
        if on and start is None:
            start = sequence, name, time
        elif start and not on:
            shots.append((start[0], Cut(start[1] or "unnamed", start[2], time)))
            start = None
    cuts = []
    for _, sequence_shots in groupby(shots, lambda shot: shot[0]):
        cuts += _joined([cut for _, cut in sequence_shots])
    if not any(cut.end > cut.start for cut in cuts):
        advice = "Its times need their seconds, and Laser State must go On and Off."
        raise AblatioError("the laser never fires in this log", advice, table.file)
    cuts.sort(key=attrgetter("start"))
    pairs = zip_longest(cuts, cuts[1:])
    return tuple(cut for cut, following in pairs if not (following and _cleans_for(cut, following)))


def _cleans_for(shot: Cut, following: Cut) -> bool:
    """A cleaning pulse may have a sequence of its own."""
    longest = PULSE if shot.name in following.name or following.name in shot.name else SHORTEST
    return shot.end - shot.start < min(longest, (following.end - following.start) * PULSE_SHARE)


def _joined(shots: list[Cut]) -> list[Cut]:
    """One sequence's shots, without its cleaning pulses."""
    longest = max(shot.end - shot.start for shot in shots)
    ablating = [s for s in shots if s.end - s.start >= min(longest * PULSE_SHARE, PULSE)]
    joined = ablating[:1]
    for shot in ablating[1:]:
        if shot.start - joined[-1].end < BRIDGE:
            joined[-1] = Cut(shot.name, joined[-1].start, shot.end)
        else:
            joined.append(shot)
    return joined
