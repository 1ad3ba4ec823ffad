"""What stands in the way of results, and what was inferred on the way to them."""

from collections import Counter
from collections.abc import Iterator

from engine.arrays import overlap
from engine.errors import AblatioError, counted, listed, suggest
from engine.pipeline.ablation import Ablation
from engine.pipeline.continuity import usual_unit
from engine.pipeline.filtering import in_subset
from engine.pipeline.result import FLAGS
from engine.pipeline.results import Results
from engine.pipeline.review import reasons
from engine.project.decisions import Choice
from engine.references.materials import built_in


def check_choices(results: Results, file: str = "") -> None:
    """Refuse ranks that repeat and hand-set windows that hold nothing."""
    ranked: dict[float, str] = {}
    for ablation in results.ablations:
        rank = ablation.choice.rank
        if rank is not None and ranked.setdefault(rank, ablation.analysis) != ablation.analysis:
            cause = f"{ranked[rank]} and {ablation.analysis} both have rank {rank:g}"
            raise AblatioError(cause, "Give each its own place in the run.", file)
        check_windows(ablation, ablation.choice, file)
        if (signal := ablation.choice.signal) and not ablation.laser:
            cuts = results.layout.surveys[ablation.trace.name].cuts
            if other := next((c for c in cuts if overlap(c.span, signal) > 0), None):
                cause = f"the signal window of {ablation.label} lies in an ablation of {other.name}"
                raise AblatioError(cause, "Correct the window, or the names.", file)


def check_windows(ablation: Ablation, choice: Choice, file: str = "") -> None:
    for name, span in (("blank", choice.blank), ("signal", choice.signal)):
        rows = ablation.trace.rows(span)
        if span and rows.stop <= rows.start:
            state = "is reversed" if span[0] > span[1] else "holds no sweeps"
            cause = f"the {name} window of {ablation.label}, {span[0]:g}–{span[1]:g} s, {state}"
            advice = "Choose a start and a later end within {:g}–{:g} s.".format(
                *ablation.trace.span
            )
            raise AblatioError(cause, advice, file or ablation.trace.file)


def problems(results: Results, calibrated: bool = True) -> list[AblatioError]:
    """Everything that must be settled before the results can be trusted."""
    session, found = results.session, list(results.session.problems)
    if not session.analyses:
        advice = "Choose the folder that holds the instrument's exported files."
        return found or [AblatioError("no analyses were found", advice, session.root)]
    found += results.layout.naming_problems
    if not calibrated:
        return found
    if not results.standards:
        known = listed(dict.fromkeys(a.material for a in results.ablations if a.material))
        cause = (
            f"there are no standards of {listed(results.layout.calibrants) or 'any known material'}"
        )
        advice = (
            f"Choose among the materials found (--standard): {known}."
            if known
            else (
                "Put the material in their names, or give it in a sheet. A long file needs a list"
                " of names (--names) or a laser log (--log)."
            )
        )
        found.append(AblatioError(cause, advice, session.root))
    elif nameless := [a.label for a in results.standards if not a.material]:
        cause = f"the material of the standards is not known ({listed(nameless, 2)})"
        advice = (
            "Choose the materials that calibrate (--standard), or elementR's file (--calibration)."
        )
        found.append(AblatioError(cause, advice, session.root))
    else:
        library = results.layout.library
        lacking = {(a.material, a.denominator) for a in results.standards}
        lacking = {(m, under) for m, under in lacking if not library.calibrant(m).value(under)}
        for material, under in sorted(lacking):
            advice = "Add it to the reference values, or choose another internal standard."
            found.append(
                AblatioError(f"{material} has no reference value for {under}", advice, session.root)
            )
    if all(results.measurement(ablation).fault for ablation in results.ablations):
        cause = (
            "no ablation can be reduced: in the first,"
            f" {FLAGS[results.measurement(results.ablations[0]).fault]}"
        )
        found.append(
            AblatioError(cause, "Check the internal standard, or set the windows.", session.root)
        )
    forced = {results.options.drift, *results.project.drift.values()} - {"auto", "off"}
    if forced and not results.order.axis:
        cause = "drift cannot be corrected, as the files have no dates and the standards no ranks"
        found.append(
            AblatioError(cause, "Give the ranks in a sheet, or set drift off.", session.root)
        )
    return found


def inferences(results: Results) -> Iterator[str]:
    """What Ablatio decided for itself."""
    options = results.options
    if not results.ablations:
        return
    if options.internal_standard != results.internal_standard:
        yield f"Internal standard: {results.internal_standard}."
    if not options.standards and not results.project.calibration and results.layout.calibrants:
        yield f"Calibrating on {results.layout.calibrants[0]}, the material measured most often."
    yield from (s.naming.remark for s in results.layout.surveys.values() if s.naming.remark)
    if "washout" in options.despike and not options.washout:
        constant = results.layout.washout
        yield (
            f"Washout constant: {constant:.2g} per second."
            if constant < 1e9
            else "No tail gives a washout constant, so that despiker is off."
        )
    if results.layout.blanks and not results.session.dated:
        yield "The files have no dates, so each has a blank of its own instead of the session's."
    for name, patterns in results.project.subsets.items():
        if not any(in_subset(ablation, patterns) for ablation in results.ablations):
            yield f"The subset {name} matches no sample."
    matches: dict[tuple[str, str, bool], list[str]] = {}
    for ablation in results.ablations:
        if ablation.material:
            matches.setdefault((ablation.material, ablation.role, ablation.identified), []).append(
                ablation.label
            )
    for (material, role, identified), labels in matches.items():
        yield f"{material} ({role}{', told from its signal' * identified}): {', '.join(labels)}."
    yield from _unused(results)
    for analyte in {a.content_of for a in results.ablations if a.content_of != a.internal_standard}:
        yield f"Contents that were given for {analyte} still count as {analyte}'s."
    if not results.order.axis:
        yield "The run order is unknown (no dates, and no ranks), so drift is not corrected."
    elif not results.order.given and any(a.choice.rank is not None for a in results.ablations):
        yield "Only some ablations have a rank, so the order is taken from the data instead."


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
    for name in sorted(present - {"", *names}):
        yield f"There are no reference values for {name}. {suggest(name, names)}"
    own = {
        material.name
        for material in results.project.references
        if material != built_in().get(material.name)
    }
    if own and not own & present:
        yield f"No analysis is of {listed(sorted(own))}, so your own reference values are not used."
    unknowns = [a for a in ablations if a.role == "unknown"]
    if options.is_value and (
        others := [a.label for a in unknowns if a.choice.is_value not in (None, options.is_value)]
    ):
        yield f"is_value does not hold for those with a content of their own: {listed(others)}."
    if low := [
        a.label
        for a in unknowns
        if a.given_content and a.given_content[1] == "ppm" and a.given_content[0] <= 100
    ]:
        yield (
            f"The content is 100 ppm or less in {listed(low)}. If that is meant as wt%, give its"
            " unit."
        )


def cautions(results: Results) -> Iterator[str]:
    """Why numbers are missing, doubtful or in another unit. This computes every result."""
    flagged: dict[str, Counter[str]] = {}
    ratios_only = []
    for ablation in results.ablations:
        result = results[ablation]
        if fault := result.measurement.fault:
            yield f"{ablation.trace.file}: {ablation.label} has no result, as {FLAGS[fault]}."
            continue
        for analyte, flag in zip(results.analytes, result.flags, strict=True):
            if flag and flag not in ("<LOD", "not-measured"):
                by_analyte = flag in ("no-reference", "single-standard")
                flagged.setdefault(flag, Counter())[analyte if by_analyte else ablation.label] += 1
        if result.unit != results.unit.name:
            ratios_only.append(ablation)
    for flag, names in flagged.items():
        yield f"Flagged {flag} ({FLAGS[flag]}): {listed(names, 8)}."
    if ratios_only:
        yield (
            f"Results stay in g/g of {ratios_only[0].denominator} for"
            f" {counted(len(ratios_only), 'ablation')} whose content of it is not known."
            " Give it in the sheet, or with --is-value."
        )
    if doubtful := [a.label for a in results.ablations if not a.accepted and reasons(results, a)]:
        yield (
            f"{len(doubtful)} of {len(results.ablations)} ablations need a look (see the column"
            f" review): {listed(doubtful)}."
        )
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
    if units := next((own for own in by_rule if len(own) > 1), None):
        yield (
            "A filter's threshold counts in each result's own unit, here"
            f" {' or '.join(sorted(units))}."
        )
    if two_stage := results.two_stage():
        yield from two_stage.warnings
    if results.ablations:
        models = dict(zip(results.analytes, results.calibration().models, strict=True))
        for model in sorted(set(models.values()) - {"off"}):
            drifting = listed((analyte for analyte, own in models.items() if own == model), 8)
            yield f"Drift by {results.order.axis}, {model}: {drifting}."
