"""Errors that a user can act on: the file, the place, the cause and what to do."""

from collections.abc import Iterable
from pathlib import Path

from engine.file_names import readable

_ALIKE = 0.45  # under difflib's 0.6, as one slip is much of a name as short as Sr88


class AblatioError(Exception):
    """Bad data or an impossible request. `str()` gives the whole message."""

    def __init__(self, cause: str, advice: str = "", file: Path | str = "", place: str = ""):
        super().__init__(cause)
        self.cause, self.advice, self.file, self.place = cause, advice, readable(str(file)), place

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        sentence = f"{where}: {self.cause}" if where else self.cause
        return readable(f"{sentence}. {self.advice}".rstrip())


class SettingError(AblatioError):
    """A setting that could never be right, whatever the data."""


def suggest(word: str, known: Iterable[str]) -> str:
    """Advice for a misspelt name: the nearest right one, or else the list."""
    import difflib

    by_lower = {name.lower(): name for name in known}
    if nearest := difflib.get_close_matches(word.lower(), by_lower, n=1, cutoff=_ALIKE):
        return f"Did you mean {by_lower[nearest[0]]}?"
    return f"Choose from {listed(by_lower.values(), 20)}." if by_lower else ""


def listed(names: Iterable[str], most: int = 4) -> str:
    """Names for a message, without flooding it.

    >>> listed("abcde", most=2)
    'a, b and 3 more'
    """
    every = list(names)
    more = f" and {len(every) - most} more" if len(every) > most else ""
    return ", ".join(every[:most]) + more


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"
