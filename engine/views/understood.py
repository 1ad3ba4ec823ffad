"""What was understood of a session, and the cell of its sheet that most needs filling in."""

from collections import Counter
from dataclasses import dataclass

from engine.ablations.ablation import Ablation
from engine.errors import counted, listed
from engine.results.results import Results
from engine.review.age_cautions import gives_only_ages
from engine.review.raster_notes import raster_names
from engine.review.uncalibrated import why_uncalibrated

MOST_MATERIALS = 4  # fit on a line of 80 columns


@dataclass(frozen=True)
class Gap:
    """What is missing, and where to type it."""

    ablation: Ablation
    field: str
    text: str


def contents_text(results: Results) -> str:
    roles = Counter[str](ablation.role for ablation in results.ablations)
    roles["raster"] = len(raster_names(results))
    kinds = ("standard", "check", "unknown", "raster")
    by_role = (counted(roles[kind], kind) for kind in kinds if roles[kind])
    files = {analysis.file for analysis in results.session.analyses}
    return (
        f"{counted(len(files), 'file')} · {', '.join(by_role)} ·"
        f" {counted(len(results.analytes), 'analyte')}"
    )


def materials_text(results: Results) -> str:
    """Each known material with its number of ablations; nothing if none is known."""
    counts = Counter(a.material for a in results.ablations if a.material)
    return listed((f"{name} ×{n}" for name, n in counts.most_common()), MOST_MATERIALS)


def unit_remark(results: Results) -> str:
    """Why results are not in the unit that was asked for; nothing if all are."""
    asked = results.asked_unit
    if gives_only_ages(results):
        return "Net signals, as no glass was measured. Ages need none."
    if results.in_counts:
        cause = "" if asked.kind == "signal" else why_uncalibrated(results)[0]
        return f"Not in {asked.name}, as {cause}." if cause else ""
    others = [a for a in results.unknowns_and_checks if results[a].unit != asked.name]
    if not others:
        return ""
    lacking = " or ".join(dict.fromkeys(a.content_of for a in others))
    return (
        f"No {asked.name} for {counted(len(others), 'ablation')} without a content of {lacking}:"
        " give it in step 1."
    )


def first_gap(results: Results) -> Gap | None:
    if not results.ablations or results.asked_unit.kind == "signal" or gives_only_ages(results):
        return None
    if results.in_counts:
        cause = why_uncalibrated(results)[0]
        first = (results.standards or results.ablations)[0]
        return Gap(first, "material", f"Results are net counts, as {cause}")
    if results.unit.kind != "content" or results.options.normalise != "off":
        return None
    for ablation in results.ablations:
        if ablation.role == "unknown" and not ablation.given_content:
            text = f"{ablation.label} has no content of {ablation.content_of}, so it stays in g/g"
            return Gap(ablation, "is_value", text)
    return None
