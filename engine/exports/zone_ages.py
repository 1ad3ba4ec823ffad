"""zone_ages.csv: the ages of each zone."""

import math

from engine.ages.spots import ages_of, dated, role_of
from engine.exports.age_tables import AGE_FIGURES, WHOSE_COLUMNS, thorium_figures, whose_cells
from engine.exports.sheet import Sheet
from engine.exports.specimens import with_specimens
from engine.exports.zone_tables import PLACE_COLUMNS, place_of
from engine.results.results import Results
from engine.results.zones import zones_of


def zone_ages_sheet(results: Results) -> Sheet:
    more, rows = thorium_figures(results), []
    for a in dated(results):
        whose = whose_cells(a, role_of(results, a))
        for zone in zones_of(results, a):
            ages = ages_of(results, a, zone.span) if zone.span else None
            figures = (getattr(ages, name) if ages else math.nan for name in AGE_FIGURES)
            flags = filter(None, (zone.flag, *(ages.flags if ages else ())))
            thorium = (getattr(ages, name) if ages else math.nan for name in more)
            rows.append((*whose, *figures, " ".join(flags), *place_of(zone), *thorium))
    sheet = Sheet((*WHOSE_COLUMNS, *AGE_FIGURES, "flags", *PLACE_COLUMNS, *more), rows)
    return with_specimens(sheet, results.project.specimens)
