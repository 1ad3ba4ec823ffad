"""Names for files that have only running numbers: from their batch, its log, or the laser's."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from operator import attrgetter
from pathlib import PurePosixPath

from engine.project.decisions import Cut
from engine.readers.laser_log import EPOCH
from engine.session import Analysis

# As MassHunter numbers them, and as a file manager numbers copies of one name.
_RUNNING = re.compile(r"(\d{1,6})(smpl|cal[sb]|_?blk|_?std|_?qc\d?)?#?(?:[ _(]+\d+\)?)?", re.I)
_LATEST_START = 99  # bare numbers that all lie above this are names, like 610 and 91500
_TRIGGER_SLACK = 0.25  # of a file's length: how much the wait for its shot may vary


@dataclass(frozen=True)
class Logs:
    """What the logs that lie among the raw files say."""

    batches: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by folder and stem
    shots: Sequence[Cut] = ()


def better_names(
    analyses: Sequence[Analysis], dates: Sequence[datetime | None], logs: Logs, notes: list[str]
) -> dict[Analysis, tuple[str, str]]:
    """For those that get one: the name, and what gave it."""
    batches: dict[str, list[Analysis]] = {}
    for analysis in analyses:
        batches.setdefault(_batch_of(analysis), []).append(analysis)
    numbered = {batch: files for batch, files in batches.items() if _only_numbered(files)}
    by_batch = {
        analysis: batch if len(files) == 1 else f"{batch}_{analysis.name}"
        for batch, files in numbered.items()
        for analysis in files
        if batch and (len(batches) > 1 or (len(files) == 1 and not analysis.name.isdigit()))
    }
    by_batch_log = {
        analysis: name
        for files in numbered.values()
        for analysis in files
        if (name := _logged_name(analysis, logs))
    }
    if len(by_batch_log) > 1 and len(set(by_batch_log.values())) == 1:
        by_batch_log = {}  # the software's default, such as Sample
    by_laser = {}
    if not _differ_in_words([(by_batch | by_batch_log).get(a) or _title(a) for a in analyses]):
        by_laser = _by_laser_log(analyses, dates, logs.shots)
    names: dict[Analysis, tuple[str, str]] = {}
    for source, given in (
        ("log", by_laser),
        ("batch log", by_batch_log),
        ("batch", by_batch),
    ):
        if given.keys() - names.keys():
            notes.append(f"Files that have only a running number are named by their {source}.")
        names = {analysis: (name, source) for analysis, name in given.items()} | names
    return names


def _title(analysis: Analysis) -> str:
    return f"{analysis.name} {analysis.header_name}"


def _differ_in_words(names: Sequence[str]) -> bool:
    return len({re.sub(r"\d+", "", name) for name in names}) > 1


def _batch_of(analysis: Analysis) -> str:
    """The folder goes before the header, as somebody may have corrected its name."""
    folders = PurePosixPath(analysis.file).parents
    return next((f.stem for f in folders if f.suffix.lower() == ".b"), analysis.batch)


def _only_numbered(files: Sequence[Analysis]) -> bool:
    matches = [match for analysis in files if (match := _RUNNING.fullmatch(analysis.name))]
    return len(matches) == len(files) and any(m[2] or int(m[1]) <= _LATEST_START for m in matches)


def _logged_name(analysis: Analysis, logs: Logs) -> str:
    folders = map(str, PurePosixPath(analysis.file).parents)
    log = next((logs.batches[folder] for folder in folders if folder in logs.batches), {})
    name = log.get(analysis.name.lower(), "")
    repeats_the_number = analysis.name.lstrip("0").lower() in (
        name.lstrip("0").lower(),
        name.lstrip("0") + "smpl",
    )
    return "" if repeats_the_number else name


def _by_laser_log(
    analyses: Sequence[Analysis], dates: Sequence[datetime | None], shots: Sequence[Cut]
) -> dict[Analysis, str]:
    """Only if there is a shot for each file, and both keep the same time between them."""
    starts = {a: (d - EPOCH).total_seconds() for a, d in zip(analyses, dates, strict=True) if d}
    if not len(shots) == len(starts) == len(analyses) > 1:
        return {}
    in_order = sorted(starts, key=starts.__getitem__), sorted(shots, key=attrgetter("start"))
    pairs = list(zip(*in_order, strict=True))
    waits = [shot.start - starts[analysis] for analysis, shot in pairs]
    shortest = min(analysis.span[1] - analysis.span[0] for analysis in analyses)
    if max(waits) - min(waits) > _TRIGGER_SLACK * shortest:
        return {}
    says_more = _differ_in_words([shot.name for shot in shots])
    return {analysis: shot.name for analysis, shot in pairs} if says_more else {}
