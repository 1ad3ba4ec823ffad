"""The one table of keys. It feeds the footer, the help, the palette and the manual.

A key has one meaning everywhere; each screen says what that meaning does there.
"""

from dataclasses import dataclass, replace
from pathlib import Path

from engine import AblatioError, views


@dataclass(frozen=True)
class Key:
    presses: tuple[str, ...]  # the first is shown; the others are aliases
    meaning: str


def _key(presses: str, meaning: str) -> Key:
    return Key(tuple(presses.split()), meaning)


KEYS = {
    "accept": _key("enter", "accept and go on"),
    "accept_all": _key("A", "accept all that are not in doubt"),
    "take_back": _key("b", "take acceptance back"),
    "doubtful": _key("n", "next doubtful"),
    "up": _key("k up", "up"),
    "down": _key("j down", "down"),
    "left": _key("h left", "left"),
    "right": _key("l right", "right"),
    "far_left": _key("H shift+left", "far left"),
    "far_right": _key("L shift+right", "far right"),
    "page_up": _key("{ pageup", "a page up"),
    "page_down": _key("} pagedown", "a page down"),
    "first": _key("g home", "first"),
    "last": _key("G end", "last"),
    "move_up": _key("K shift+up", "move up"),
    "move_down": _key("J shift+down", "move down"),
    "edge": _key("tab w", "next edge or part"),
    "previous_edge": _key("B shift+tab", "back an edge"),
    "previous_offer": _key("<", "previous window on offer, or less delay"),
    "next_offer": _key(">", "next window on offer, or more delay"),
    "type": _key("t", "type a value"),
    "auto": _key("a", "automatic"),
    "exclude": _key("x space", "exclude, or switch off and on"),
    "leave_out": _key("X", "leave out whole"),
    "new": _key("N", "new"),
    "delete": _key("d delete", "delete"),
    "fill": _key("f", "apply to the rest"),
    "mode": _key("m", "mode or model"),
    "mode_all": _key("M", "mode or model for all"),
    "previous_view": _key("V", "previous view"),
    "view": _key("v", "next view"),
    "log": _key("y", "log or linear"),
    "zoom_out": _key("-", "zoom out"),
    "zoom_in": _key("+ =", "zoom in"),
    "pan_left": _key("[", "pan left"),
    "pan_right": _key("]", "pan right"),
    "whole": _key("0", "zoom to the whole"),
    "analytes": _key("c", "choose analytes"),
    "previous_analyte": _key(",", "previous analyte"),
    "next_analyte": _key(".", "next analyte"),
    "find": _key("/", "find"),
    "find_next": _key(";", "next match"),
    "inspect": _key("i", "details"),
    "sort": _key("S", "sort"),
    "outliers": _key("O", "outliers"),
    "internal_standard": _key("I", "internal standard"),
    "calibration": _key("C", "calibration"),
    "proposal": _key("p", "use the proposed glasses"),
    "replicates": _key("r", "group replicates"),
    "table": _key("T", "load a table"),
    "project": _key("1", "project"),
    "standards": _key("2", "standards"),
    "drift": _key("3", "drift"),
    "samples": _key("4", "samples"),
    "average": _key("5", "average"),
    "overview": _key("6", "overview"),
    "results": _key("7", "results"),
    "quality": _key("8", "quality"),
    "filters": _key("9", "filters"),
    "files": _key("F", "files"),
    "run": _key("D", "divide a long file"),
    "references": _key("R", "reference materials"),
    "monitor": _key("Y", "two-stage correction"),
    "zones": _key("E", "zones"),
    "ages": _key("#", "U–Pb ages"),
    "ratios": _key("_", "isotope ratios and down-hole fractionation"),
    "maps": _key("%", "element maps"),
    "reverse": _key("~", "reverse a transect"),
    "breaks": _key("^", "find breaks"),
    "add_break": _key("*", "add a break"),
    "fewer_breaks": _key("(", "fewer breaks"),
    "more_breaks": _key(")", "more breaks"),
    "speed": _key("@", "the laser's speed"),
    "export": _key("e", "export"),
    "settings": _key("s", "settings"),
    "notes": _key("!", "notes"),
    "start": _key("o", "open another session"),
    "watch": _key("W", "live mode"),
    "compare": _key("Z", "compare"),
    "picture": _key("P", "save the plot as a picture"),
    "undo": _key("u ctrl+z", "undo"),
    "redo": _key("U ctrl+y", "redo"),
    "back": _key("escape z", "back"),
    "help": _key("? f1", "help"),
    "palette": _key(": ctrl+p", "all commands"),
    "quit": _key("q ctrl+q ctrl+c", "quit"),
}


def remapped(file: Path) -> dict[str, Key]:
    """The table with a user's `keys.toml` laid over it: lines such as `left = "a left"`."""
    given = views.read_toml(file, 'Write lines like left = "a".') if file.is_file() else {}
    keys = dict(KEYS)
    for name, presses in given.items():
        if name not in KEYS or not isinstance(presses, str) or not presses.split():
            advice = f'Write lines like left = "a left", for any of {views.listed(KEYS, 100)}.'
            raise AblatioError(f"the line for {name} sets no key", advice, file)
        keys[name] = replace(keys[name], presses=tuple(presses.split()))
    owners: dict[str, str] = {}
    for name, key in keys.items():
        for press in key.presses:
            if owners.setdefault(press, name) != name:
                raise AblatioError(
                    f"{press} is both {owners[press]} and {name}",
                    "Give one of them another key.",
                    file,
                )
    return keys
