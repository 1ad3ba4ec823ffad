"""Choose a table in the folders, and bring it into the project."""

from pathlib import Path

from engine import edits
from tui.dialogs import Browser
from tui.screens.base import Screen


class Loading(Screen):
    def browse_for(self, kind: str) -> None:
        def load(path: Path) -> None:
            before = len(self.work.remarks)
            edits.load_table(self.work, kind, path)
            remarks = self.work.remarks[before:]
            self.app.say(
                " ".join(["Loaded" if kind == "sheet" else f"Loaded {path.name}.", *remarks])
            )

        self.app.ask(Browser(f"Load the {kind} file", self.work.session.root, load))
