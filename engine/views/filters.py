"""What filters do: histograms, crossplots, traces with dropped sweeps, and the means."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine import arrays, rounding
from engine.ablations.ablation import Ablation
from engine.arrays import Floats
from engine.filters import FILTERS
from engine.filters.expression import calls, parse
from engine.filters.levels import slopes
from engine.project.decisions import Rule
from engine.references.analytes import find_analytes
from engine.results import filtering
from engine.results.pooling import comparison_of, pool, pooled
from engine.results.results import Results
from engine.views.shapes import Band, Chart, Listing, Series, colours, quantity

SKEWED = 8  # times the median; values that reach further would squeeze the rest on a linear axis
HIGH_PERCENTILE = 99.5  # stands for the highest value, so that one spike does not choose the axis
LOG_DEPTH = 30  # times under the median; values nearer zero would stretch a log axis without end
SHOWN_PERCENTILES = (0.2, 99.8)  # a few strays must not set a histogram's range
BARS = 60  # about one to a column of a small terminal
ROUNDING = 1e-9  # relative; values closer than this are one value
GRADIENT_SWEEPS = 15  # enough for a slope to stand out of the noise


def analytes_of(results: Results, rule: Rule) -> list[str]:
    figures = calls(parse(rule.keep, results.analytes))
    return [results.analytes[column] for call in figures for column in call.columns]


def filter_unit(results: Results, rule: Rule | None) -> str:
    unit = rule.unit if rule else ""
    return next((results.unfiltered(a, unit).unit for a in pool(results, rule)), results.unit.name)


def _axis_label(results: Results, rule: Rule | None, analyte: str) -> str:
    """The pooled unknowns may have other internal standards than the session."""
    unit = filter_unit(results, rule)
    under = [a.denominator for a in pool(results, rule)] or [results.denominator]
    return " or ".join(dict.fromkeys(quantity(analyte, unit, name) for name in under))


def histogram(results: Results, rule: Rule | None, analyte: str) -> Chart:
    """If the rule is a threshold on this analyte, it shows that too."""
    compared = comparison_of(results, rule)
    compared = compared if rule and analyte in analytes_of(results, rule)[:1] else None
    values = pooled(results, rule, "" if compared else analyte)
    name = compared.figure.name if compared else ""
    label = f"{name} of {analyte}" if name else _axis_label(results, rule, analyte)
    middle, high = np.percentile(values, (50, HIGH_PERCENTILE)) if len(values) else (0, 0)
    log = bool(middle > 0 and high > SKEWED * middle)
    scaled = np.log10(values[values > middle / LOG_DEPTH]) if log else values
    ends = np.percentile(scaled, SHOWN_PERCENTILES) if len(values) else np.zeros(2)
    ends = (
        ends
        if np.ptp(ends) > ROUNDING * np.abs(ends).max()
        else ends + np.array([-1, 1]) * (abs(ends[0]) or 1)
    )
    counts, edges = np.histogram(scaled, BARS, (ends[0], ends[1]))
    x = (edges[1:] + edges[:-1]) / 2
    x, colour = 10**x if log else x, colours(results, [analyte])[analyte]
    chart = Chart(
        f"Histogram of {label}",
        label,
        "sweeps",
        [Series("", x, counts.astype(float), colour, "bars")],
        log_x=log,
    )
    if not compared:
        return chart
    limit = compared.limit
    dropped = (limit, max(x[-1], limit)) if "<" in compared.sign else (min(x[0], limit), limit)
    return replace(
        chart,
        cursor=limit,
        bands=[Band(dropped, "exclude", "dropped")] if compared.sign[0] in "<>" else [],
    )


def crossplot(
    results: Results, rule: Rule | None, analytes: Sequence[str], gradients: bool
) -> Chart:
    columns, pairs, passes = (
        [results.analytes.index(a) for a in analytes],
        [np.empty((0, 2))],
        [np.empty(0, bool)],
    )
    for ablation in pool(results, rule):
        result, in_unit = results[ablation], results.unfiltered(ablation, rule.unit if rule else "")
        time, values = filtering.table_of(in_unit)
        pairs.append(
            np.column_stack(
                [
                    slopes(time, values[:, c], GRADIENT_SWEEPS) if gradients else values[:, c]
                    for c in columns
                ]
            )
        )
        passes.append(
            np.ones(len(time), bool) if result.keep is None else result.keep[:, columns[1]]
        )
    (x, y), keep = np.vstack(pairs).T, np.concatenate(passes)
    per_second = " per s" if gradients else ""
    labels = [_axis_label(results, rule, a) + per_second for a in analytes]
    series = [Series("dropped", x[~keep], y[~keep], "grey", "dots")] if not keep.all() else []
    series.append(Series("kept", x[keep], y[keep], colours(results, analytes)[analytes[1]], "dots"))
    log_x, log_y = (not gradients and _skewed(values) for values in (x, y))
    title = f"{analytes[1]} against {analytes[0]}"
    if gradients:
        title += ", gradients"
    return Chart(title, labels[0], labels[1], series, log=log_y, log_x=log_x)


def _skewed(values: Floats) -> bool:
    return bool(0 < SKEWED * arrays.median(values) < np.fmax.reduce(values, initial=0))


def rules_listing(results: Results) -> Listing:
    rules = results.project.filters

    def cells(index: int) -> list[str]:
        rule, removed, total = rules[index], 0, 0
        above = [earlier for earlier in rules[: index + 1] if earlier.on]
        filtered = pool(results, rule) if rule.on else []
        for ablation in filtered:
            base = results.unfiltered(ablation)
            present = ~np.isnan(base.measurement.net[:, base.measurement.column])
            removed += int((~results.keep(ablation, above).all(axis=1) & present).sum())
            total += int(present.sum())
        share = rounding.percent(100 * removed / total) if total else ""
        scope = [
            rule.subset or ("unknowns, checks" if results.options.filter_checks else "unknowns")
        ]
        if rule.spares:
            scope.append(f"not {' '.join(rule.spares)}")
        return [
            f"[{'x' if rule.on else ' '}] {rule.keep}",
            filter_unit(results, rule),
            share,
            ", ".join(scope),
        ]

    titles = ("keep", "in", "removed so far", "for")
    return Listing(titles, range(len(rules)), cells, (2,), lambda i: "" if rules[i].on else "faint")


def before_and_after(
    results: Results, ablation: Ablation, analytes: Sequence[str]
) -> list[tuple[str, str]]:
    before, after, texts = results.unfiltered(ablation), results[ablation], []
    for analyte in (name for name in analytes if name != before.denominator):
        c = results.analytes.index(analyte)
        old, new = (rounding.significant(result.value[c]) for result in (before, after))
        texts.append((analyte, f"{old} › {new}"))
    return texts


def share_removed(results: Results, ablation: Ablation) -> str:
    counts = results.unfiltered(ablation).n
    before = counts.max()
    left = results[ablation].n[counts > 0].min(initial=before)
    return f"{ablation.label}, {results[ablation].unit}: {before - left} of {before} sweeps removed"


def filter_examples(a: str, b: str) -> list[tuple[str, str, str]]:
    """Each kind's name, what it does, and an expression to start from."""
    return [(name, kind.about, kind.example.format(a=a, b=b)) for name, kind in FILTERS.items()]


def filtered_by(results: Results, rule: Rule) -> list[str]:
    """The analytes that a filter does not spare."""
    spared = find_analytes(rule.spares, results.analytes)
    return [analyte for analyte in results.analytes if analyte not in spared]
