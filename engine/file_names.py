"""Names of files as text, where the system's own are not UTF-8.

An old Windows share writes é as one byte, which Python carries as a character that no table, font
or project file can hold. Such a name is read as Windows-1252, as the files' contents are.
"""

import os
import re
from collections.abc import Collection
from pathlib import Path, PurePath

_UNDECODED = re.compile("[\udc80-\udcff]")


def readable(text: str) -> str:
    r"""
    >>> readable("cr\udce9ek.csv")
    'créek.csv'
    """
    return text if text.isascii() else _UNDECODED.sub(_letter, text)


def _letter(match: re.Match[str]) -> str:
    return bytes([ord(match[0]) & 0xFF]).decode("cp1252", "ignore") or _spelt_out(match)


def _spelt_out(match: re.Match[str]) -> str:
    return f"%{ord(match[0]) & 0xFF:02X}"


def name_among(name: str, neighbours: Collection[str]) -> str:
    r"""A readable name that no other entry of its folder has.

    >>> name_among("cr\udce9ek.csv", ["créek.csv"])
    'cr%E9ek.csv'
    """
    text = readable(name)
    return _UNDECODED.sub(_spelt_out, name) if text != name and text in neighbours else text


def name_from(root: Path, relative: PurePath) -> str:
    """The readable form of a path from a folder. `on_disk` is the way back."""
    parts = []
    for part in relative.parts:
        parts.append(name_among(part, _entries(root)) if _UNDECODED.search(part) else part)
        root = _step(root, part)
    return PurePath(*parts).as_posix()


def on_disk(root: Path, name: str) -> Path:
    """The file or folder that a readable path from `root` stands for."""
    if name.isascii() and "%" not in name:
        return root / name
    for part in PurePath(name).parts:
        entries = () if os.path.lexists(root / part) else _entries(root)
        namesakes = (entry for entry in entries if name_among(entry, entries) == part)
        root = _step(root, next(namesakes, part))
    return root


def _step(folder: Path, part: str) -> Path:
    """An export names its source before its own folder exists, so `..` cannot be looked up."""
    return folder.parent if part == ".." else folder / part


def _entries(folder: Path) -> set[str]:
    try:
        return {path.name for path in folder.iterdir()}
    except OSError:
        return set()
