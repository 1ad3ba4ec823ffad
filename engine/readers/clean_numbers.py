"""Lines that hold nothing but plain numbers, parsed at once."""

import numpy as np
import orjson

from engine.arrays import Floats

_WITHIN_CELLS = b"0123456789+-.eE "


def parsed(text: bytes, separator: str) -> Floats | None:
    """None unless every line has the same number of cells, and each of them a number.

    JSON's parser is as exact as NumPy's and twice as fast. It takes no `.5` or `+5`.

    >>> parsed(b"1,2.5,3e2,\\n4,5,6,\\n", ",").tolist()
    [[1.0, 2.5, 300.0], [4.0, 5.0, 6.0]]
    >>> parsed(b"1,2\\n3\\n", ",") is None
    True
    """
    mark, first_line = separator.encode(), text[: text.find(b"\n")]
    # What is left without the numbers shows any word, and any line of another width.
    skeleton, width = text.translate(None, _WITHIN_CELLS), first_line.count(mark) + 1
    lines = len(skeleton) // width
    if not lines or skeleton != (mark * (width - 1) + b"\n") * lines:
        return None
    # Some instruments end each line with a separator, and spreadsheets pad with several.
    if padding := len(first_line) - len(first_line.rstrip(mark)):
        unpadded = b"\n".join(text.split(mark * padding + b"\n"))  # twice as fast as `replace`
        if len(unpadded) != len(text) - padding * lines:
            return None
        text, width = unpadded, width - padding
    commas = bytes.maketrans(mark + b"\n", b",,")
    try:
        figures = orjson.loads(b"[" + text[:-1].translate(commas) + b"]")
        return np.fromiter(figures, float, len(figures)).reshape(lines, width)
    except ValueError:
        return None
