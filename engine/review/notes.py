"""What Ablatio inferred, and why numbers are missing or doubtful, in sentences."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from engine.ablations.ablation import Ablation
from engine.errors import counted, listed, suggest
from engine.references.materials import CARBONATES
from engine.references.ratios import is_published
from engine.results.filter_units import usual_unit
from engine.results.flags import FLAGS
from engine.results.grouping import grouping_notes
from engine.results.results import Results
from engine.review import internal_standards
from engine.review.age_cautions import age_cautions, gives_only_ages
from engine.review.age_notes import age_inferences
from engine.review.calibration_notes import calibration_notes
from engine.review.check_misses import accuracy_lines
from engine.review.days import day_cautions
from engine.review.despike_notes import despike_cautions
from engine.review.flagging import flags_of
from engine.review.material_notes import material_notes
from engine.review.mean_age_notes import mean_age_lines
from engine.review.queue import is_waiting
from engine.review.raster_notes import raster_notes
from engine.review.ratio_materials import ratio_notes, ratios_are_to
from engine.review.shortfalls import shortfalls
from engine.review.specimen_notes import specimen_notes
from engine.review.traits import traits
from engine.review.uncalibrated import uncalibrated
from engine.review.unheeded import unheeded
from engine.review.zone_notes import zone_cautions
from engine.rounding import span_text

MAX_WT_PERCENT = 100  # a content in ppm that is no higher may have been meant as wt%
OF_ANALYTES = ("no-reference", "single-standard", "check-off", "isotopes-disagree")
FEW_NAMES = 4  # more that differ only in their numbers are given as a range
FEW_MATERIALS = 3  # whose matches still fit a screen
BRIEF_NAMES, MOST_NAMES = 2, 8  # in a list, when brief and when not
INSTANT_WASHOUT = 1e9  # per second: no cell is this fast, so it means that none was fitted


def inferences(results: Results, brief: bool = False) -> Iterator[str]:
    """What Ablatio decided for itself."""
    options = results.options
    yield from raster_notes(results)
    if not results.ablations:
        yield from (s.naming.remark for s in results.layout.surveys.values() if s.naming.remark)
        return
    if not gives_only_ages(results):
        yield from internal_standards.inferences(results)
    if not (results.names_standards or results.in_counts) and results.layout.calibrants:
        yield _default_calibrant(results)
    yield from (s.naming.remark for s in results.layout.surveys.values() if s.naming.remark)
    yield from _left_out_firings(results, brief)
    if "washout" in options.despike and not options.washout:
        constant = results.layout.washout
        yield (
            f"Washout constant: {constant:.2g} per second."
            if constant < INSTANT_WASHOUT
            else "No tail gives a washout constant, so that despiker is off."
        )
    if results.layout.blanks and not results.session.dated:
        yield "The files have no dates, so each has a blank of its own instead of the session's."
    yield from unheeded(results)
    yield from _materials(results, brief)
    yield from material_notes(results, brief)
    yield from age_inferences(results)
    yield from ratio_notes(results)
    yield from grouping_notes(results)
    unknowns = (a.sample for a in results.ablations if a.role == "unknown")
    known = (a.sample for a in results.ablations if a.role != "unknown")
    yield from specimen_notes(results.project.specimens, unknowns, known)
    yield from _unused(results)
    for analyte in {a.content_of for a in results.ablations if a.content_of != a.internal_standard}:
        yield f"Contents that were given for {analyte} still count as {analyte}'s."
    if not (results.order.axis or results.in_counts):
        yield "The run order is unknown (no dates, and no ranks), so drift is not corrected."
    elif not results.order.given and any(a.choice.rank is not None for a in results.ablations):
        yield "Only some ablations have a rank, so the order is taken from the data instead."


def _materials(results: Results, brief: bool) -> Iterator[str]:
    matches: dict[tuple[str, str, bool], list[str]] = {}
    for a in results.ablations:
        if a.material:
            matches.setdefault((a.material, a.role, a.identified), []).append(a.label)
    for (material, role, identified), labels in matches.items():
        # Such a check has a line of its own further down, which would show a false match.
        if brief and role == "check" and len(matches) > FEW_MATERIALS and not results.in_counts:
            continue
        how = f"{role}, told from its signal" if identified else role
        how = "reference zircon" if material in results.isotopic else how
        yield f"{material} ({how}): {_in_ranges(labels)}."


def _default_calibrant(results: Results) -> str:
    name = results.layout.calibrants[0]
    counts = Counter(ablation.material for ablation in results.ablations)
    if rivals := [
        carbonate
        for carbonate in CARBONATES
        if counts[carbonate] >= counts[name] > 0 and carbonate != name
    ]:
        return f"Calibrating on {name}. To match the matrix instead: --standard {rivals[0]}"
    return f"Calibrating on {name}, the material measured most often."


def _in_ranges(labels: list[str]) -> str:
    """Every kind of name shows, so that a false match stands out.

    >>> _in_ranges([*(f"BCR-2G_{n}" for n in range(1, 14)), "near BCR-2G"])
    'BCR-2G_1 to BCR-2G_13 (13), near BCR-2G'
    """
    alike: dict[str, list[str]] = {}
    for label in labels:
        alike.setdefault(re.sub(r"\d+", "0", label), []).append(label)
    shown = {label: label for label in labels}
    for first, *rest in (names for names in alike.values() if len(names) > FEW_NAMES):
        shown[first] = f"{first} to {rest[-1]} ({len(rest) + 1})"
        for label in rest:
            del shown[label]
    return ", ".join(shown.values())


def _left_out_firings(results: Results, brief: bool) -> Iterator[str]:
    surveys = results.layout.surveys.values()
    if blank_files := [survey.trace.name for survey in surveys if survey.is_blank_file]:
        yield f"Files of gas blank: {listed(blank_files)}."
    strays = [f"{s.trace.name} at {span_text(span)}" for s in surveys for span in s.ignored]
    if strays:
        where = "" if brief and len(strays) > 1 else f" ({listed(strays, MOST_NAMES)})"
        yield f"Left out as cleaning passes or bursts: {counted(len(strays), 'firing')}{where}."


def _unused(results: Results) -> Iterator[str]:
    """What the user gave that has no effect, or seems a slip."""
    options, ablations, names = results.options, results.ablations, results.layout.library.names
    present, calibrating = {a.material for a in ablations}, {a.material for a in results.standards}
    for name in (name for name in options.standards if name not in calibrating):
        why = (
            "the sheet or the project gives it another role"
            if name in present
            else "no analysis is of it"
        )
        yield f"{name} does not calibrate, as {why}."
    for name in sorted(present - {"", *names, *results.isotopic}):
        yield f"There are no reference values for {name}. {suggest(name, names)}"
    users_materials = {
        material.name
        for material in results.project.references
        if material.values and not is_published(material)
    }
    if users_materials and not users_materials & present:
        unused = listed(sorted(users_materials))
        yield f"No analysis is of {unused}, so your own reference values are not used."
    unknowns = [a for a in ablations if a.role == "unknown"]
    if options.is_value and (
        others := [a.label for a in unknowns if a.choice.is_value not in (None, options.is_value)]
    ):
        yield f"is_value does not hold for those with a content of their own: {listed(others)}."
    if low := [
        a.label
        for a in unknowns
        if a.given_content and a.given_content[1] == "ppm" and a.given_content[0] <= MAX_WT_PERCENT
    ]:
        yield (
            f"The content is {MAX_WT_PERCENT} ppm or less in {listed(low)}. If that is meant as"
            " wt%, give its unit."
        )


def cautions(results: Results, brief: bool = False) -> Iterator[str]:
    """Why numbers are missing, doubtful or in another unit. This computes every result."""
    flagged: dict[str, Counter[str]] = {}
    ratios_only, other_method, failed = [], [], dict[str, list[Ablation]]()
    most = BRIEF_NAMES if brief else MOST_NAMES
    for ablation in results.ablations:
        result = results[ablation]
        if fault := result.measurement.fault:
            if fault == "no-internal-standard" and _lacks_denominator(ablation):
                other_method.append(ablation)
            else:
                failed.setdefault(fault, []).append(ablation)
            continue
        for analyte, flags in zip(results.analytes, flags_of(results, ablation), strict=True):
            for flag in (
                flag for flag in flags if flag not in ("<LOD", "not-measured", "uncalibrated")
            ):
                by_analyte = flag in OF_ANALYTES
                flagged.setdefault(flag, Counter())[analyte if by_analyte else ablation.label] += 1
        by_ratios = ratios_are_to(results.layout.library.calibrant(ablation.material))
        if result.unit != results.unit.name and not (results.in_counts or by_ratios):
            ratios_only.append(ablation)
    for fault, ablations in failed.items():
        if brief and len(ablations) > most:
            yield f"{listed((a.label for a in ablations), most)} have no result, as {FLAGS[fault]}."
        else:
            yield from (
                f"{a.trace.file}: {a.label} has no result, as {FLAGS[fault]}." for a in ablations
            )
    if other_method:
        yield (
            f"No result for {listed(dict.fromkeys(a.trace.file for a in other_method))}, where"
            f" {other_method[0].denominator} was not measured. Reduce another method's files in a"
            " folder of their own, or add --unit cps for net counts of all."
        )
    yield from accuracy_lines(results)
    yield from age_cautions(results)
    for flag, names in flagged.items():
        if brief and len(names) > most and flag not in OF_ANALYTES:
            yield f"Flagged {flag} in {len(names)} ablations: {FLAGS[flag]}."
        else:
            yield f"Flagged {flag} ({FLAGS[flag]}): {listed(names, MOST_NAMES)}."
    if ratios_only:
        under = " or ".join(dict.fromkeys(ablation.denominator for ablation in ratios_only))
        yield (
            f"Results stay in g/g of {under} for"
            f" {counted(len(ratios_only), 'ablation')} whose content of it is not known."
            " Give it in the sheet, or with --is-value."
        )
    yield from shortfalls(results)
    if doubtful := [a.label for a in results.ablations if is_waiting(results, a)]:
        yield (
            f"{len(doubtful)} of {len(results.ablations)} ablations need a look (the column"
            f" review): {listed(doubtful, min(most, FEW_NAMES))}."
        )
    yield from (trait.words for trait in traits(results))
    yield from despike_cautions(results)
    yield from _filter_units(results)
    yield from zone_cautions(results)
    yield from uncalibrated(results) if results.in_counts else _drift(results, brief)
    yield from mean_age_lines(results)


def _lacks_denominator(ablation: Ablation) -> bool:
    trace = ablation.trace
    return bool(np.isnan(trace.intensity[:, trace.analytes.index(ablation.denominator)]).all())


def _filter_units(results: Results) -> Iterator[str]:
    rules = [rule for rule in results.project.filters if rule.on]
    yield from (
        f"The filter {r.keep} stays in {r.unit}."
        for r in rules
        if r.unit not in ("", usual_unit(results))
    )
    by_rule = (
        {results.unfiltered(a, rule.unit).unit for a in results.unknowns_and_checks}
        for rule in rules
    )
    if units := next((units for units in by_rule if len(units) > 1), None):
        yield (
            "A filter's threshold counts in each result's own unit, here"
            f" {' or '.join(sorted(units))}."
        )


def _drift(results: Results, brief: bool) -> Iterator[str]:
    if two_stage := results.two_stage():
        yield from two_stage.warnings
    if results.ablations:
        yield from calibration_notes(results)
        yield from day_cautions(results)
        models = dict(zip(results.analytes, results.calibration().models, strict=True))
        corrected = [analyte for analyte, model in models.items() if model != "off"]
        if brief and len(corrected) > FEW_NAMES:
            yield f"Drift by {results.order.axis} is corrected in {len(corrected)} analytes."
            return
        for model in sorted(set(models.values()) - {"off"}):
            drifting = listed((analyte for analyte, chosen in models.items() if chosen == model), 8)
            yield f"Drift by {results.order.axis}, {model}: {drifting}."
