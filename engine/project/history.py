"""Undo and redo. Projects are immutable and share their parts, so each step costs little."""

from collections.abc import Callable
from dataclasses import dataclass, field

from engine.project.decisions import Project


@dataclass
class History:
    past: list[tuple[str, Project]] = field(default_factory=list)
    future: list[tuple[str, Project]] = field(default_factory=list)
    _burst: object = None

    def record(self, label: str, before: Project, burst: object = None) -> None:
        """Changes in a row with the same `burst`, such as a held key's, are undone as one."""
        if burst is None or burst != self._burst:
            self.past.append((label, before))
        self._burst = burst
        self.future.clear()

    def rewrite(self, change: Callable[[Project], Project]) -> None:
        """Bring into every step a change that is no decision, so that undo leaves it alone."""
        self.past = [(label, change(project)) for label, project in self.past]
        self.future = [(label, change(project)) for label, project in self.future]

    def step(self, present: Project, back: bool) -> None:
        source, target = (self.past, self.future) if back else (self.future, self.past)
        self._burst = None
        label, _ = source.pop()
        target.append((label, present))
