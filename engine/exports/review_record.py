"""What became of the review queue, for the report and the methods paragraph."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from engine.ablations.ablation import Ablation
from engine.arrays import Span
from engine.errors import counted, listed
from engine.project.decisions import Windows
from engine.results.results import Results
from engine.review import queue
from engine.review.stakes import sweeps_in
from engine.views.overview import analytes_that_matter

MOST_CUTS = 2  # that a line spells out; the sheet has them all


@dataclass(frozen=True)
class Record:
    """Each ablation is in one list; within it, the gravest come first."""

    left_out: list[Ablation] = field(default_factory=list)
    changed: list[Ablation] = field(default_factory=list)
    accepted: list[Ablation] = field(default_factory=list)  # as picked
    unseen: list[Ablation] = field(default_factory=list)


def record_of(results: Results) -> Record:
    record = Record()
    for ablation in sorted(results.ablations, key=lambda a: -queue.gravity(results, a)):
        if ablation.choice.left_out:
            record.left_out.append(ablation)
        elif not ablation.as_picked or _has_other_blank(ablation):
            record.changed.append(ablation)
        elif ablation.accepted:
            record.accepted.append(ablation)
        else:
            record.unseen.append(ablation)
    return record


def _has_other_blank(ablation: Ablation) -> bool:
    return ablation.choice.blank not in (None, ablation.pick.windows.blank)


def review_sentences(results: Results) -> list[str]:
    record, named = record_of(results), analytes_that_matter(results)
    which = f"a value of {listed(named, len(named))}" if named else "a value"
    left_out = f", left out {len(record.left_out)}" if record.left_out else ""
    return [
        (
            f"Ablations were queued for review, the gravest first, if another reasonable window"
            f" changed {which} by more than {results.project.review.tolerance:g}% and beyond its"
            " noise, or if their signal or identity was in doubt."
        ),
        (
            f"Of {counted(len(results.ablations), 'ablation')}, the analyst accepted"
            f" {len(record.accepted)} as picked, changed {len(record.changed)}{left_out}"
            f" and did not review {len(record.unseen)};"
            f" {len(queue.waiting(results))} remained in the queue."
        ),
    ]


def decision_lists(results: Results) -> Iterator[tuple[str, list[str]]]:
    """Each kind of decision with its count, and the lines that go under it."""
    record = record_of(results)
    yield _titled("Nobody looked at", record.unseen), _with_doubts(results, record.unseen)
    yield _titled("Changed", record.changed), [_change(results, a) for a in record.changed]
    yield _titled("Accepted as picked", record.accepted), _with_doubts(results, record.accepted)
    yield _titled("Left out", record.left_out), _with_doubts(results, record.left_out)


def _titled(title: str, ablations: list[Ablation]) -> str:
    return f"{title} ({len(ablations)}):" if ablations else f"{title}: none."


def _with_doubts(results: Results, ablations: list[Ablation]) -> list[str]:
    lines = [f"{a.label}: {why[0]}." for a in ablations if (why := queue.reasons(results, a))]
    if clean := [a.label for a in ablations if not queue.doubts(results, a)]:
        lines.append(f"Not queued ({len(clean)}): {listed(clean, len(clean))}.")
    return lines


def _change(results: Results, ablation: Ablation) -> str:
    picked, now, parts = ablation.pick.windows, ablation.windows, []
    if not ablation.as_picked:
        parts.append(f"signal from {_signal(ablation, picked)} to {_signal(ablation, now)}")
    if _has_other_blank(ablation):
        parts.append(f"blank from {_seconds(picked.blank)} to {_seconds(now.blank)}")
    parts.append("accepted" if ablation.accepted else "not accepted")
    if queue.is_waiting(results, ablation):
        parts.append(f"in doubt: {queue.reasons(results, ablation)[0]}")
    return f"{ablation.label}: {'; '.join(parts)}."


def _signal(ablation: Ablation, windows: Windows) -> str:
    if not windows.exclude:
        return _seconds(windows.signal)
    cuts = " and ".join(_seconds(cut) for cut in windows.exclude)
    if len(windows.exclude) > MOST_CUTS:
        cuts = f"{len(windows.exclude)} cuts"
    left = counted(int(sweeps_in(windows, ablation.trace).sum()), "sweep")
    return f"{_seconds(windows.signal)} less {cuts} ({left})"


def _seconds(span: Span | None) -> str:
    if not span:
        return "none"
    return f"{span[0]:.1f} s" if span[0] == span[1] else f"{span[0]:.1f}–{span[1]:.1f} s"
