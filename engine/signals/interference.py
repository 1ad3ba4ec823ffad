"""Take from one analyte's net counts a share of another's."""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from engine import arrays
from engine.arrays import Floats, divide
from engine.errors import SettingError
from engine.references.analytes import find_analyte

Interference = tuple[int, float, int]  # the target's column, the share, the source's column
_FORM = re.compile(r"\s*(\S+?)\s*-=\s*(\d*\.?\d+(?:e[-+]?\d+)?)\s*[*×·]\s*(\S+)\s*", re.I)


@lru_cache(maxsize=16)
def parsed(entries: Sequence[str], analytes: tuple[str, ...]) -> tuple[Interference, ...]:
    """
    >>> parsed(("87Sr -= 0.3857 * Rb85",), ("Rb85", "Sr87"))
    ((1, 0.3857, 0),)
    """
    corrections = []
    for entry in entries:
        if not (parts := _FORM.fullmatch(entry)):
            raise SettingError(
                f"{entry!r} is no correction", "Write it like Sr87 -= 0.3857 * Rb85."
            )
        target, source = (analytes.index(find_analyte(parts[n], analytes)) for n in (1, 3))
        corrections.append((target, float(parts[2]), source))
    return tuple(corrections)


def names_in(entry: str) -> tuple[str, ...]:
    """The target and the source, as they were typed."""
    parts = _FORM.fullmatch(entry)
    return (parts[1], parts[3]) if parts else ()


def added_variance(
    corrections: Sequence[Interference], net: Floats, blank_sd: Floats, one_count: Floats
) -> Floats:
    """What the corrections add to the variance of one sweep; `net` is already corrected.

    For N net counts of the source that is (f + f²)·N: f·N from the interference on the target's
    mass, and f²·N from measuring the source. Flicker adds to it, and a file may not tell the size
    of a count, so the interference's part of the sweeps' own scatter stands in if it is larger.

    >>> net = np.array([[400.0, 0.0]] * 3)
    >>> added_variance([(1, 0.5, 0)], net, np.zeros(2), np.ones(2)).tolist()
    [0.0, 300.0]
    """
    counting, removed = np.zeros(net.shape[1]), np.zeros(net.shape[1])
    if not corrections:
        return counting
    level = np.fmax(arrays.mean(net), 0)
    for target, share, source in corrections:
        overlap = share * level[source]
        counting[target] += overlap * (one_count[target] + share * one_count[source])
        counting[target] += share**2 * counting[source]
        removed[target] += overlap
    scatter = arrays.mean(np.diff(net, axis=0) ** 2) / 2 - blank_sd**2  # steps leave trends out
    return np.asarray(np.fmax(counting, scatter * divide(removed, removed + level) ** 2))
