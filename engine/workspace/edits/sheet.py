"""Edit the sheet: the run order, and any other column."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from engine.ablations.ablation import Ablation
from engine.errors import AblatioError, SettingError
from engine.project.choices import own_choice
from engine.project.settings import content_fields, with_fields
from engine.results.sheet_cells import sheet_cells
from engine.workspace.workspace import Workspace


def rank_as_listed(work: Workspace, order: Sequence[Ablation] = (), burst: object = None) -> None:
    """Number the ablations in this order, or as they stand; so ranks cannot repeat."""
    if work.results.order.axis == "time":
        advice = "To order them yourself, set drift_axis to rank in the settings."
        raise AblatioError("the order comes from the files' own times", advice)
    changed = {
        ablation.key: replace(own_choice(work.project, ablation.key), rank=float(rank))
        for rank, ablation in enumerate(order or work.results.ablations, 1)
    }
    work.choose(changed, "reorder", burst)


def move_row(work: Workspace, ablation: Ablation, places: int) -> None:
    order = list(work.results.ablations)
    old = order.index(ablation)
    order.insert(max(old + places, 0), order.pop(old))
    rank_as_listed(work, order, ("reorder", ablation.key))


def set_cell(work: Workspace, ablation: Ablation, field: str, text: str) -> None:
    """Empty text makes the cell automatic again. A mode holds for the whole sample."""
    if field in ("is_value", "is_rsd", "rank"):
        text = _with_point(text)
    together = work.results.samples.get(ablation.sample, []) if field == "mode" else []
    fields: dict[str, object] = {field: text or None}
    if field == "is_value":
        content = ablation.given_content
        _need_unit(text, content is not None or ablation.choice.is_unit is not None)
        shown_unit = content[1] if content else ablation.choice.is_unit
        fields = {
            "is_of": _named(work, ablation.internal_standard, text),
            "is_unit": shown_unit if text else None,
            **content_fields(text or None),
        }
    work.change([a.key for a in together or [ablation]], None, **fields)


def set_content(work: Workspace, text: str) -> None:
    """For all unknowns that have none of their own."""
    text = _with_point(text)
    _need_unit(text, False)
    work.set(is_value=text, is_of=_named(work, work.results.internal_standard, text) or "")


def _named(work: Workspace, analyte: str, text: str) -> str | None:
    """A content is typed for the analyte on the screen; name that if it could be another."""
    suited = work.results.suited
    return analyte if text and suited.departs else None


def _need_unit(text: str, has_one: bool) -> None:
    if re.fullmatch(r"[\d.]+(e[+-]?\d+)?", text.lower()) and not has_one:
        raise SettingError(
            "a content needs its unit", f"Write {text} ppm, {text} wt% or {text} wt% oxide."
        )


def _with_point(text: str) -> str:
    """A comma is a decimal mark, unless it could also part thousands."""
    if re.match(r"\s*[1-9]\d{0,2},\d{3}(?!\d)", text):
        raise SettingError(
            f"the comma in {text!r} can be read two ways", "Drop it, or use a point."
        )
    return text.replace(",", ".")


def fill_down(work: Workspace, ablation: Ablation, field: str) -> int:
    """Copy a cell to the rows below that have the same role. Returns how many."""
    if field == "rank":
        raise AblatioError("ranks are unique, so they cannot be filled down", "Reorder the rows.")
    results = work.results
    cells = sheet_cells(results, ablation)
    fields = ("is_value", "is_unit", "is_rsd") if field == "is_value" else (field,)
    values = {name: cells[name] or None for name in fields}
    if field == "is_value":
        values["is_of"] = ablation.content_of
    below = results.ablations[results.order.position[ablation.key] + 1 :]
    changed = {
        other.key: with_fields(own_choice(work.project, other.key), values)
        for other in below
        if other.role == ablation.role or field in ("role", "day", "mount")
    }
    work.choose(changed, "fill down")
    return len(changed)
