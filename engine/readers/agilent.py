"""Agilent's CSV export. Its first lines may be gone, and a footer may follow."""

import re
from dataclasses import replace

from engine.readers.sweeps import found_header, header_text, read_sweeps
from engine.readers.table import Table
from engine.session import Analysis

NAME = "Agilent CSV"
_ACQUIRED = re.compile(r"^acquired\s*:\s*(.*?)(?:\s+using\b.*)?$", re.I | re.M)
_UNIT = re.compile(r"^intensity vs time\W+(cps|counts)\W*$", re.I | re.M)
_FOLDER = re.compile(r"([^\\/\n]+)\.d$", re.I | re.M)
_BATCH = re.compile(r"(?:using batch +|[\\/])([^\\/\n]+)\.b(?:[\\/]|$)", re.I | re.M)


def recognises(table: Table) -> bool:
    text = header_text(table)
    return bool(_ACQUIRED.search(text) or _UNIT.search(text))


def load(table: Table) -> list[Analysis]:
    text, analysis = header_text(table), read_sweeps(table, found_header(table))
    matches = (pattern.search(text) for pattern in (_ACQUIRED, _UNIT, _FOLDER, _BATCH))
    stamp, unit, name, batch = (match[1] if match else "" for match in matches)
    return [
        replace(analysis, stamp=stamp, unit=unit.lower() or "cps", header_name=name, batch=batch)
    ]
