"""Numbers as people write them: decimal commas, thousands separators, `n.d.`."""

import math
import re
from collections.abc import Iterable

MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "n.d.", "n.d", "nd", "n.a.", "-", "null"})
OVER_RANGE = frozenset({"or", "o/r", "over", "over range", "overrange", "overflow", "saturated"})
_SPACES = str.maketrans({"\u2212": "-", "\u2019": "'", "\u00a0": "'", "\u202f": "'", " ": "'"})
_GROUPED = r"[+-]?[1-9]\d{0,2}(?:%s\d{3})+"
_NUMBER = {
    mark: re.compile(
        rf"(?:{_GROUPED % group}(?:[{mark}]\d*)?|[+-]?(?:\d+[{mark}]?\d*|[{mark}]\d+))"
        r"(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, group in ((".", "[,']"), (",", "[.']"))
}
_ENOUGH_VOTES = 50  # cells that settle the decimal mark; reading more would only cost time


def parse(cell: str, decimal: str) -> float | None:
    """The number in a cell, NaN if it says that there is none, None if it is other text.

    >>> parse("1.234,5", ","), parse("n.d.", "."), parse("1,23", ".")
    (1234.5, nan, None)
    """
    if cell.lower() in MISSING:
        return math.nan
    cell = cell.translate(_SPACES)
    if not _NUMBER[decimal].fullmatch(cell):
        return None
    plain = cell.replace("'", "").replace("," if decimal == "." else ".", "")
    value = float(plain.replace(",", "."))
    return value if math.isfinite(value) else None


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    if cell[:1].isalpha():
        return False
    cell = cell.translate(_SPACES)
    return bool(_NUMBER["."].fullmatch(cell) or _NUMBER[","].fullmatch(cell))


def decimal_mark(cells: Iterable[str], separator: str) -> tuple[str, str]:
    """The decimal mark of these cells, and one of them if that is a guess too risky to make."""
    votes = {".": 0, ",": 0}
    doubtful = ""
    for cell in cells:
        if "." not in cell and "," not in cell:
            continue
        fits = [mark for mark in votes if parse(cell, mark) is not None]
        if len(fits) == 1:
            votes[fits[0]] += 1
            if votes[fits[0]] == _ENOUGH_VOTES:
                break
        elif fits and cell.lower() not in MISSING:
            doubtful = cell
    if any(votes.values()) or not doubtful:
        return ("," if votes[","] > votes["."] else "."), ""
    # Every marked number is like 1,234. Semicolons go with decimal commas, the rest with points.
    if "," in doubtful:
        return ",", "" if separator == ";" else doubtful
    return ".", doubtful if separator == ";" else ""
