"""A methods paragraph, written from the settings that were used."""

from collections import Counter
from importlib.metadata import version
from statistics import median

from engine.errors import counted, listed
from engine.exports import counted_rules
from engine.exports.age_methods import age_sentences
from engine.exports.map_methods import map_sentences
from engine.exports.review_record import review_sentences
from engine.exports.zone_methods import zone_sentences
from engine.project.decisions import Rule, has_rasters
from engine.results.results import Results
from engine.review import quality
from engine.review.calibration_notes import dropped_intercepts
from engine.review.internal_standards import per_sample

_LONGERICH_SDS = 3  # as published
_DESPIKE = {
    "blank": "from the blanks by a robust test",
    "counting": "by counting statistics",
    "washout": "by the washout time of the cell",
    "z-score": "by a rolling z-score",
}
_RATIO = {
    "sums": "the ratio of summed net counts",
    "mean": "the mean of the sweeps' ratios",
    "median": "the median of the sweeps' ratios",
}
_OUTLIERS = {
    "rosner": "Rosner's generalised ESD test",
    "sd": "a limit of 2 SD",
    "tietjen-moore": "the Tietjen–Moore test",
}
_MODELS = {
    "linear": "a straight line",
    "bracket": "interpolation between bracketing standards",
    "smooth": "a local regression",
}
_RULES = {
    "cross-validated": "by cross-validation",
    "elementr": "by the slope's significance (p < 0.05) and R²",
    "f-test": "by an F-test (p < 0.01)",
    "rmse": "by the error of the fit",
}


def methods_text(results: Results) -> str:
    if has_rasters(results.project) and not results.ablations:
        return " ".join([*_rasters_alone(results), *map_sentences(results)])
    scale = (_net_counts,) if results.in_counts else (_calibration, _drift, _contents)
    parts = (
        _signals,
        *scale,
        _filters,
        zone_sentences,
        counted_rules.left_out,
        review_sentences,
        _uncertainty,
        age_sentences,
        map_sentences,
    )
    return " ".join(sentence for part in parts for sentence in part(results))


def _rasters_alone(results: Results) -> list[str]:
    sentences = [
        f"Time-resolved LA-ICP-MS signals of {counted(len(results.analytes), 'analyte')} were"
        f" reduced with Ablatio {version('ablatio')}."
    ]
    if equations := "; ".join(results.options.interferences):
        sentences.append(f"Interferences were corrected on net counts ({equations}).")
    return sentences


def _signals(results: Results) -> list[str]:
    options, ablations = results.options, results.ablations
    by_hand = sum(a.by_hand for a in ablations)
    seconds = median(
        [a.windows.signal[1] - a.windows.signal[0] for a in ablations if a.windows.signal] or [0]
    )
    blank = {
        "weighted": f"A Gaussian-weighted mean (FWHM {options.blank_fwhm:g} s) of the gas blanks",
        "local-line": f"A Gaussian-weighted line (FWHM {options.blank_fwhm:g} s) through blanks",
        "interpolated": f"An interpolation of order {options.blank_order} between the gas blanks",
    }.get(options.blank, f"The {options.blank} of each ablation's own gas blank")
    rejected = ", without high blanks" if options.blank_reject and results.layout.blanks else ""
    replaced = {
        "missing": "left out",
        "zero": "set to zero",
        "blank": "set to the blank's mean",
    }.get(options.under_limit)
    sentences = [
        (
            f"Time-resolved LA-ICP-MS signals of {counted(len(results.analytes), 'analyte')} in"
            f" {counted(len(ablations), 'ablation')} were reduced with Ablatio {version('ablatio')}"
            f" (method {options.method})."
        ),
        (
            f"Integration windows (median {seconds:.0f} s) were picked automatically for"
            f" {len(ablations) - by_hand} and set by hand or by a sheet for {by_hand}."
        ),
        *counted_rules.cuts(results),
    ]
    if options.despike:
        tests = " and ".join(_DESPIKE[kind] for kind in options.despike)
        sentences.append(f"Spikes were removed {tests} ({counted_rules.spikes(results)}).")
    sentences.append(f"{blank} was subtracted{rejected}.")
    sentences += counted_rules.blanks(results)
    if options.interferences:
        equations = "; ".join(options.interferences)
        sentences.append(f"Interferences were corrected on net counts ({equations}).")
    if replaced:
        count = counted(counted_rules.readings_under_limit(results), "reading")
        sentences.append(
            f"Sweeps under {options.limit_sd:g} SD of the blank were {replaced} ({count})."
        )
    if results.in_counts:
        return sentences
    denominators = " or ".join(dict.fromkeys(a.denominator for a in ablations))
    sentences.append(f"Each analyte was normalised to {denominators} as {_RATIO[options.ratio]}.")
    if shares := per_sample(results):
        sentences.append(
            f"The internal standard was chosen per sample, as a major element of it: {shares}."
        )
    return sentences


def _net_counts(results: Results) -> list[str]:
    units = " or ".join(dict.fromkeys(results[a].unit for a in results.ablations))
    average = "median" if results.options.ratio == "median" else "mean"
    return [
        f"Results are {average} net signals in {units}.",
        "They were not normalised to an internal standard, calibrated or corrected for drift.",
    ]


def _calibration(results: Results) -> list[str]:
    library, options, described = results.layout.library, results.options, []
    in_use = [
        a for a in results.ablations if not (a.choice.left_out or results[a].measurement.fault)
    ]
    for name, count in Counter(a.material for a in in_use if a.role == "standard").items():
        values = (library.calibrant(name).value(analyte) for analyte in results.analytes)
        sources = listed(
            dict.fromkeys(value.source for value in values if value and value.source), 6
        )
        described.append(f"{name} (n = {count}; values from {sources or 'an unnamed source'})")
    checks = {check.material: len(check.ablations) for check in quality.checks(results)}
    line = ", by a weighted line " + ("with an intercept" if options.intercept else "through zero")
    sentences = []
    if len(described) > 1:
        sentences.append(f"Ratios were calibrated against {' and '.join(described)}{line}.")
    elif described:
        sentences.append(f"Ratios were calibrated against {described[0]}.")
    else:
        return ["No standard was usable, so nothing was calibrated."]
    if dropped := dropped_intercepts(results):
        sentences.append(
            f"The standards determined no intercept for {counted(len(dropped), 'analyte')}"
            f" ({', '.join(dropped)}), so the line went through zero there."
        )
    sentences += counted_rules.isotopes(results)
    if test := _OUTLIERS.get(options.outliers):
        readings = counted(counted_rules.outlying_readings(results), "reading")
        sentences.append(f"Outlying sweeps of the standards were removed by {test} ({readings}).")
    if checks:
        materials = ", ".join(f"{name} (n = {n})" for name, n in checks.items())
        sentences.append(f"Accuracy was checked on {materials}.")
    return sentences


def _drift(results: Results) -> list[str]:
    options, models = (
        results.options,
        dict(zip(results.analytes, results.calibration().models, strict=True)),
    )
    used = [
        f"by {words} for {listed((a for a, fitted in models.items() if fitted == model), 99)}"
        for model, words in _MODELS.items()
        if model in models.values()
    ]
    monitor = (
        "Daily drift and offsets between days and mounts were first corrected with"
        f" {options.monitor} as a monitor."
    )
    drift = (
        f"Drift with {results.order.axis} was corrected {'; and '.join(used)}"
        if used
        else "No drift correction was applied"
    )
    sentence = f"{drift}{_who_chose_drift(results)}."
    return [monitor, sentence] if options.monitor else [sentence]


def _who_chose_drift(results: Results) -> str:
    options, calibration = results.options, results.calibration()
    if options.drift != "auto" or options.drift_rule not in _RULES or not results.order.axis:
        return ""
    measured = [a for a in results.analytes if a != results.denominator]
    by_hand = [a for a in measured if results.project.drift.get(a, "auto") != "auto"]
    if by_hand == measured or calibration.counts.max() < 2:  # one standard leaves no choice
        return ""
    but = f" (but by the analyst for {', '.join(by_hand)})" if by_hand else ""
    return f", as chosen {_RULES[options.drift_rule]}{but}"


def _contents(results: Results) -> list[str]:
    options, unknowns = results.options, [a for a in results.ablations if a.role == "unknown"]
    units = dict.fromkeys(results[a].unit for a in unknowns or results.ablations)
    contents = [
        a
        for a in unknowns
        if results.unit.kind == "content" and results[a].unit == results.unit.name
    ]
    given = {
        f"{a.given_content[0]:g} {a.given_content[1]} for {a.content_of}"
        for a in contents
        if a.given_content
    }
    sentences = []
    if given:
        content = "given per sample" if len(given) > 1 else next(iter(given))
        sentences.append(f"The internal standard's content was {content}.")
    if any(not a.given_content for a in contents):
        sentences.append(
            f"Where it was not known, the {options.normalise} were normalised to"
            f" {options.total:g} wt%."
        )
    return [*sentences, f"Results are in {' or '.join(units)}."]


def _filters(results: Results) -> list[str]:
    rules = [rule_text(rule) for rule in results.project.filters if rule.on]
    if not rules:
        return []
    return [
        f"Sweeps were kept by these filters, in this order: {'; '.join(rules)}.",
        counted_rules.filtered(results),
    ]


def rule_text(rule: Rule) -> str:
    text = rule.keep
    if rule.unit:
        text += f" [{rule.unit}]"
    if rule.subset:
        text += f" (subset {rule.subset})"
    if rule.spares:
        text += f" (except for {', '.join(rule.spares)})"
    return text


def _uncertainty(results: Results) -> list[str]:
    options = results.options
    dwell = not any(a.trace.unit == "cps" and not a.trace.dwell for a in results.ablations)
    longerich = "follow Longerich et al. (1996)"
    if options.limit_sd != _LONGERICH_SDS:
        longerich += f", but at {options.limit_sd:g} SD"
    limit = {
        "pettke": "follow Pettke et al. (2012)" if dwell else longerich,
        "longerich": longerich,
    }.get(options.limit, f"are {options.limit_sd:g} SD of the blank")
    signal = f"the standard error of the {'signal' if results.in_counts else 'ratio'}"
    if options.uncertainty == "full":
        signal += " (with the blank's error and autocorrelation)"
    if results.in_counts:
        return [f"Uncertainties are {signal}.", f"Detection limits {limit}."]
    return [
        (
            f"Internal uncertainties combine {signal} with those of the standards and of the"
            " internal standard's content; total uncertainties add those of the reference values."
        ),
        *counted_rules.misfit(results),
        f"Detection limits {limit}.",
    ]
