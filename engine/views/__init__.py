"""Results shaped for people: charts, listings and rounded numbers, for screen or paper."""

from engine.ablations.ablation import Ablation
from engine.ablations.grouping import PATTERN_HELP
from engine.ages.spots import role_of
from engine.calibration.two_stage import TwoStage
from engine.errors import counted, listed
from engine.file_names import readable
from engine.maps.line_files import line_files_in
from engine.maps.map import Map
from engine.maps.profiles import Profile
from engine.maps.regions import Region
from engine.project import profiles
from engine.project.decisions import Rule, has_rasters
from engine.project.home import home, recent
from engine.project.methods import METHODS
from engine.project.settings import Setting
from engine.readers.settings_file import read_toml
from engine.references.units import UNITS
from engine.results.averages import has_something_to_average, mode_of, shared_choice
from engine.results.comparison import Comparison
from engine.results.filtering import in_subset
from engine.results.grouping import groups_text, proposed_pattern, replicate_groups
from engine.results.results import Results
from engine.results.sheet_cells import FIELDS, sheet_cells
from engine.results.stages import STAGES, stages_for
from engine.results.traverse import Traverse, traverse_of
from engine.review.age_cautions import gives_only_ages
from engine.review.alarms import alarms
from engine.review.internal_standards import internal_standards_text
from engine.review.material_notes import proposal, proposal_text
from engine.review.notes import cautions
from engine.review.queue import is_waiting, reasons, waiting
from engine.review.wording import picked_text
from engine.views.age_charts import age_picture, age_pictures
from engine.views.age_lists import (
    AgeGroup,
    age_groups,
    has_ages,
    mean_age_text,
    mean_ages_listing,
    spot_ages_listing,
    spot_ages_text,
    spot_flags_meaning,
    spot_flags_text,
)
from engine.views.age_marks import AgePicture
from engine.views.calibration import blank_chart, calibration_chart
from engine.views.canvas import Canvas, Stroke, x_extent, zoomed
from engine.views.checks import check_chart, correctness_listing, precision_listing
from engine.views.comparison import analytes_listing, differences_listing
from engine.views.files import files_listing, how_read, inspection, sweeps_text
from engine.views.filters import (
    analytes_of,
    before_and_after,
    crossplot,
    filter_examples,
    filter_unit,
    filtered_by,
    histogram,
    rules_listing,
    share_removed,
)
from engine.views.gallery import figure_kinds
from engine.views.library import materials_listing, values_listing
from engine.views.long_run import cuts_listing, run_chart
from engine.views.map_layers import (
    Layer,
    Picture,
    map_layers,
    maps_in_sight,
    palette_steps,
    pixel_text,
)
from engine.views.map_marks import mark_text, outline, profile_chart, region_listing, sketch
from engine.views.map_window import MapWindow, deepest_zoom, map_window
from engine.views.monitor import monitor_charts, monitor_listing
from engine.views.offers import analytes_at_stake, offer_values, with_offers
from engine.views.overview import (
    Glance,
    analytes_that_matter,
    glance,
    overview_listing,
    tolerance_text,
    ways_for_all,
    whole_story,
    worst_first,
)
from engine.views.pit_ages import age_text, has_age, pit_chart, with_zone_ages
from engine.views.plane import fit, laid_over
from engine.views.ratio_standards import (
    age_check_chart,
    age_checks_listing,
    bracket_chart,
    down_hole_charts,
    possible_ratios,
    ratio_materials,
    ratios_in_sight,
    ratios_listing,
    ratios_text,
    standards_of_ratio,
)
from engine.views.samples import (
    average_chart,
    calibrated_first,
    marks_text,
    measured_analytes,
    replicates_listing,
    results_listing,
    with_analytes,
)
from engine.views.shapes import PALETTE, Band, Chart, Listing, Track, colours, headed
from engine.views.sheet import (
    field_choices,
    profile_text,
    settings_listing,
    sheet_listing,
)
from engine.views.standards import drift_chart, drift_listing, drift_remark
from engine.views.statistics import statistics_listing
from engine.views.steps import Step, steps
from engine.views.traces import (
    budget,
    file_chart,
    readout,
    spread_text,
    trace_chart,
    usual_analytes,
    windows_text,
)
from engine.views.understood import contents_text, first_gap, materials_text, unit_remark
from engine.views.zones import (
    bands_with_zones,
    most_zoned,
    zone_edges,
    zones_chart,
    zones_in_sight,
    zones_listing,
)
from engine.workspace.examples import EXAMPLES
from engine.workspace.loading import TABLES

__all__ = [
    "EXAMPLES",
    "FIELDS",
    "METHODS",
    "PALETTE",
    "PATTERN_HELP",
    "STAGES",
    "TABLES",
    "UNITS",
    "Ablation",
    "AgeGroup",
    "AgePicture",
    "Band",
    "Canvas",
    "Chart",
    "Comparison",
    "Glance",
    "Layer",
    "Listing",
    "Map",
    "MapWindow",
    "Picture",
    "Profile",
    "Region",
    "Results",
    "Rule",
    "Setting",
    "Step",
    "Stroke",
    "Track",
    "Traverse",
    "TwoStage",
    "age_check_chart",
    "age_checks_listing",
    "age_groups",
    "age_picture",
    "age_pictures",
    "age_text",
    "alarms",
    "analytes_at_stake",
    "analytes_listing",
    "analytes_of",
    "analytes_that_matter",
    "average_chart",
    "bands_with_zones",
    "before_and_after",
    "blank_chart",
    "bracket_chart",
    "budget",
    "calibrated_first",
    "calibration_chart",
    "cautions",
    "check_chart",
    "colours",
    "contents_text",
    "correctness_listing",
    "counted",
    "crossplot",
    "cuts_listing",
    "deepest_zoom",
    "differences_listing",
    "down_hole_charts",
    "drift_chart",
    "drift_listing",
    "drift_remark",
    "field_choices",
    "figure_kinds",
    "file_chart",
    "files_listing",
    "filter_examples",
    "filter_unit",
    "filtered_by",
    "first_gap",
    "fit",
    "gives_only_ages",
    "glance",
    "groups_text",
    "has_age",
    "has_ages",
    "has_rasters",
    "has_something_to_average",
    "headed",
    "histogram",
    "home",
    "how_read",
    "in_subset",
    "inspection",
    "internal_standards_text",
    "is_waiting",
    "laid_over",
    "line_files_in",
    "listed",
    "map_layers",
    "map_window",
    "maps_in_sight",
    "mark_text",
    "marks_text",
    "materials_listing",
    "materials_text",
    "mean_age_text",
    "mean_ages_listing",
    "measured_analytes",
    "mode_of",
    "monitor_charts",
    "monitor_listing",
    "most_zoned",
    "offer_values",
    "outline",
    "overview_listing",
    "palette_steps",
    "picked_text",
    "pit_chart",
    "pixel_text",
    "possible_ratios",
    "precision_listing",
    "profile_chart",
    "profile_text",
    "profiles",
    "proposal",
    "proposal_text",
    "proposed_pattern",
    "ratio_materials",
    "ratios_in_sight",
    "ratios_listing",
    "ratios_text",
    "read_toml",
    "readable",
    "readout",
    "reasons",
    "recent",
    "region_listing",
    "replicate_groups",
    "replicates_listing",
    "results_listing",
    "role_of",
    "rules_listing",
    "run_chart",
    "settings_listing",
    "share_removed",
    "shared_choice",
    "sheet_cells",
    "sheet_listing",
    "sketch",
    "spot_ages_listing",
    "spot_ages_text",
    "spot_flags_meaning",
    "spot_flags_text",
    "spread_text",
    "stages_for",
    "standards_of_ratio",
    "statistics_listing",
    "steps",
    "sweeps_text",
    "tolerance_text",
    "trace_chart",
    "traverse_of",
    "unit_remark",
    "usual_analytes",
    "values_listing",
    "waiting",
    "ways_for_all",
    "whole_story",
    "windows_text",
    "with_analytes",
    "with_offers",
    "with_zone_ages",
    "worst_first",
    "x_extent",
    "zone_edges",
    "zones_chart",
    "zones_in_sight",
    "zones_listing",
    "zoomed",
]
