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
from engine.results import filtering
from engine.results.pooling import comparison_of, pool, pooled
from engine.results.results import Results
from engine.views.shapes import Band, Chart, Listing, Series, colours, quantity


def analytes_of(results: Results, rule: Rule) -> list[str]:
    found = calls(parse(rule.keep, results.analytes))
    return [results.analytes[column] for call in found for column in call.columns]


def filter_unit(results: Results, rule: Rule | None) -> str:
    unit = rule.unit if rule else ""
    return next((results.unfiltered(a, unit).unit for a in pool(results, rule)), results.unit.name)


def histogram(results: Results, rule: Rule | None, analyte: str) -> Chart:
    """If the rule is a threshold on this analyte, it shows that too."""
    compared = comparison_of(results, rule)
    compared = compared if rule and analyte in analytes_of(results, rule)[:1] else None
    values, name = (
        pooled(results, rule, "" if compared else analyte),
        compared and compared.figure.name,
    )
    label = (
        f"{name} of {analyte}"
        if name
        else quantity(analyte, filter_unit(results, rule), results.denominator)
    )
    middle, high = np.percentile(values, (50, 99.5)) if len(values) else (0, 0)
    log = bool(middle > 0 and high > 8 * middle)
    scaled = np.log10(values[values > middle / 30]) if log else values
    ends = np.percentile(scaled, (0.2, 99.8)) if len(values) else np.zeros(2)
    ends = (
        ends
        if np.ptp(ends) > 1e-9 * np.abs(ends).max()
        else ends + np.array([-1, 1]) * (abs(ends[0]) or 1)
    )
    counts, edges = np.histogram(scaled, 60, (ends[0], ends[1]))
    x = (edges[1:] + edges[:-1]) / 2
    x, colour = 10**x if log else x, colours(results, [analyte])[analyte]
    chart = Chart(
        f"Histogram of {label}",
        label,
        "sweeps",
        [Series("", x, counts * 1.0, colour, "bars")],
        log_x=log,
    )
    if not compared:
        return chart
    limit = compared.limit
    dropped = (limit, max(x[-1], limit)) if "<" in compared.sign else (min(x[0], limit), limit)
    return replace(
        chart,
        cursor=limit,
        bands=[Band(dropped, "exclude", "dropped")] * (compared.sign[0] in "<>"),
    )


def crossplot(
    results: Results, rule: Rule | None, analytes: Sequence[str], gradients: bool
) -> Chart:
    columns, pairs, kept = (
        [results.analytes.index(a) for a in analytes],
        [np.empty((0, 2))],
        [np.empty(0, bool)],
    )
    for ablation in pool(results, rule):
        result, in_unit = results[ablation], results.unfiltered(ablation, rule.unit if rule else "")
        time, values = filtering.table_of(in_unit)
        pairs.append(
            np.column_stack(
                [slopes(time, values[:, c], 15) if gradients else values[:, c] for c in columns]
            )
        )
        kept.append(np.ones(len(time), bool) if result.keep is None else result.keep[:, columns[1]])
    (x, y), keep = np.vstack(pairs).T, np.concatenate(kept)
    labels = [
        quantity(a, filter_unit(results, rule), results.denominator) + " per s" * gradients
        for a in analytes
    ]
    series = [Series("dropped", x[~keep], y[~keep], "grey", "dots")] * bool((~keep).any())
    series.append(Series("kept", x[keep], y[keep], colours(results, analytes)[analytes[1]], "dots"))
    log_x, log_y = (not gradients and _skewed(own) for own in (x, y))
    title = f"{analytes[1]} against {analytes[0]}" + ", gradients" * gradients
    return Chart(title, labels[0], labels[1], series, log=log_y, log_x=log_x)


def _skewed(values: Floats) -> bool:
    return bool(0 < 8 * arrays.median(values) < np.fmax.reduce(values, initial=0))


def rules_listing(results: Results) -> Listing:
    rules = results.project.filters

    def cells(index: int) -> list[str]:
        rule, removed, total = rules[index], 0, 0
        above = [own for own in rules[: index + 1] if own.on]
        for ablation in pool(results, rule) if rule.on else ():
            base = results.unfiltered(ablation)
            present = ~np.isnan(base.measurement.net[:, base.measurement.column])
            removed += int((~results.keep(ablation, above).all(axis=1) & present).sum())
            total += int(present.sum())
        share = rounding.percent(100 * removed / total) if total else ""
        scope = [rule.subset or "all"] + [f"not {' '.join(rule.spares)}"] * bool(rule.spares)
        return [
            f"[{'x' if rule.on else ' '}] {rule.keep}",
            filter_unit(results, rule),
            share,
            ", ".join(scope),
        ]

    titles = ("keep", "in", "removed so far", "for")
    return Listing(titles, range(len(rules)), cells, (2,), lambda i: "faint" * (not rules[i].on))


def before_and_after(
    results: Results, ablation: Ablation, analytes: Sequence[str]
) -> list[tuple[str, str]]:
    before, after, texts = results.unfiltered(ablation), results[ablation], []
    for analyte in (name for name in analytes if name != ablation.denominator):
        c = results.analytes.index(analyte)
        old, new = (rounding.significant(own.value[c]) for own in (before, after))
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
