"""Which of several laser logs belongs to which of several long files."""

from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import PurePosixPath

from msgspec.structs import replace

from engine.project.decisions import Cut
from engine.readers.laser_log import EPOCH, Log
from engine.session import Analysis

_LEAST_SHARE = 0.5  # of a log's length; a shorter file holds a spot or two, not the log's run
_CLOCKS_APART = 600.0  # seconds; the two computers' clocks can be minutes off


def paired(logs: Mapping[str, Log], traces: Sequence[Analysis]) -> dict[str, Analysis]:
    """By the log's file. A pair is made only where a sign leaves neither of the two a choice."""
    pairs: dict[str, Analysis] = {}
    signs: tuple[Callable[[str, Log, Analysis], bool], ...] = (
        lambda file, _, trace: _same_folder(file, trace) and _same_name(file, trace),
        lambda file, _, trace: _same_name(file, trace),
        lambda _, log, trace: _same_time(log, trace),
        lambda file, _, trace: _same_folder(file, trace),
        lambda *_: True,
    )
    for sign in signs:
        fitting = [
            (file, trace)
            for file, log in logs.items()
            for trace in traces
            if file not in pairs and trace not in pairs.values()
            if _long_enough(log, trace) and sign(file, log, trace)
        ]
        for file, trace in fitting:
            if sum(file == other or trace is its_trace for other, its_trace in fitting) == 1:
                pairs[file] = trace
    return pairs


def _long_enough(log: Log, trace: Analysis) -> bool:
    length = log.ablations[-1].end - log.ablations[0].start
    return len(log.ablations) > 1 and trace.span[1] - trace.span[0] >= _LEAST_SHARE * length


def _same_folder(file: str, trace: Analysis) -> bool:
    return PurePosixPath(file).parent in PurePosixPath(trace.file).parents


def _same_name(file: str, trace: Analysis) -> bool:
    """`run1.Iolite.csv` and `run1_log.csv` go with `run1.csv`, but `run12.csv` does not."""
    before, stem, after = (
        PurePosixPath(file).name.lower().partition(PurePosixPath(trace.file).stem.lower())
    )
    return bool(stem) and not before[-1:].isalnum() and not after[:1].isalnum()


def _same_time(log: Log, trace: Analysis) -> bool:
    if trace.acquired is None:
        return False
    return abs(log.ablations[0].start - (trace.acquired - EPOCH).total_seconds()) < _CLOCKS_APART


def named_apart(shots: Sequence[Cut], taken: Collection[str]) -> tuple[Cut, ...]:
    """An analysis lies in one file, so a name that another file has gets a number."""
    new_names: dict[str, str] = {}
    in_use = {*taken, *(shot.name for shot in shots)}
    for name in dict.fromkeys(shot.name for shot in shots if shot.name in taken):
        number = 2
        while f"{name}_{number}" in in_use:
            number += 1
        new_names[name] = f"{name}_{number}"
        in_use.add(new_names[name])
    return tuple(replace(shot, name=new_names.get(shot.name, shot.name)) for shot in shots)
