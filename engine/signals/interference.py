"""Take from one analyte's net counts a share of another's."""

import re
from collections.abc import Sequence
from functools import lru_cache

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
