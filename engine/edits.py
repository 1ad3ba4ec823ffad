"""The changes that a front end offers, each one step of undo on a `Workspace`."""

from engine.calibration.ratio_tables import correct_table, read_ratio_table
from engine.exports.comparisons import write_comparisons
from engine.exports.corrected_ratios import write_corrected
from engine.exports.publishing import write_picture
from engine.readers.described import read_description
from engine.results.comparison import by_method, compare
from engine.study.discovery import Member, find_study, is_study
from engine.study.members import State, open_member, state_of
from engine.study.reducing import Pooled, states_of
from engine.workspace.edits.all_samples import settle_samples
from engine.workspace.edits.averaging import (
    confirm,
    leave_out,
    outliers,
    replace_outliers,
    set_drift,
    set_geometry,
    shift,
    suggest_shifts,
)
from engine.workspace.edits.break_edges import halve_zone, move_break_edge, remove_break_edge
from engine.workspace.edits.breaks import add_break, move_break, remove_break, step_sensitivity
from engine.workspace.edits.cuts import (
    cut_again,
    deepest_dip,
    drop_cut,
    insert_cut,
    merge_cuts,
    rename_cut,
    split_cut,
)
from engine.workspace.edits.filters import (
    add_rule,
    change_rule,
    move_rule,
    move_threshold,
    remove_rule,
    set_subset,
    usual_threshold,
)
from engine.workspace.edits.maps import (
    check_region,
    layout_text,
    put_mark,
    remove_mark,
    set_layout,
    step_delay,
)
from engine.workspace.edits.offers import (
    held_offers,
    hold_offers,
    offered_projects,
    offered_results,
    step_offer,
)
from engine.workspace.edits.profiles import change_profile, use_profile
from engine.workspace.edits.sheet import fill_down, move_row, rank_as_listed, set_cell, set_content
from engine.workspace.edits.windows import (
    add_cut,
    apply_windows,
    edges,
    move_edge,
    open_to_windows,
    pick_again,
    remove_cut,
    type_window,
    window_text,
)
from engine.workspace.edits.zones import (
    add_zone,
    definition_text,
    drop_own_zones,
    move_zone_edge,
    remove_zone,
    rename_zone,
    retype_zone,
    reverse,
)
from engine.workspace.live import Watcher
from engine.workspace.loading import load_table

__all__ = [
    "Member",
    "Pooled",
    "State",
    "Watcher",
    "add_break",
    "add_cut",
    "add_rule",
    "add_zone",
    "apply_windows",
    "by_method",
    "change_profile",
    "change_rule",
    "check_region",
    "compare",
    "confirm",
    "correct_table",
    "cut_again",
    "deepest_dip",
    "definition_text",
    "drop_cut",
    "drop_own_zones",
    "edges",
    "fill_down",
    "find_study",
    "halve_zone",
    "held_offers",
    "hold_offers",
    "insert_cut",
    "is_study",
    "layout_text",
    "leave_out",
    "load_table",
    "merge_cuts",
    "move_break",
    "move_break_edge",
    "move_edge",
    "move_row",
    "move_rule",
    "move_threshold",
    "move_zone_edge",
    "offered_projects",
    "offered_results",
    "open_member",
    "open_to_windows",
    "outliers",
    "pick_again",
    "put_mark",
    "rank_as_listed",
    "read_description",
    "read_ratio_table",
    "remove_break",
    "remove_break_edge",
    "remove_cut",
    "remove_mark",
    "remove_rule",
    "remove_zone",
    "rename_cut",
    "rename_zone",
    "replace_outliers",
    "retype_zone",
    "reverse",
    "set_cell",
    "set_content",
    "set_drift",
    "set_geometry",
    "set_layout",
    "set_subset",
    "settle_samples",
    "shift",
    "split_cut",
    "state_of",
    "states_of",
    "step_delay",
    "step_offer",
    "step_sensitivity",
    "suggest_shifts",
    "type_window",
    "use_profile",
    "usual_threshold",
    "window_text",
    "write_comparisons",
    "write_corrected",
    "write_picture",
]
