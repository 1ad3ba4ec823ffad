"""The changes that a front end offers, each one step of undo on a `Workspace`."""

from engine.edits.averaging import (
    confirm,
    leave_out,
    outliers,
    replace_outliers,
    set_drift,
    set_geometry,
    shift,
    suggest_shifts,
)
from engine.edits.sheet import fill_down, move_row, rank_as_listed, set_cell
from engine.edits.windows import (
    add_cut,
    apply_windows,
    edges,
    move_edge,
    pick_again,
    remove_cut,
    type_window,
    window_text,
)
from engine.opening import load_table
from engine.ratio_tables import correct_table, read_ratio_table, write_corrected

__all__ = [
    "add_cut",
    "apply_windows",
    "confirm",
    "correct_table",
    "edges",
    "fill_down",
    "leave_out",
    "load_table",
    "move_edge",
    "move_row",
    "outliers",
    "pick_again",
    "rank_as_listed",
    "read_ratio_table",
    "remove_cut",
    "replace_outliers",
    "set_cell",
    "set_drift",
    "set_geometry",
    "shift",
    "suggest_shifts",
    "type_window",
    "window_text",
    "write_corrected",
]
