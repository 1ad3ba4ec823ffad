"""A laser's log: when it fired, by its own clock, and at what."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby, pairwise
from operator import attrgetter

from engine.errors import AblatioError
from engine.project.decisions import Cut
from engine.project.rasters import Raster
from engine.readers.dates import settle
from engine.readers.log_rasters import rasters_in, scan_of
from engine.readers.records import find_records, need_records
from engine.readers.stage import Stage
from engine.readers.stage_speed import speed_during
from engine.readers.table import Table

EPOCH = datetime(2000, 1, 1)
_CLEANING = re.compile(r"clean|pre.?abl", re.IGNORECASE)
MOST_ROWS = 500_000  # a raster of ten thousand lines takes a tenth of that
BRIDGE = 5.0  # seconds; a shorter pause within one sequence is the step to a raster's next line
PASS_SHARE = 0.3  # of the shot that follows on the same site; what is shorter cleans it
PULSE_SHARE = 0.05  # the same under another name; a glass beside a transect lasts longer than that
RASTER_LINES = 3  # so many shots of one sequence, in quick succession, are no pass and its ablation


def _fits(titles: Collection[str]) -> bool:
    return {"timestamp", "laser_state"} <= {*titles}


def recognises(table: Table) -> bool:
    return find_records(table, _fits) is not None


@dataclass(frozen=True)
class Log:
    """In seconds since `EPOCH`. The lines of one raster are one ablation."""

    ablations: tuple[Cut, ...]
    passes: tuple[Cut, ...]  # that clean the surface
    rasters: tuple[Raster, ...] = ()


def read_log(table: Table) -> Log:
    records = need_records(table, _fits, "the columns Timestamp, Comment and Laser State")
    records.limit_rows(MOST_ROWS, "Keep the part that belongs to this session.")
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
    stage, scans = Stage(records, rows), []
    start, before, during = None, list[int](), list[int]()
    for time, row, on, sequence, name in sorted(events):
        if on and start is None:
            start = sequence, name, time
        (during if start else before).append(row)
        if start and not on:
            speed = speed_during(stage, before, during, time - start[2])
            shots.append((start[0], Cut(start[1] or "unnamed", start[2], time, speed)))
            if scan := scan_of(stage, *shots[-1], during[0], row):
                scans.append(scan)
            start, before, during = None, [], []
    cuts = []
    for _, sequence_shots in groupby(shots, lambda shot: shot[0]):
        cuts += _joined([cut for _, cut in sequence_shots])
    if not any(cut.end > cut.start for cut in cuts):
        advice = "Its times need their seconds, and Laser State must go On and Off."
        raise AblatioError("the laser never fires in this log", advice, table.file)
    cuts.sort(key=attrgetter("start"))
    ablations, passes = cuts[-1:], []
    # The upper quartile is an ablation even if every other shot is a pass, and seldom the one map.
    usual = sorted(cut.end - cut.start for cut in cuts)[len(cuts) * 3 // 4]
    for cut in reversed(cuts[:-1]):
        if _cleans_for(cut, ablations[-1], usual):
            passes.append(cut)
        else:
            ablations.append(cut)
    return Log(tuple(reversed(ablations)), tuple(reversed(passes)), rasters_in(scans))


def _cleans_for(shot: Cut, following: Cut, usual: float = math.inf) -> bool:
    """A cleaning pass may have a sequence of its own, named for the site or for what it does."""
    same_site = _holds(shot.name, following.name) or _holds(following.name, shot.name)
    length = following.end - following.start
    if same_site or _CLEANING.search(shot.name):
        return shot.end - shot.start < PASS_SHARE * length
    return shot.end - shot.start < PULSE_SHARE * min(length, usual)


def _holds(name: str, part: str) -> bool:
    """`fish 1 pre` holds `fish 1`, but `fish 12` does not."""
    return bool(re.search(rf"(?<![^\W_]){re.escape(part)}(?![^\W_])", name))


def _joined(shots: list[Cut]) -> list[Cut]:
    """One sequence's shots, with the lines of a raster as one."""
    groups = [shots[:1]]
    for before, shot in pairwise(shots):
        if shot.start - before.end < BRIDGE:
            groups[-1].append(shot)
        else:
            groups.append([shot])
    cuts = []
    for group in groups:
        is_raster = len(group) >= RASTER_LINES and not _cleans_for(group[-2], group[-1])
        while len(group) > 1 and not is_raster and _cleans_for(group[0], group[-1]):
            cuts.append(group.pop(0))
        speed = group[0].speed if len(group) == 1 else None  # the pauses would count as distance
        cuts.append(Cut(group[0].name, group[0].start, group[-1].end, speed))
    return cuts
