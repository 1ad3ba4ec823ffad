"""Regular expressions from a user's file. Some would backtrack for years, so each has a time."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from engine.errors import SettingError

LONGEST = 1_000  # characters
MOST_REPEATS = 1_000_000  # all counts like {4} multiplied, as nested ones are written out in memory
LEAST_SECONDS = 1.0
CHARACTERS_A_SECOND = 200_000  # a sound pattern is some fifty times as fast


def check(pattern: str, replacement: str = "") -> None:
    """Raise `re.error` unless Python's own `re`, which latools uses, takes it."""
    if len(pattern) > LONGEST:
        raise re.error(f"a pattern is over the limit of {LONGEST:,} characters")
    if math.prod(int(count) or 1 for count in re.findall(r"\{(\d+)", pattern)) > MOST_REPEATS:
        raise re.error("a pattern repeats too often")
    re.compile(pattern).sub(replacement, "")


def match(pattern: str, text: str) -> "re.Match[str] | None":
    with _timed(pattern, text) as (compiled, seconds):
        fit: re.Match[str] | None = compiled.match(text, timeout=seconds)
    return fit


def search(pattern: str, text: str) -> "re.Match[str] | None":
    with _timed(pattern, text) as (compiled, seconds):
        fit: re.Match[str] | None = compiled.search(text, timeout=seconds)
    return fit


def sub(pattern: str, replacement: str, text: str) -> str:
    with _timed(pattern, text) as (compiled, seconds):
        return str(compiled.sub(replacement, text, timeout=seconds))


@contextmanager
def _timed(pattern: str, text: str) -> Iterator[tuple[Any, float]]:
    import regex  # unlike re, it can be stopped

    where = f"the pattern {pattern[:60]} of the format description"
    try:
        yield regex.compile(pattern), LEAST_SECONDS + len(text) / CHARACTERS_A_SECOND
    except (TimeoutError, MemoryError):
        advice = "Write it without a repeat inside a repeat, such as (a+)+."
        raise SettingError(f"{where} takes too long", advice) from None
    except (regex.error, RecursionError) as error:
        raise SettingError(f"{where} cannot be used ({error})", "Write it more simply.") from None
