"""Lines that hold nothing but plain numbers, parsed at once."""

from collections.abc import Sequence

import numpy as np
import orjson

from engine.arrays import Floats

_OF_NUMBERS = b"0123456789+-.eE ,\n"


def parsed(lines: Sequence[str], separator: str, columns: list[int]) -> Floats:
    """These columns. It raises ValueError or IndexError if a cell of them is not a number.

    >>> parsed(["1,2.5,3e2", "4,5,6"], ",", [0, 2]).tolist()
    [[1.0, 300.0], [4.0, 6.0]]
    """
    try:
        return _as_json(lines, separator).take(columns, axis=1)
    except ValueError:
        return np.loadtxt(lines, delimiter=separator, usecols=columns, ndmin=2, comments=None)


def _as_json(lines: Sequence[str], separator: str) -> Floats:
    """As exact as NumPy's parser and twice as fast, but stricter: it takes no `.5` or `+5`."""
    text = "\n".join(lines).encode()
    if separator != ",":
        if b"," in text:
            raise ValueError("a comma is no separator here")
        text = text.replace(separator.encode(), b",")
    if text.translate(None, _OF_NUMBERS):
        raise ValueError("there are words among the numbers")
    # Some instruments end each line with a separator.
    if lines[0].endswith(separator):
        text = text.replace(b",\n", b"\n").removesuffix(b",")
    return np.array(orjson.loads(b"[[" + text.replace(b"\n", b"],[") + b"]]"), dtype=float)
