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
    element_asc,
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
from engine.readers.sweeps import LONGEST_DWELL
from engine.readers.table import Table
from engine.references.analytes import spell
from engine.session import Analysis


class Reader(Protocol):
    NAME: str

    def recognises(self, table: Table) -> bool: ...
    def load(self, table: Table) -> list[Analysis]: ...


# The first that recognises a file reads it, so the most particular come first.
READERS: tuple[Reader, ...] = (
    qtegra_many,
    element_trace,
    element_report,
    element_asc,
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


def _load(table: Table) -> tuple[str, list[Analysis]]:
    """The format's name and the analyses. The user's description goes before any reader."""
    if layout := described.find_layout(table):
        return described.NAME, described.load(*layout)
    for reader in READERS:
        if reader.recognises(table):
            return reader.NAME, reader.load(table)
    advice = "Ablatio needs a row that names a time and analytes such as Ca43, above numbers."
    raise NotData("no time and analytes were found in it", advice, table.file)


def read_recording(table: Table) -> Recording:
    format_name, loaded = _load(table)
    stem = PurePath(table.file).stem
    analyses = tuple(
        replace(
            analysis,
            name=analysis.name or stem,
            file=table.file,
            format=format_name,
            dwell=analysis.dwell | _dwell_times(table.reading.dwell, analysis.analytes),
        )
        for analysis in loaded
    )
    if not analyses:
        raise NotData(
            "it holds no analysis of three sweeps or more", "Export it again.", table.file
        )
    return Recording(format_name, analyses, table.assumed, tuple(dict.fromkeys(table.warnings)))


def _dwell_times(entries: tuple[str, ...], analytes: tuple[str, ...]) -> dict[str, float]:
    times: dict[str, float] = {}
    for entry in sorted(entries, key=lambda entry: "=" in entry):
        name, _, text = re.sub(r"\s", "", entry).rpartition("=")
        seconds = parse(text, ".")
        if seconds is None or not 0 < seconds < LONGEST_DWELL or (name and not spell(name)):
            advice = "Give seconds, such as 0.01 for all analytes or Ca43=0.01 for one."
            raise SettingError(f"{entry} is not a dwell time", advice)
        times |= dict.fromkeys([spell(name) or name] if name else analytes, seconds)
    return times
