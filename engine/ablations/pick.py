"""What the picker made of one firing."""

from dataclasses import dataclass, field
from typing import Literal

from engine.arrays import Span
from engine.project.decisions import Windows

CutKind = Literal["spike", "surface", "rise", "burn-through"]


@dataclass(frozen=True)
class Removal:
    """A stretch that was cut, and the analyte that caused it."""

    kind: CutKind
    span: Span
    analyte: str
    factor: float = 0.0  # of a rise, over its host


@dataclass(frozen=True)
class Pick:
    windows: Windows = field(default_factory=Windows)
    uncut: Span | None = None  # the whole plateau
    removals: tuple[Removal, ...] = ()
    is_clean: bool = False  # no rise or spike was left in the window
    is_zoned: bool = False  # it is expected to change along its length
