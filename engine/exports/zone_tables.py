"""The tables `zones` and `sample_zones`: a row per zone and analyte."""

import math
from typing import Any

from engine.exports.result_rows import RESULT_COLUMNS, result_rows, with_2sd
from engine.exports.sheet import Sheet
from engine.exports.specimens import with_specimens
from engine.results.averages import mode_of
from engine.results.results import Results
from engine.results.zone_averages import averaged_transect, zones_of_average
from engine.results.zones import Placed, has_zones, zone_results
from engine.review.flagging import flags_of_zone
from engine.review.zone_notes import averaged_zone

PLACE_COLUMNS = ("zone", "start_s", "end_s", "start_um", "end_um")
_SAMPLE = RESULT_COLUMNS.index("sample")
_DECIMALS = 6  # of a place; further digits come from subtracting times


def zone_tables(results: Results) -> list[str]:
    """The names of those that this session has a use for."""
    if not has_zones(results):
        return []
    averaged = any(mode_of(replicates) == "transect" for replicates in results.samples.values())
    return ["zones", "sample_zones"] if averaged else ["zones"]


def zones_sheet(results: Results) -> Sheet:
    rows: list[tuple[Any, ...]] = []
    for ablation in results.ablations:
        for zone, result in zone_results(results, ablation):
            flags, place = flags_of_zone(results, ablation, zone, result), place_of(zone)
            rows += [(*row, *place) for row in result_rows(results, ablation, result, flags)]
    sheet = with_2sd(results, Sheet((*RESULT_COLUMNS, *PLACE_COLUMNS), rows))
    return with_specimens(sheet, results.project.specimens)


def sample_zones_sheet(results: Results) -> Sheet:
    """The same for each sample's averaged transect, which has no analysis and no ablation."""
    rows: list[tuple[Any, ...]] = []
    for sample in results.samples:
        if transect := averaged_transect(results, sample):
            for zone in zones_of_average(results, transect):
                result, flags = averaged_zone(results, transect, zone)
                of_zone = result_rows(results, transect.used[0], result, flags)
                rows += [(*row[_SAMPLE:], *place_of(zone)) for row in of_zone]
    sheet = with_2sd(results, Sheet((*RESULT_COLUMNS[_SAMPLE:], *PLACE_COLUMNS), rows))
    return with_specimens(sheet, results.project.specimens)


def place_of(zone: Placed) -> tuple[Any, ...]:
    nowhere = math.nan, math.nan
    ends = *(zone.seconds or nowhere), *(zone.um or nowhere)
    return zone.name, *(round(float(end), _DECIMALS) for end in ends)
