"""One module per format, each with `NAME`, `recognises(table)` and `load(table)`."""

import re
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Protocol

from engine.errors import SettingError
from engine.readers import (
    agilent,
    attom,
    described,
    element_report,
    element_trace,
    fin2,
    lasertram,
    perkinelmer,
    plain,
    qtegra,
    qtegra_many,
)
from engine.readers.decoding import NotData
from engine.readers.numbers import parse
from engine.readers.table import Table
from engine.references.analytes import spell
from engine.session import Analysis


class Reader(Protocol):
    NAME: str

    def recognises(self, table: Table) -> bool: ...
    def load(self, table: Table) -> list[Analysis]: ...


# The first that recognises a file reads it, so the most particular come first.
READERS: tuple[Reader, ...] = (
    described,
    qtegra_many,
    element_trace,
    element_report,
    attom,
    lasertram,
    perkinelmer,
    agilent,
    qtegra,
    fin2,
    plain,
)


@dataclass(frozen=True)
class Recording:
    """What was read from one file, and how."""

    format: str
    analyses: tuple[Analysis, ...]
    assumed: dict[str, str]
    warnings: tuple[str, ...]


def read_recording(table: Table) -> Recording:
    reader = next((reader for reader in READERS if reader.recognises(table)), None)
    if reader is None:
        advice = "Ablatio needs a row that names a time and analytes such as Ca43, above numbers."
        raise NotData("no time and analytes were found in it", advice, table.file)
    stem = PurePath(table.file).stem
    analyses = tuple(
        replace(
            analysis,
            name=analysis.name or stem,
            file=table.file,
            format=reader.NAME,
            dwell=analysis.dwell | _dwell_times(table.reading.dwell, analysis.analytes),
        )
        for analysis in reader.load(table)
    )
    if not analyses:
        raise NotData(
            "it holds no analysis of three sweeps or more", "Export it again.", table.file
        )
    return Recording(reader.NAME, analyses, table.assumed, tuple(dict.fromkeys(table.warnings)))


def _dwell_times(entries: tuple[str, ...], analytes: tuple[str, ...]) -> dict[str, float]:
    times: dict[str, float] = {}
    for entry in sorted(entries, key=lambda entry: "=" in entry):
        name, _, text = re.sub(r"\s", "", entry).rpartition("=")
        seconds = parse(text, ".")
        if seconds is None or not 0 < seconds < 10 or (name and not spell(name)):
            advice = "Give seconds, such as 0.01 for all analytes or Ca43=0.01 for one."
            raise SettingError(f"{entry} is not a dwell time", advice)
        times |= dict.fromkeys([spell(name) or name] if name else analytes, seconds)
    return times
