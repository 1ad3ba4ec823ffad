"""The table `zones`: a row per zone and analyte."""

import math
from typing import Any

from engine.exports.result_rows import RESULT_COLUMNS, result_rows, with_2sd
from engine.exports.sheet import Sheet
from engine.exports.specimens import with_specimens
from engine.results.results import Results
from engine.results.zones import Placed, zone_results
from engine.review.flagging import flags_of_zone

PLACE_COLUMNS = ("zone", "start_s", "end_s", "start_um", "end_um")
_DECIMALS = 6  # of a place; further digits come from subtracting times


def zones_sheet(results: Results) -> Sheet:
    rows: list[tuple[Any, ...]] = []
    for ablation in results.ablations:
        for zone, result in zone_results(results, ablation):
            flags, place = flags_of_zone(results, ablation, zone, result), _place(zone)
            rows += [(*row, *place) for row in result_rows(results, ablation, result, flags)]
    sheet = with_2sd(results, Sheet((*RESULT_COLUMNS, *PLACE_COLUMNS), rows))
    return with_specimens(sheet, results.project.specimens)


def _place(zone: Placed) -> tuple[Any, ...]:
    nowhere = math.nan, math.nan
    ends = *(zone.seconds or nowhere), *(zone.um or nowhere)
    return zone.name, *(round(float(end), _DECIMALS) for end in ends)
