"""A reason to look at an ablation, as data. `engine.review.wording` puts it into words."""

from dataclasses import dataclass
from typing import Literal

from engine.arrays import Span
from engine.project.decisions import Windows

Kind = Literal[
    "fault",
    "misnamed",
    "unlike-material",
    "unnamed-standard",
    "discordant",
    "astray",
    "short",
    "filtered",
    "several",
    "high-blank",
    "weak",
    "unlike-replicates",
    "window",
    "age-step",
]


@dataclass(frozen=True)
class Doubt:
    kind: Kind
    analyte: str = ""
    span: Span | None = None
    size: float = 0.0  # a factor, a share, seconds or a count, as the kind has it
    subject: str = ""  # a material, a flag or a rival window
    out_of: int = 0  # what `size` is a part of, where it is a count; or how many more move
    gravity: float = 1.0  # 1 is just worth a look
    rival: Windows | None = None  # the window that would give other numbers
    sides: tuple[Windows, ...] = ()  # of a step in the age
    ages: tuple[float, ...] = ()  # of those, in Ma
