"""An ablation's row of the sheet, as the text that a user would type."""

import math

from engine.ablations.ablation import Ablation
from engine.project.settings import as_text
from engine.results import averages
from engine.results.results import Results

# The columns that can be edited, by their fields in the sheet.
FIELDS = {
    "rank": "rank",
    "role": "role",
    "material": "material",
    "sample": "sample",
    "internal_standard": "IS",
    "is_value": "content",
    "is_unit": "in",
    "is_rsd": "± %",
    "mode": "mode",
    "day": "day",
    "mount": "mount",
}


def sheet_cells(results: Results, ablation: Ablation) -> dict[str, str]:
    """What is in force for each field, whether chosen or automatic."""
    rank, content = results.order.rank(ablation), ablation.given_content or (None, None, None)
    values = {
        "rank": None if math.isnan(rank) else rank,
        **dict(zip(("is_value", "is_unit", "is_rsd"), content, strict=True)),
        **{
            name: getattr(ablation, name)
            for name in ("role", "material", "sample", "internal_standard")
        },
        "mode": averages.mode_of(results.samples[ablation.sample])
        if ablation.role != "standard"
        else "",
        "day": ablation.choice.day,
        "mount": ablation.choice.mount,
    }
    return {name: as_text(values[name]) for name in FIELDS}
