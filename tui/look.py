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
TONES = {
    "paper": "on #14171c",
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


_BACKGROUNDS = ("bar", "row", "blank", "signal", "exclude", "other")
# The nearest of fewer colours is often garish or illegible, so each depth has its own choice.
_FEWER = {
    "256": {"paper": "on #121212", "bar": "on #303030", "row": "bold on #3a3a3a"}
    | {"blank": "on #1c1c1c", "signal": "on #262626", "other": "on #1c1c1c"},
    "standard": dict.fromkeys(_BACKGROUNDS, "none")
    | {"paper": "on #000000", "bar": "on #0000aa", "row": "bold on #0000aa", "": "#ffffff"}
    | {"faint": "#aaaaaa", "key": "bold #ffff55", "warn": "#ffff55", "bad": "bold #ff5555"}
    | {"good": "#55ff55", "blue": "#5555ff", "orange": "#aa5500", "green": "#55ff55"}
    | {
        "pink": "#ff55ff",
        "sky": "#55ffff",
        "red": "#ff5555",
        "yellow": "#ffff55",
        "grey": "#aaaaaa",
    },
    "none": dict.fromkeys(TONES, "none")
    | {"cursor": "reverse", "row": "bold underline"}
    | dict.fromkeys(("strong", "key", "bad", "warn"), "bold"),
}
_tones = dict(TONES)


_terminal = {"map_depth": "truecolor"}


def map_depth() -> str:
    """What maps are drawn in: truecolor, 256, standard, or the shades of none or ascii."""
    return _terminal["map_depth"]


def use_colours(depth: str, ascii_only: bool = False) -> None:
    _terminal["map_depth"] = "ascii" if ascii_only else "standard" if depth == "windows" else depth
    _tones.update(TONES | _FEWER.get("standard" if depth == "windows" else depth, {}))
    style.cache_clear()


def paper() -> str:
    return _tones["paper"].removeprefix("on ")


@cache
def style(tone: str) -> Style:
    return Style.chain(*(Style.parse(_tones[name]) for name in ("paper", "", *tone.split())))


def line(pieces: Iterable[Piece], width: int, right: Iterable[Piece] = (), tone: str = "") -> Strip:
    """One row: pieces from the left, others at the right, and an ellipsis where they collide."""
    left, end = (
        Strip(
            [
                Segment(_flat(text), style(f"{tone} {piece_tone}"))
                for text, piece_tone in side
                if text
            ]
        )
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
