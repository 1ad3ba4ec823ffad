"""Move, type and reset an ablation's windows."""

from collections.abc import Iterable, Sequence

import numpy as np
from msgspec.structs import replace

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Span
from engine.errors import AblatioError, SettingError
from engine.project.choices import own_choice
from engine.readers.sheet import parse_spans
from engine.workspace.workspace import Workspace

STRIDES = 20  # that cross an ablation
SHORTEST_STRIDE = 5  # sweeps; less would hardly differ from a step
TIE_BREAK = 1e-9  # on a flat signal, a sweep still in use wins over one already excluded
CUT_PARTS = 6  # a new cut reaches a sixth of the signal to either side, so that most is left
NEARLY_HALF = 0.45  # of a sweep: a moved edge takes in the nearest sweep, and never two


def edges(ablation: Ablation) -> dict[str, float]:
    """The time of each edge, by name. A missing window is offered at a likely place."""
    return {
        f"{name} {end}": time
        for name, span in _spans(ablation).items()
        for end, time in zip(("start", "end"), span, strict=True)
    }


def _spans(ablation: Ablation) -> dict[str, Span]:
    trace, windows, sweeps = ablation.trace, ablation.windows, len(ablation.trace.time)
    return {
        "signal": windows.signal or trace.between(sweeps // 2, sweeps * 3 // 4 + 1),
        **{f"cut {number}": span for number, span in enumerate(windows.exclude, 1)},
        "blank": windows.blank or trace.between(0, sweeps // 8 + 1),
    }


def move_edge(
    work: Workspace, ablation: Ablation, edge: str, steps: int, stride: bool = False
) -> None:
    """By sweeps, or by strides of a twentieth of the ablation. An edge stops at its partner."""
    trace, (name, _, end) = ablation.trace, edge.rpartition(" ")
    span = _spans(ablation)[name]
    rows, firing = trace.rows(span), trace.rows(ablation.laser or trace.span)
    if stride:
        steps *= max(SHORTEST_STRIDE, (firing.stop - firing.start) // STRIDES)
    first = min(rows.start, len(trace.time) - 1)
    last = max(rows.stop - 1, first)
    if end == "start":
        first = min(max(first + steps, 0), last)
    else:
        last = min(max(last + steps, first), len(trace.time) - 1)
    _set(work, ablation, name, trace.between(first, last + 1), (ablation.key, edge))


def type_window(work: Workspace, ablation: Ablation, edge: str, text: str) -> None:
    """Set the window that an edge belongs to from text such as `25-55.5`, to the sweep."""
    spans = parse_spans(text)
    if len(spans) != 1:
        raise SettingError("a window has one start and one end", "Write it like 25-55.5.")
    _set(work, ablation, edge.rpartition(" ")[0], _on_sweeps(ablation, spans[0]))


def _on_sweeps(ablation: Ablation, span: Span) -> Span:
    """A span that misses the trace stays as typed, to be refused in the user's own figures."""
    trace = ablation.trace
    if arrays.overlap(span, trace.span) < 0:
        return span
    first, last = (int(np.abs(trace.time - limit).argmin()) for limit in span)
    return trace.between(first, last + 1)


def window_text(ablation: Ablation, edge: str) -> str:
    return "{:.10g}-{:.10g}".format(*_spans(ablation)[edge.rpartition(" ")[0]])


def _set(
    work: Workspace, ablation: Ablation, name: str, span: Span | None, burst: object = None
) -> None:
    """Whatever the user did not touch stays as it was seen."""
    windows = ablation.windows
    cuts = {label: cut for label, cut in _spans(ablation).items() if label.startswith("cut")}
    fields: dict[str, object] = {name: span}
    if name.startswith("cut"):
        fields = {"exclude": [cut for cut in (cuts | {name: span}).values() if cut]}
    if name != "blank" or ablation.choice.accepted:
        fields = {"signal": windows.signal, "exclude": windows.exclude or None} | fields
    work.change(ablation.key, burst, **fields)


def add_cut(work: Workspace, ablation: Ablation, analytes: Sequence[str]) -> str:
    """Exclude a few sweeps where these analytes stray most. Returns the new cut's first edge."""
    measured = work.results.measurement(ablation)
    ratios = measured.normalised[:, [work.results.analytes.index(name) for name in analytes]]
    if np.isnan(ratios).all():
        raise AblatioError("the signal window has no sweeps to exclude", "Widen it first.")
    smooth = np.where(np.isfinite(ratios), arrays.running_mean(ratios, 3), np.nan)
    astray = np.nan_to_num(
        arrays.divide(np.abs(smooth - arrays.median(smooth)), arrays.robust_sd(smooth))
    )
    score = astray.max(axis=1)
    score[~np.isnan(ratios).all(axis=1)] += TIE_BREAK
    peak = int(score.argmax())
    start, stop = next(r for r in arrays.runs(score >= score[peak] / 2) if r[0] <= peak < r[1])
    reach = len(score) // CUT_PARTS
    start, stop = max(start, peak - reach), min(stop, peak + reach + 1)
    name, first = f"cut {len(ablation.windows.exclude) + 1}", measured.rows.start
    _set(work, ablation, name, ablation.trace.between(first + start, first + stop))
    return f"{name} start"


def remove_cut(work: Workspace, ablation: Ablation, edge: str) -> None:
    """The cut that an edge belongs to; else the last."""
    if not ablation.windows.exclude:
        raise AblatioError("nothing is excluded from this ablation")
    last = f"cut {len(ablation.windows.exclude)}"
    _set(work, ablation, edge.rpartition(" ")[0] if edge.startswith("cut") else last, None)


def pick_again(work: Workspace, ablation: Ablation) -> None:
    work.change(ablation.key, blank=None, signal=None, exclude=None)


def open_to_windows(model: Ablation, others: Iterable[Ablation]) -> list[Ablation]:
    """Those that `apply_windows` would change: nobody has set or accepted theirs."""
    if not model.windows.signal:
        return []
    return [a for a in others if not (a is model or a.accepted or a.by_hand)]


def apply_windows(work: Workspace, model: Ablation, others: Iterable[Ablation]) -> int:
    """Give these windows to the others that nobody has set or accepted. Returns how many.

    The windows keep their place relative to the start of the laser, which files seldom share.
    """
    changed = {}
    for other in open_to_windows(model, others):
        late = other.laser[0] - model.laser[0] if other.laser and model.laser else 0.0
        signal = _moved(other, model.windows.signal, late)
        # In a run of several ablations, the same seconds earlier may be another's signal.
        alone = other.label == other.trace.name and model.label == model.trace.name
        blank = _moved(other, model.windows.blank, late) if alone else None
        if signal:
            changed[other.key] = replace(
                own_choice(work.project, other.key), signal=signal, blank=blank
            )
    work.choose(changed, "apply windows to the rest")
    return len(changed)


def _moved(ablation: Ablation, span: Span | None, seconds: float) -> Span | None:
    if span is None:
        return None
    half = ablation.trace.step * NEARLY_HALF
    rows = ablation.trace.rows((span[0] + seconds - half, span[1] + seconds + half))
    return ablation.trace.between(rows.start, rows.stop) if rows.stop > rows.start else None
