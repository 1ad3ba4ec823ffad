"""Quoted cells that hold a line break, as when someone pressed Enter in a comment."""

import re

_QUOTED_CELL = re.compile(r'(?:^|(?<=[,;\t])) *"(?:[^"]|"")*+"(?= *(?:[,;\t]|\Z))')
_BREAK = re.compile(r"\s*\n\s*")
_MOST_LINES = 50  # of one row; a quote that stays open for longer is a stray one


def on_one_line(text: str) -> str:
    """With a space for each line break."""
    return _BREAK.sub(" ", text) if "\n" in text else text


def rows_of(text: str) -> list[str]:
    r"""A row for each line. One that spans lines stands at its first, so line numbers stay true.

    >>> rows_of('1,"shell\nrim",2\n3,5" disc,4')
    ['1,"shell rim",2', '', '3,5" disc,4']
    """
    lines = text.split("\n")
    if '"' not in text:
        return lines
    unpaired = [row for row, line in enumerate(lines) if line.count('"') % 2]
    at = 0
    while at + 1 < len(unpaired):
        first, last = unpaired[at : at + 2]
        row = "\n".join(lines[first : last + 1])
        if last - first < _MOST_LINES and "\n" not in _QUOTED_CELL.sub("", row):
            joined = _QUOTED_CELL.sub(lambda cell: on_one_line(cell[0]), row)
            lines[first : last + 1] = [joined] + [""] * (last - first)
            at += 2
        else:
            at += 1
    return lines
