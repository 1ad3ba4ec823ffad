"""What a table for people must say beside a row of figures, for it not to pass as sound."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.ablations.ablation import Ablation
from engine.results.flags import NO_VALUE, gravest_first
from engine.results.results import Results
from engine.review import queue
from engine.review.flagging import flags_of

# The cell or its unit says these already.
_EVIDENT = NO_VALUE | {"<LOD", "uncalibrated"}


@dataclass(frozen=True)
class Marks:
    review: str  # why the row is still in the queue
    flags: dict[str, tuple[str, ...]]  # of each analyte that has any, gravest first


def marks_of(results: Results, ablations: Sequence[Ablation], averaged: bool = False) -> Marks:
    """Of one ablation; or of a mean, which carries the marks of all that went into it."""
    reviews, flags = [], dict[str, tuple[str, ...]]()
    for ablation in ablations:
        if queue.is_waiting(results, ablation):
            reasons = queue.reasons(results, ablation)
            whose = f"{ablation.label}: " if len(ablations) > 1 else ""
            reviews.append(whose + "; ".join(reasons))
        if results[ablation].measurement.fault:
            continue  # it stands in place of every value
        for analyte, own in zip(results.analytes, flags_of(results, ablation), strict=True):
            if averaged and "left-out" in own:
                continue
            if doubts := [flag for flag in own if flag not in _EVIDENT]:
                flags[analyte] = gravest_first((*flags.get(analyte, ()), *doubts))
    return Marks(" | ".join(reviews), flags)


def marks_of_sample(results: Results, sample: str, used: Sequence[Ablation]) -> Marks:
    """A sample without a mean has the marks that say why."""
    return marks_of(results, used or results.samples[sample], averaged=bool(used))


def analytes_by_flag(marks: Marks) -> dict[str, list[str]]:
    every = gravest_first(flag for flags in marks.flags.values() for flag in flags)
    return {flag: [a for a, flags in marks.flags.items() if flag in flags] for flag in every}


def flags_text(results: Results, marks: Marks) -> str:
    """Like "check-off: Sc45 Zr90; borrowed-blank: all"."""
    return "; ".join(
        f"{flag}: {'all' if len(analytes) == len(results.analytes) else ' '.join(analytes)}"
        for flag, analytes in analytes_by_flag(marks).items()
    )
