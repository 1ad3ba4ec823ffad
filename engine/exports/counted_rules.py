"""Sentences of the methods paragraph that say how often each rule changed a number."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from engine.errors import counted, listed
from engine.references.isotopes import enrichments
from engine.results.results import Results
from engine.signals.blank import spikes_in

_CUTS = {
    "spike": "spikes",
    "surface": "surface contamination",
    "rise": "inclusions or other rises",
    "burn-through": "a fading end (burn-through)",
}
_LENDERS = {
    "after": "after the ablation",
    "file": "elsewhere in the file",
    "neighbour": "in another file",
}


def cuts(results: Results) -> Iterator[str]:
    ablations = results.ablations
    if any(a.windows.signal and not a.choice.signal for a in ablations):
        yield "Automatic windows span the signal's plateau, without its onset and its tail."
    kinds = Counter(kind for ablation in ablations for kind in ablation.cuts)
    if parts := [f"{_CUTS[k]} from {counted(n, 'ablation')}" for k, n in kinds.most_common()]:
        yield f"These were cut automatically: {'; '.join(parts)}."
    if given := sum(bool(a.windows.exclude) and not a.cuts for a in ablations):
        yield f"Spans chosen by the analyst were excluded from {counted(given, 'ablation')}."
    strays = sum(len(survey.ignored) for survey in results.layout.surveys.values())
    if strays:
        yield f"Cleaning passes and stray bursts were ignored ({counted(strays, 'firing')})."


def spikes(results: Results) -> str:
    """How many readings the despikers took, as "3 readings in blanks"."""
    despike, parts = results.options.despike, []
    if set(despike) - {"blank"}:
        traces = (survey.trace for survey in results.layout.surveys.values())
        changed = sum(
            int(((t.intensity != t.raw.intensity) & np.isfinite(t.raw.intensity)).sum())
            for t in traces
            if t.raw
        )
        parts.append(f"{counted(changed, 'reading')} in whole traces")
    if "blank" in despike:
        blanks = {(a.blank.trace, a.blank.span): a.blank for a in results.ablations if a.blank}
        high = sum(int(spikes_in(b.sweeps, b.trace.one_count).sum()) for b in blanks.values())
        parts.append(f"{counted(high, 'reading')} in blanks")
    return " and ".join(parts)


def blanks(results: Results) -> Iterator[str]:
    with_own_blank = [a for a in results.ablations if not results.layout.blanks.get(a.trace.name)]
    places = Counter(a.blank.place for a in with_own_blank if a.blank and a.blank.is_borrowed)
    if places:
        where = ", ".join(f"{n} {_LENDERS[place]}" for place, n in places.most_common())
        yield (
            f"For {counted(places.total(), 'ablation')} without a blank before the signal, one"
            f" was borrowed ({where})."
        )
    if bare := sum(not a.blank and not results[a].measurement.fault for a in with_own_blank):
        yield f"No blank was subtracted from {counted(bare, 'ablation')}, as none was recorded."


def readings_under_limit(results: Results) -> int:
    measured = (results[ablation].measurement for ablation in results.ablations)
    return sum(int(((m.above_limit != m.net) & np.isfinite(m.net)).sum()) for m in measured)


def outlying_readings(results: Results) -> int:
    measured = (results.measurement(standard) for standard in results.standards)
    return sum(int((np.isnan(m.outlier_free) & np.isfinite(m.normalised)).sum()) for m in measured)


def isotopes(results: Results) -> Iterator[str]:
    if results.options.isotopes != "honoured":
        return
    for name in dict.fromkeys(a.material for a in results.ablations if a.material):
        if name in results.isotopic:
            continue  # it is no reference for contents
        factors = enrichments(results.layout.library.calibrant(name), results.analytes)
        pairs = list(zip(results.analytes, factors.round(3).tolist(), strict=True))
        if known := [f"{a} × {factor:g}" for a, factor in pairs if abs(factor - 1) > 0]:
            yield f"The isotopic composition of {name} was allowed for ({', '.join(known)})."
        if unknown := [a for a, factor in pairs if np.isnan(factor)]:
            yield f"{name} was not used for {listed(unknown)}, whose share in it is not known."


def filtered(results: Results) -> str:
    """A sweep counts as removed if any analyte lost it."""
    removed, total, roles = 0, 0, Counter[str]()
    for ablation in results.ablations:
        result = results[ablation]
        if result.keep is not None:
            in_use = np.isfinite(result.measurement.net).any(axis=1)
            removed += int((in_use & ~result.keep.all(axis=1)).sum())
            total += int(in_use.sum())
            roles[ablation.role] += 1
    where = " and ".join(counted(n, role) for role, n in roles.items()) or "any ablation"
    return f"They removed {removed} of {counted(total, 'sweep')} in {where}."


def misfit(results: Results) -> Iterator[str]:
    if results.options.check_misfit and (count := sum(share > 0 for share in results.misfit)):
        yield (
            "The checks' misfit was added to the unknowns' total uncertainties for"
            f" {counted(count, 'analyte')}."
        )


def left_out(results: Results) -> Iterator[str]:
    ablations = results.ablations
    roles = Counter(a.role for a in ablations if a.choice.left_out)
    if roles:
        whole = ", ".join(counted(n, role) for role, n in roles.items())
        yield f"The analyst left ablations out of the calibration and the means ({whole})."
    if partly := sum(bool(a.choice.left_out_analytes) and not a.choice.left_out for a in ablations):
        yield f"Single analytes were left out of {counted(partly, 'ablation')}."
    if replaced := sum(len(a.choice.replaced or ()) for a in ablations):
        yield f"Outliers were removed from transects ({counted(replaced, 'reading')})."
    if failed := sum(bool(results[a].measurement.fault) for a in ablations):
        yield f"There is no result for {counted(failed, 'ablation')}."
    if aside := len(results.project.reading.set_aside):
        yield f"The analyst set {counted(aside, 'file')} aside."
