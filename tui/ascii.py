"""For fonts without braille and lines: the last step before the terminal swaps them for ASCII."""

from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

_PLAIN = {
    "|": "│┃┤├▏", "-": "─–−", "=": "━", "+": "┌┐└┘┬┴╭╮╰╯", ":": "░┊", "#": "█▇", ".": "·…▁",
    "_": "▂", "o": "●▃▄", "O": "▅▆", ">": "›▸→", "<": "‹", "x": "×", "~": "±", "u": "µ", "2": "²",
    "*": "✓•", "^": "▲", "v": "▼", "s": "σ", "@": "◉", "%": "¤",
}  # fmt: skip


def _dots(pattern: int) -> str:
    """The character that is inked where a braille cell is."""
    top, middle, bottom = (bool(pattern & rows) for rows in (0x09, 0x36, 0xC0))
    if top and bottom:
        return "|"
    if middle:
        return "*" if top or bottom else "-"
    return "'" if top else "." if bottom else " "


_TABLE = {ord(fancy): plain for plain, group in _PLAIN.items() for fancy in group}
_TABLE |= {0x2800 + pattern: _dots(pattern) for pattern in range(256)}


class AsciiFilter(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            Segment(text.translate(_TABLE), style, control) for text, style, control in segments
        ]
