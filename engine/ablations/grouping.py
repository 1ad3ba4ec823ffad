"""Replicates told from their names, by a pattern such as `*_#`."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache

from engine.errors import SettingError

PATTERN_HELP = "* is the sample's name, # a number and ? any one character: like *_# or *-spot#."
_MARKS = {"*": ".*", "#": r"\d+", "?": "."}
_NUMBERED = re.compile(r".+?([-_. ]+(?:(?:spot|run|point|pt|r)[-_. ]*)?)(\d+)", re.IGNORECASE)
_OPEN_ENDED = re.compile(r"\*|#(?=[#?\d])")  # marks that can end in many places
MOST_OPEN_ENDED = 3  # each one multiplies the ways to try by the length of a name
LONGEST_PATTERN = 200
MOST_REPLICATES = 9  # a number of two digits counts the spots of a session, or its specimens
LEAST_GROUPED = 0.5  # of the names; fewer that happen to fit are no laboratory's habit


@lru_cache(maxsize=32)
def compiled(pattern: str) -> re.Pattern[str]:
    """The first `*` is the sample's name, as long as it can be. Any later one is passed over."""
    before, star, after = pattern.partition("*")
    if not star:
        raise SettingError(f"the pattern of replicates, {pattern}, has no *", PATTERN_HELP)
    if len(pattern) > LONGEST_PATTERN or len(_OPEN_ENDED.findall(pattern)) > MOST_OPEN_ENDED:
        advice = f"Use at most {LONGEST_PATTERN} characters and {MOST_OPEN_ENDED} of *."
        cause = f"the pattern of replicates, {pattern[:40]}, is too involved"
        raise SettingError(cause, f"{advice} One # stands for a whole number.")
    start, end = ("".join(_MARKS.get(c) or re.escape(c) for c in part) for part in (before, after))
    sample = r"(.*\D)" if after.startswith("#") else "(.+)"  # it takes no part of the number
    return re.compile(start + sample + end, re.IGNORECASE)


def sample_in(name: str, pattern: str) -> str:
    """The sample that a name gives, or "" if it does not fit.

    >>> sample_in("shard1_-_12", "*_-_#"), sample_in("fish12", "*#"), sample_in("fish", "*_#")
    ('shard1', 'fish', '')
    """
    fit = compiled(pattern).fullmatch(name) if pattern else None
    return fit[1] if fit else ""


def groups_of(names: Iterable[str], pattern: str) -> dict[str, list[str]]:
    """The names that fit, by sample."""
    groups: dict[str, list[str]] = {}
    for name in names:
        if sample := sample_in(name, pattern):
            groups.setdefault(sample, []).append(name)
    return groups


def likely_pattern(names: Collection[str]) -> str:
    """The commonest ending, if its numbers stay small and start again in each of several samples.

    >>> likely_pattern(["a_1", "a_2", "b_1", "b_2"]), likely_pattern(["a_1", "a_2", "b_3", "b_4"])
    ('*_#', '')
    """
    numbered = {name: fit for name in names if (fit := _NUMBERED.fullmatch(name))}
    if not numbered:
        return ""
    [(separator, _)] = Counter(fit[1] for fit in numbered.values()).most_common(1)
    pattern = f"*{separator}#"
    groups = [group for group in groups_of(names, pattern).values() if len(group) > 1]
    numbers = [int(numbered[name][2]) for group in groups for name in group if name in numbered]
    starts_again = len(groups) > 1 and len(set(numbers)) < len(numbers)
    is_habit = len(numbers) >= LEAST_GROUPED * len(names)
    return pattern if starts_again and is_habit and max(numbers) <= MOST_REPLICATES else ""
