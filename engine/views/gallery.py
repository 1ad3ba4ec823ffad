"""Which figures a session has, by kind."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from engine.ablations.ablation import Ablation
from engine.results import averages
from engine.results.results import Results
from engine.review import quality
from engine.views import calibration, checks, filters, long_run, monitor, samples, standards, traces
from engine.views.age_charts import PICTURES, age_chart, age_pictures
from engine.views.age_lists import age_groups, has_ages
from engine.views.shapes import Chart

Figures = Iterator[tuple[str, Callable[[], Chart | list[Chart]]]]  # each one's name, and its maker

MOST_HISTOGRAMS = 3  # in a filter report; more would crowd out the trace


@dataclass(frozen=True)
class Wish:
    results: Results
    ablations: list[Ablation]
    analytes: Sequence[str]  # for a figure each
    together: Sequence[str]  # for one figure
    stage: str


def _traces(wish: Wish) -> Figures:
    for a in wish.ablations:
        yield (
            f"{a.label} {wish.stage}",
            partial(traces.trace_chart, wish.results, a, wish.stage, wish.together),
        )


def _per_analyte(make: Callable[[Results, str], Chart], wish: Wish) -> Figures:
    return ((analyte, partial(make, wish.results, analyte)) for analyte in wish.analytes)


def _averages(mode: str, wish: Wish) -> Figures:
    for sample in dict.fromkeys(a.sample for a in wish.ablations if a.role != "standard"):
        replicates = wish.results.samples[sample]
        if averages.mode_of(replicates) == mode and averages.has_something_to_average(replicates):
            for analyte in wish.analytes:
                yield (
                    f"{sample} {analyte}",
                    partial(samples.average_chart, wish.results, sample, analyte),
                )


def _crossplots(wish: Wish) -> Figures:
    for pair in combinations((a for a in wish.together if a != wish.results.denominator), 2):
        yield " ".join(pair), partial(filters.crossplot, wish.results, None, pair, False)


def _filter_reports(wish: Wish) -> Figures:
    results = wish.results

    def report(ablation: Ablation) -> list[Chart]:
        rules = [rule for rule in results.project.filters if rule.on]
        named = [
            (rule, names[0]) for rule in rules if (names := filters.analytes_of(results, rule))
        ]
        shown = list(dict.fromkeys([*(name for _, name in named), *wish.together]))
        histograms = (
            filters.histogram(results, rule, name) for rule, name in named[:MOST_HISTOGRAMS]
        )
        return [traces.trace_chart(results, ablation, "filtered", shown), *histograms]

    return ((a.label, partial(report, a)) for a in wish.ablations if results[a].keep is not None)


def _checks(wish: Wish) -> Figures:
    for check in quality.checks(wish.results):
        yield check.material, partial(checks.bias_chart, wish.results, [check])
        for analyte in wish.analytes:
            yield (
                f"{check.material} {analyte}",
                partial(checks.check_chart, wish.results, check, analyte),
            )


def _monitor(wish: Wish) -> Figures:
    if correction := wish.results.two_stage():
        yield from (
            (name, partial(monitor.monitor_charts, correction, name)) for name in wish.analytes
        )


def _runs(wish: Wish) -> Figures:
    for name in dict.fromkeys(a.trace.name for a in wish.ablations if a.label != a.trace.name):
        yield name, partial(long_run.run_chart, wish.results, name, -1)


def _ages(kind: str, wish: Wish) -> Figures:
    wanted = set(wish.ablations)
    for name, group in age_groups(wish.results).items():
        if kind in age_pictures(group) and not wanted.isdisjoint(group.spots):
            yield name, partial(age_chart, group, kind)


KINDS: dict[str, Callable[[Wish], Figures]] = {
    "trace": _traces,
    "run": _runs,
    "blank": partial(_per_analyte, calibration.blank_chart),
    "drift": partial(_per_analyte, standards.drift_chart),
    "calibration": partial(_per_analyte, calibration.calibration_chart),
    "replicates": partial(_averages, "spot"),
    "transect": partial(_averages, "transect"),
    "profile": partial(_averages, "line"),
    "histogram": partial(
        _per_analyte, lambda results, name: filters.histogram(results, None, name)
    ),
    "crossplot": _crossplots,
    "filter": _filter_reports,
    "check": _checks,
    "monitor": _monitor,
    **{kind: partial(_ages, kind) for kind in PICTURES},
}


def figure_kinds(results: Results) -> list[str]:
    return [kind for kind in KINDS if kind not in PICTURES or has_ages(results)]
