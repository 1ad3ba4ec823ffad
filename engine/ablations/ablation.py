"""An ablation as it will be reduced: the automatic picks with the user's choices laid over."""

import zlib
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import msgspec
import numpy as np

from engine.ablations.pick import CutKind, Pick
from engine.arrays import Floats, Mask, Span
from engine.project.decisions import Choice, Key, Role, Windows
from engine.session import Analysis


@dataclass(frozen=True)
class BlankSource:
    """The sweeps that an ablation's blank is measured in."""

    trace: Analysis
    span: Span
    place: Literal["before", "after", "file", "neighbour", "chosen"]

    @property
    def is_borrowed(self) -> bool:
        return self.place in ("after", "file", "neighbour")

    @property
    def sweeps(self) -> Floats:
        return self.trace.intensity[self.trace.rows(self.span)]


@dataclass(frozen=True, eq=False)
class Ablation:
    analysis: str
    number: int
    label: str  # the analysis's name, with the number if it has several ablations
    trace: Analysis  # the file or label whose sweeps it lies in
    laser: Span | None
    windows: Windows  # its blank is None where that lies in another trace
    blank: BlankSource | None
    choice: Choice
    sample: str
    role: Role
    material: str
    internal_standard: str
    denominator: str
    time: float  # seconds into the session
    given_content: tuple[float, str, float] | None  # value, unit and RSD
    content_of: str  # the internal standard, unless that changed after the content was given
    pick: Pick  # whether or not its window is in use
    identified: bool = False  # the material was told from the signal, not from the name

    @cached_property
    def digest(self) -> int:
        """Of what later steps rest on."""
        return zlib.crc32(
            msgspec.msgpack.encode((self.key, self.windows, self.material, self.choice.rank))
        )

    @cached_property
    def key(self) -> Key:
        return self.analysis, self.number

    @cached_property
    def accepted(self) -> bool:
        return self.choice.accepted == self.windows

    @property
    def is_decided(self) -> bool:
        return self.accepted or bool(self.choice.left_out)

    @property
    def left_out_mask(self) -> Mask:
        """Per analyte: whether it is left out on its own."""
        names = self.choice.left_out_analytes or ()
        return np.array([analyte in names for analyte in self.trace.analytes])

    def leaves_out(self, analyte: str) -> bool:
        """On its own, or with the whole ablation."""
        return bool(self.choice.left_out) or analyte in (self.choice.left_out_analytes or ())

    @property
    def blank_sweeps(self) -> Floats:
        return self.blank.sweeps if self.blank else self.trace.intensity[:0]

    @property
    def as_picked(self) -> bool:
        """Whether its signal is the picker's, whoever set it."""
        windows, picked = self.windows, self.pick.windows
        return (windows.signal, windows.exclude) == (picked.signal, picked.exclude)

    @property
    def cuts(self) -> set[CutKind]:
        """What the picker cut, if its signal window is in use."""
        return {removal.kind for removal in self.pick.removals} if self.as_picked else set()

    @property
    def by_hand(self) -> bool:
        choice = self.choice
        return any(window is not None for window in (choice.blank, choice.signal, choice.exclude))
