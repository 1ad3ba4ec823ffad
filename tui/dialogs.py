"""Questions to the user. They take keys as they come, so nothing typed ahead is lost."""

import os
from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from textual.strip import Strip

from tui import look

Option = tuple[str, str]  # what is chosen, and a remark on it


def typed_path(text: str) -> Path:
    """Explorer copies a path with quotes around it, and `~x` may be nobody's home."""
    return Path(os.path.expanduser(text.strip().strip("\"'")))  # noqa: PTH111


class Dialog:
    """A line of text to type. The text that it opens with is replaced by the first character."""

    keys = "enter confirm · escape cancel"

    def __init__(
        self, title: str, then: Callable[[str], object], text: str = "", note: str = ""
    ) -> None:
        self.title, self.text, self.note, self._then = title, text, note, then
        self.cursor, self.selected, self.error = len(text), bool(text), ""

    def submit(self) -> bool:
        """Whether the dialog is over."""
        self._then(self.text.strip())
        return True

    def insert(self, text: str) -> None:
        if self.selected:
            self.text, self.cursor = "", 0
        self.text = self.text[: self.cursor] + text + self.text[self.cursor :]
        self.cursor, self.selected, self.error = self.cursor + len(text), False, ""

    def press(self, key: str) -> None:
        text, at = self.text, self.cursor
        if len(key) == 1 or key == "space":
            self.insert(" " if key == "space" else key)
        elif key == "ctrl+u" or (self.selected and key in ("backspace", "delete")):
            self.text, self.cursor = "", 0
        elif key == "backspace" and at:
            self.text, self.cursor = text[: at - 1] + text[at:], at - 1
        elif key == "delete":
            self.text = text[:at] + text[at + 1 :]
        else:
            moves = {"left": at - 1, "right": at + 1, "home": 0, "end": len(text)}
            self.cursor = min(max(moves.get(key, at), 0), len(text))
        self.selected = False

    def rows(self, width: int, height: int) -> list[Strip]:
        start = max(self.cursor - width + 8, 0)
        before, under, after = (
            self.text[start : self.cursor],
            self.text[self.cursor : self.cursor + 1],
            self.text[self.cursor + 1 :],
        )
        typed = [(before, "cursor" if self.selected else ""), (under or " ", "cursor"), (after, "")]
        said = self.error or self.note
        notes = look.wrapped(said, width - 2)[: max(height // 3, 1)] if said else []
        return [
            look.line(
                [("─ ", "faint"), (self.title + " ", "strong"), ("─" * width, "faint")],
                2 * width + len(self.title) + 3,
            ).crop(0, width),
            *(look.line([(" " + text, "bad" if self.error else "faint")], width) for text in notes),
            look.line([(" › ", "key"), *typed], width),
        ]


class Picker(Dialog):
    """A list to choose from, narrowed by typing."""

    keys = "type to narrow · up/down move · enter choose · escape cancel"

    def __init__(
        self,
        title: str,
        options: Sequence[Option | str],
        then: Callable[[str], object],
        current: str = "",
        note: str = "",
    ) -> None:
        super().__init__(title, then, "", note)
        self.options = [(option, "") if isinstance(option, str) else option for option in options]
        self.row = next((row for row, (name, _) in enumerate(self.options) if name == current), 0)

    def matches(self) -> list[Option]:
        typed = self.text.lower().strip()
        matching = [
            o for o in self.options if all(word in " ".join(o).lower() for word in typed.split())
        ]
        return sorted(
            matching,
            key=lambda o: (
                o[0].lower() != typed,
                not o[0].lower().startswith(typed),
                typed not in o[0].lower(),
            ),
        )

    def submit(self) -> bool:
        if matches := self.matches():
            self._then(matches[self.row][0])
        return bool(matches)

    def insert(self, text: str) -> None:
        super().insert(text)
        self.row = 0

    def press(self, key: str) -> None:
        step = {"up": -1, "down": 1, "tab": 1, "shift+tab": -1, "pageup": -8, "pagedown": 8}.get(
            key
        )
        if step is None:
            super().press(key)
        else:
            self.row += step
        self.row = max(min(self.row, len(self.matches()) - 1), 0)

    def label(self, name: str) -> str:
        return name

    def rows(self, width: int, height: int) -> list[Strip]:
        rows, matches = super().rows(width, height), self.matches()
        room = max(min(height - len(rows), max(len(self.options), 1)), 1)
        top = max(min(self.row - room // 2, len(matches) - room), 0)
        for row, (name, remark) in enumerate(matches[top : top + room], top):
            here = row == self.row
            more = "▼" if row == top + room - 1 < len(matches) - 1 else " "
            pieces = [(" ▸ " if here else "   ", "key"), (self.label(name), "")]
            most = max(width - len(self.label(name)) - 8, width // 4, 1)
            remark = remark if len(remark) <= most else remark[: most - 1] + "…"
            rows.append(
                look.line(pieces, width, [(f" {remark} {more}", "faint")], "row" if here else "")
            )
        if not matches:
            rows.append(look.line([("   nothing matches", "faint")], width))
        return rows + [look.line([], width)] * (room - max(len(matches), 1))


class Checklist(Picker):
    """A list in which any number are ticked."""

    keys = "space tick · * all or none · type to choose · enter confirm · escape cancel"

    def __init__(
        self,
        title: str,
        options: Sequence[Option | str],
        ticked: Collection[str],
        then: Callable[[list[str]], object],
        note: str = "",
    ) -> None:
        super().__init__(title, options, str, note=note)
        self.ticked, self._finish = set(ticked), then
        self._has_ticked = False
        self._is_naming = False  # text was typed, and no tick has answered it yet

    def insert(self, text: str) -> None:
        super().insert(text)
        self._is_naming = True

    def submit(self) -> bool:
        # Typing a name and enter means that one: alone, or with those just ticked.
        if self.text and self._is_naming:
            if not (matches := self.matches()):
                return False
            self.ticked = {matches[self.row][0], *(self.ticked if self._has_ticked else ())}
        self._finish([name for name, _ in self.options if name in self.ticked])
        return True

    def press(self, key: str) -> None:
        names = [name for name, _ in self.matches()]
        if key in ("space", "*") and names:
            self._has_ticked, self._is_naming = True, False
        if key == "space" and names:
            self.ticked ^= {names[self.row]}
            self.row, self.text, self.cursor = (
                [name for name, _ in self.options].index(names[self.row]),
                "",
                0,
            )
        elif key == "*":
            self.ticked = (
                self.ticked - {*names} if self.ticked >= {*names} else self.ticked | {*names}
            )
        else:
            super().press(key)

    def label(self, name: str) -> str:
        return f"[{'x' if name in self.ticked else ' '}] {name}"


class Browser(Picker):
    """Walk through folders, or type a path."""

    keys = "type a name or a path · up/down move · enter go in or choose · escape cancel"
    HERE = "(this folder)"

    def __init__(
        self, title: str, folder: Path, then: Callable[[Path], object], folders: bool = False
    ) -> None:
        super().__init__(title, [], str)
        self._finish, self._folders = then, folders
        self._enter(folder)

    def _enter(self, folder: Path) -> None:
        self.folder, self.note, self.text, self.cursor, self.row = folder, str(folder), "", 0, 0
        try:
            names = sorted((not p.is_dir(), p.name) for p in folder.iterdir() if p.name[0] != ".")
        except OSError as error:
            names, self.error = [], f"{folder} cannot be read ({error.strerror})."
        self.options = [(self.HERE, ""), ("../", "")] if self._folders else [("../", "")]
        self.options += [(name if is_file else name + "/", "") for is_file, name in names]

    def _typed(self) -> Path:
        return self.folder / typed_path(self.text)

    def matches(self) -> list[Option]:
        is_path = "/" in self.text or "\\" in self.text or self.text.startswith("~")
        return [(self.text, "")] if is_path else super().matches()

    def submit(self) -> bool:
        matches = self.matches()
        name = matches[self.row][0] if matches else self.text
        path = (
            self.folder
            if name == self.HERE
            else self._typed()
            if name == self.text
            else self.folder / name
        )
        if name != self.HERE and os.path.isdir(path):  # noqa: PTH112
            self._enter(path.resolve())
            return False
        self._finish(path)
        return True
