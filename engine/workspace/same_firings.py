"""Keep decisions with their firings when the finder comes to count others.

Decisions are filed by an ablation's number, so a project also says where those ablations lay.
Where that is no longer what is found, the earlier firings become the trace's cuts.
"""

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from engine.ablations.survey import Survey
from engine.arrays import Span, overlap, touching
from engine.errors import listed
from engine.project.choices import own_choice, with_choices
from engine.project.decisions import EVERY, Choices, Cut, Project
from engine.results.results import Results
from engine.rounding import span_text

SAME_SHARE = 0.5  # of the longer of two spans; with less in common they are not one firing


def has_accepted(project: Project) -> bool:
    return any(c.accepted for a in project.analyses.values() for c in a.ablations.values())


def decided_traces(results: Results) -> set[str]:
    """Those whose count matters to a decision, and that neither cuts nor a log settle."""
    project, run = results.project, results.project.long_run
    numbered = {name for name, c in project.analyses.items() if c.ablations.keys() - {EVERY}}
    traces = numbered & results.surveys.keys()
    if has_accepted(project):
        traces |= {standard.trace.name for standard in results.standards}
    if run and run.names:
        traces |= {run.trace} & results.surveys.keys()
    elif run:
        traces.discard(run.trace)
    return traces - project.cuts.keys()


def decided_firings(results: Results) -> dict[str, tuple[Span, ...]]:
    firings = results.memo("", _firings, results.surveys)
    return {trace: firings[trace] for trace in sorted(decided_traces(results))}


def _firings(surveys: Mapping[str, Survey]) -> dict[str, tuple[Span, ...]]:
    return {trace: tuple(cut.span for cut in survey.cuts) for trace, survey in surveys.items()}


def with_firings_held(
    results: Results, earlier: Mapping[str, tuple[Span, ...]]
) -> tuple[Project, list[str]]:
    """The project with its earlier firings wherever others are found now, and notes on those."""
    project, run = results.project, results.project.long_run
    held, first, added, unused = [], [], [], []
    for trace, spans in earlier.items():
        present = [cut.span for cut in results.surveys[trace].cuts]
        choices = project.analyses.get(trace) or Choices()
        is_listed = bool(run and run.trace == trace)
        numbered = list(spans) if is_listed else _with_hand_set(spans, present, choices)
        if _same(numbered, present):
            continue
        if (
            not (numbered or choices.complete)
            and len(present) == 1
            and _stands_alone(results, trace)
        ):
            # It could be accepted when nothing was found in it, but only with no window.
            choice = replace(own_choice(project, (trace, 1)), accepted=None)
            project = with_choices(project, {(trace, 1): choice})
            first.append(trace)
            continue
        held.append(f"{trace} ({len(numbered)} kept, {len(present)} found)")
        new = [
            span for span, met in zip(present, touching(present, numbered), strict=True) if not met
        ]
        if not is_listed and _has_room(results, choices, len(numbered)):
            for span in new:
                numbered.append(span)
                key = trace, len(numbered)
                choice = replace(own_choice(project, key), left_out=True, accepted=None)
                project = with_choices(project, {key: choice})
                added.append(f"{trace} #{len(numbered)} at {span_text(span)}")
        else:
            unused += [f"{trace} at {span_text(span)}" for span in new]
        cuts = tuple(Cut("", *span) for span in numbered)
        project = replace(project, cuts=project.cuts | {trace: cuts})
    lists = {
        "these files keep the ablations and numbers that they were saved with": held,
        "an ablation is now found in these files, which had none": first,
        "newly found, and left out of averages and calibration until you take them in": added,
        "newly found, and not used": unused,
    }
    return project, [f"{words}: {listed(items, 12)}" for words, items in lists.items() if items]


def _same(spans: Sequence[Span], others: Sequence[Span]) -> bool:
    return len(spans) == len(others) and all(
        overlap(span, other) >= SAME_SHARE * max(span[1] - span[0], other[1] - other[0])
        for span, other in zip(spans, others, strict=True)
    )


def _with_hand_set(spans: Sequence[Span], present: Sequence[Span], choices: Choices) -> list[Span]:
    """A window that was set where nothing had been found is an ablation too."""
    numbered = list(spans)
    while (choice := choices.ablations.get(len(numbered) + 1)) and (signal := choice.signal):
        under = [span for span in present if overlap(span, signal) > 0]
        is_free = len(under) == 1 and not any(touching(under, numbered))
        numbered.append(under[0] if is_free else signal)
    return numbered


def _stands_alone(results: Results, name: str) -> bool:
    """Whether an analysis's one ablation enters no calibration, and no average but its own."""
    if (name, 1) not in results.order.position:
        return False
    ablation = results.ablation((name, 1))
    return ablation.role != "standard" and results.samples[ablation.sample] == [ablation]


def _has_room(results: Results, choices: Choices, count: int) -> bool:
    """Whether one more ablation would leave the numbers, ranks and drift of the others alone."""
    is_line = any(choice.mode == "line" for choice in choices.ablations.values())
    numbers = choices.ablations.keys() - {EVERY}
    return (
        results.order.axis != "rank"
        and not (results.order.given or choices.complete or is_line)
        and max(numbers, default=0) <= max(count, 1)
    )
