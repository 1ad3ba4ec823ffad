"""The rows of text around the plot: steps, readout, status and keys."""

from collections.abc import Sequence

from textual.strip import Strip

from engine import views
from tui import look
from tui.look import Piece

_STATES = {
    "done": (" ✓", "good"),
    "stale": (" redo", "warn"),
    "locked": (" –", "faint"),
    "open": ("", ""),
}
_TITLE = " Ablatio"
_WIDTH_FOR_STEP_NAMES = 76  # any narrower, and the five names with their marks do not fit
_ROOM_LEFT_FOR_TITLE = 20  # more screens are listed only if the session's name still shows
_ROOM_FOR_SESSION_NAME = 16  # the title and the first few letters of the name
_LEAST_READOUT_WIDTH = 26  # three across at 80 columns, however short the values


def steps_bar(
    name: str, steps: Sequence[views.Step], others: Sequence[Piece], current: str, width: int
) -> Strip:
    """`others` are the keys and names of more screens, for where there is room."""
    pieces: list[Piece] = []
    for number, step in enumerate(steps, 1):
        mark, tone = _STATES[step.state]
        mark = f" {step.detail}" if step.state == "open" and step.detail else mark
        label = (
            f" {number} {step.name.capitalize()}"
            if width >= _WIDTH_FOR_STEP_NAMES or step.name == current
            else f" {number}"
        )
        if step.name == current:
            pieces.append((f"{label}{mark} ", "strong cursor"))
        else:
            pieces += [(label, "faint" if step.state == "locked" else ""), (mark + " ", tone)]
    more = [
        (f" {key} {page.capitalize()} ", "strong cursor" if page == current else "faint")
        for key, page in others
    ]
    if steps and width - sum(len(text) for text, _ in (*pieces, *more)) > _ROOM_LEFT_FOR_TITLE:
        pieces += more
    room = width - sum(len(text) for text, _ in pieces)
    title: list[Piece] = []
    if room >= len(_TITLE):
        title.append((_TITLE, "key"))
    if room > _ROOM_FOR_SESSION_NAME:
        title.append((f" · {name} " if name else "", ""))
    return look.line(title, width, pieces, "bar")


def readout_rows(entries: Sequence[tuple[str, str, str]], width: int, height: int) -> list[Strip]:
    """Names, values and tones in columns; as many as fit."""
    if not entries or not height:
        return []
    name_width = max(len(name) for name, _, _ in entries) + 1
    across = max(
        (width - 1)
        // max(name_width + max(len(text) for _, text, _ in entries) + 1, _LEAST_READOUT_WIDTH),
        1,
    )
    column = (width - 1) // across - name_width
    rows = []
    for start in range(0, across * height, across):
        pieces = [(" ", "")]
        for name, text, tone in entries[start : start + across]:
            pieces += [(name.ljust(name_width), tone), (text.ljust(column), "")]
        rows.append(look.line(pieces, width))
    return rows


def keys_bar(screen_keys: Sequence[Piece], always: Sequence[Piece], width: int) -> Strip:
    """Keys and what they do. Those of the screen give way, from the last, to those always shown."""
    room = width - sum(len(key) + len(label) + 3 for key, label in always)
    shown = []
    for key, label in screen_keys:
        room -= len(key) + len(label) + 3
        if room >= 0:
            shown.append((key, label))
    left, right = (
        [piece for key, label in side for piece in ((f" {key} ", "key"), (f"{label} ", ""))]
        for side in (shown, always)
    )
    return look.line(left, width, right, "bar")
