"""A reason to look at an ablation, as data. `engine.review.wording` puts it into words."""

from dataclasses import dataclass
from typing import Literal

from engine.arrays import Span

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
    "rise",
    "cut-rise",
    "fade",
    "weak",
    "unlike-replicates",
    "unsteady",
]

# What the picker cuts out of a firing.
CutKind = Literal["spike", "surface", "rise", "burn-through"]


@dataclass(frozen=True)
class Doubt:
    kind: Kind
    analyte: str = ""
    span: Span | None = None
    size: float = 0.0  # a factor, a share, seconds or a count, as the kind has it
    subject: str = ""  # a material or a flag
    out_of: int = 0  # what `size` is a part of, where it is a count
