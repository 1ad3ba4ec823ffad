"""Means and totals that lack a part, or join what does not belong together."""

from collections.abc import Iterator

import numpy as np

from engine.errors import listed
from engine.references.analytes import element_of, is_oxide
from engine.results import averages
from engine.results.concentrations import Result
from engine.results.results import Results
from engine.results.speeds import speed_of

SAME_SPEED = 0.05  # a log's speeds, worked out from the stage's positions, differ by less


def shortfalls(results: Results) -> Iterator[str]:
    yield from _totals(results)
    outside, uneven = [], []
    for sample, replicates in results.samples.items():
        if len(replicates) < 2:
            continue
        used = averages.usable(results, replicates)[0]
        sound = (a for a in replicates if not (a.choice.left_out or results[a].measurement.fault))
        in_mean = set(used)
        outside += [a.label for a in sound if a not in in_mean]
        if averages.mode_of(replicates) == "transect":
            speeds = [speed for a in used if (speed := speed_of(results, a))]
            if speeds and max(speeds) > min(speeds) * (1 + SAME_SPEED):
                uneven.append(sample)
    if outside:
        yield (
            "Not in their sample's mean, as their unit or denominator is not that of its other"
            f" replicates: {listed(outside)}."
        )
    if uneven:
        yield (
            f"The replicates of {listed(uneven)} differ in speed, but are averaged sweep by sweep,"
            " so the average mixes places. Give each speed a sample of its own."
        )


def _totals(results: Results) -> Iterator[str]:
    if results.options.normalise == "off":
        return
    elements, labels = list[str](), []
    for ablation in results.ablations:
        result = results[ablation]
        if result.scale.in_total is None or np.isnan(result.value).all():
            continue
        if lacking := _without_value(result):
            elements += lacking
            labels.append(ablation.label)
    if labels:
        yield (
            f"The total lacks {listed(dict.fromkeys(elements), 8)} where there is no value for it,"
            f" in {listed(labels)}. All other contents there are too high by that share."
        )


def _without_value(result: Result) -> tuple[str, ...]:
    """The session's elements that no isotope gives. One under its limit adds nothing anyway."""
    elements, known = [], set()
    analytes = result.measurement.trace.analytes
    for analyte, value, flag in zip(analytes, result.value, result.flags, strict=True):
        if element_of(analyte) and not is_oxide(analyte):
            elements.append(element_of(analyte))
            if flag == "<LOD" or not np.isnan(value):
                known.add(element_of(analyte))
    return tuple(element for element in dict.fromkeys(elements) if element not in known)
