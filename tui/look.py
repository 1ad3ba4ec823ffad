"""The app's few styles, and lines of text in them."""

import textwrap
from collections.abc import Iterable
from functools import cache

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip

from engine import views
from tui.console import printable

Piece = tuple[str, str]  # text, and its tone: names from TONES and the palette, space-separated
PAPER = "#14171c"
TONES = {
    "": "#d8dce2",
    "ink": "#ffffff",
    "faint": "#8d95a1",
    "strong": "bold #ffffff",
    "key": "bold #f0b030",
    "good": "#3fd08f",
    "warn": "#f0b030",
    "bad": "bold #ff7a66",
    "bar": "on #232935",
    "cursor": "reverse",
    "row": "bold on #2c3648",
    "blank": "on #22262d",
    "signal": "on #15293d",
    "exclude": "on #3d1c1c",
    "other": "on #1b2a24",
    **views.PALETTE,
}


@cache
def style(tone: str) -> Style:
    base = Style.parse(f"{TONES['']} on {PAPER}")
    return Style.chain(base, *(Style.parse(TONES[name]) for name in tone.split()))


def line(pieces: Iterable[Piece], width: int, right: Iterable[Piece] = (), tone: str = "") -> Strip:
    """One row: pieces from the left, others at the right, and an ellipsis where they collide."""
    left, end = (
        Strip([Segment(_flat(text), style(f"{tone} {own}")) for text, own in side if text])
        for side in (pieces, right)
    )
    room = max(width - end.cell_length, 0)
    if left.cell_length > room > 0:
        left = Strip.join([left.crop(0, room - 1), Strip([Segment("…", style(tone))])])
    return Strip.join([left.adjust_cell_length(room, style(tone)), end]).crop(0, width)


def _flat(text: str) -> str:
    return text if text.isprintable() else printable(text).replace("\n", " ").replace("\t", " ")


def padded(text: str, width: int, right: bool = False) -> str:
    """Text in a column. What is too long loses its middle, as names differ at their ends."""
    keep = width
    while cell_len(text) > width and keep > 0:
        keep -= 1
        text = text[: keep // 2] + "…" + text[len(text) - (keep - keep // 2) :]
    space = " " * (width - cell_len(text))
    return space + text if right else text + space


def wrapped(text: str, width: int, indent: str = "") -> list[str]:
    return textwrap.wrap(text, max(width, 8), subsequent_indent=indent, break_on_hyphens=False) or [
        ""
    ]
