"""The windows that are offered for an ablation, with the values that each gives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine import arrays, rounding
from engine.ablations.ablation import Ablation
from engine.ages.spots import ages_of
from engine.arrays import Floats, Mask
from engine.project.decisions import Key
from engine.references.analytes import find_analytes
from engine.results.results import Results
from engine.review import queue
from engine.review.gravity import LIKELY
from engine.review.offers import Offer
from engine.views.pit_ages import has_age
from engine.views.shapes import Band, Chart, Track, headed

DIGITS = 3  # enough to show a change of a few percent


def analytes_at_stake(results: Results, ablation: Ablation) -> list[str]:
    """Those that its doubts name, the gravest first."""
    named = (doubt.analyte for doubt in queue.doubts(results, ablation))
    return [analyte for analyte in dict.fromkeys(named) if analyte in results.analytes]


@dataclass(frozen=True)
class OfferedValues:
    """A column for each analyte, those most at stake first."""

    headings: Sequence[str]
    units: Sequence[str]
    rows: Sequence[Sequence[str]]  # one for each offer


def offer_values(outcomes: Sequence[Results], key: Key, first: Sequence[str]) -> OfferedValues:
    """`outcomes` are the results under each offer, and `first` the analytes that must lead."""
    results = outcomes[0]
    ablation, analytes = results.ablation(key), results.analytes
    # A standard calibrates itself, so its concentrations would hardly move.
    in_ratios = ablation.role == "standard" and not results.in_counts
    values, errors, is_below = map(
        np.array, zip(*(_figures(outcome, key, in_ratios) for outcome in outcomes), strict=True)
    )
    under = "" if results.in_counts else ablation.denominator
    headings, units, columns = list[str](), list[str](), list[list[str]]()
    if has_age(results, ablation):
        ages = (ages_of(outcome, outcome.ablation(key)).age_206_238 for outcome in outcomes)
        headings, units = ["206/238"], ["Ma"]
        columns = [[rounding.significant(age, DIGITS + 1) for age in ages]]
    for name in dict.fromkeys([*first, *_by_change(results, values, errors)]):
        if name == under or name not in analytes:
            continue
        column, unit = analytes.index(name), results[key].unit
        scale, handy = rounding.handy_unit(float(np.fmax.reduce(values[:, column])), unit)
        if in_ratios:
            scale, handy = 1, f"per {under}"
        headings.append(name if in_ratios else headed(name, unit, ablation.denominator))
        units.append(handy)
        columns.append(
            [
                "<LOD" if below else rounding.significant(value * scale, DIGITS)
                for value, below in zip(values[:, column], is_below[:, column], strict=True)
            ]
        )
    return OfferedValues(headings, units, [[c[n] for c in columns] for n in range(len(outcomes))])


def _figures(results: Results, key: Key, in_ratios: bool) -> tuple[Floats, Floats, Mask]:
    """Values, their errors, and which are below the limit and so have no value."""
    if in_ratios:
        ratio = results.measurement(results.ablation(key)).summary.ratio
        return ratio.value, ratio.error, np.zeros(len(ratio.value), bool)
    result = results[key]
    is_below = np.array([flag == "<LOD" for flag in result.flags])
    return np.where(is_below, np.nan, result.value), result.u_internal, is_below


def _by_change(results: Results, values: Floats, errors: Floats) -> list[str]:
    """Those that matter, then those that move beyond their noise, each by how far they move."""
    analytes = results.analytes
    matters = find_analytes(results.project.review.matters, analytes)
    highest, lowest = np.fmax.reduce(values), np.fmin.reduce(values)
    is_real = highest - lowest > LIKELY * np.fmin.reduce(errors)
    change = np.nan_to_num(arrays.divide(highest - lowest, np.abs(highest)))
    order = sorted(
        range(len(analytes)), key=lambda c: (analytes[c] not in matters, not is_real[c], -change[c])
    )
    return [analytes[column] for column in order]


def with_offers(
    chart: Chart, ablation: Ablation, offers: Sequence[Offer], values: OfferedValues
) -> Chart:
    tracks = [
        Track(offer.label, _bands(offer), row, offer.is_in_use(ablation))
        for offer, row in zip(offers, values.rows, strict=True)
    ]
    return replace(chart, tracks=tracks, track_columns=values.headings, track_units=values.units)


def _bands(offer: Offer) -> list[Band]:
    signal = [Band(offer.windows.signal, "signal")] if offer.windows.signal else []
    return signal + [Band(span, "exclude") for span in offer.windows.exclude]
