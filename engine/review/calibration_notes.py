"""What the calibration did about unnatural isotopes and the intercept, in sentences."""

from collections.abc import Iterator

import numpy as np

from engine.errors import listed
from engine.references.isotopes import enrichments
from engine.results.results import Results

NOTABLE_ENRICHMENT = 0.02  # less is within the uncertainty of most reference values


def calibration_notes(results: Results) -> Iterator[str]:
    yield from _isotopes(results)
    if dropped := dropped_intercepts(results):
        yield (
            f"No intercept was fitted for {listed(dropped, len(dropped))}: the standards do not"
            " determine one, so the line goes through zero."
        )


def dropped_intercepts(results: Results) -> list[str]:
    """The calibrated analytes that have no intercept, though one was asked for."""
    if not results.options.intercept:
        return []
    dropped = np.zeros(len(results.analytes), bool)
    for denominator in results.denominators:
        calibration = results.calibration(denominator)
        is_analyte = np.array(results.analytes) != denominator
        dropped |= is_analyte & (calibration.counts > 0) & ~calibration.intercepts.fitted
    return [analyte for analyte, lacks in zip(results.analytes, dropped, strict=True) if lacks]


def _isotopes(results: Results) -> Iterator[str]:
    analytes = np.array(results.analytes)
    for name in dict.fromkeys(a.material for a in results.ablations if a.material):
        if name in results.isotopic:
            continue  # a reference zircon has no contents to allow for
        factors = enrichments(results.layout.library.calibrant(name), results.analytes)
        unknown = analytes[np.isnan(factors)].tolist()
        notable = np.abs(factors - 1) > NOTABLE_ENRICHMENT
        known = [
            f"{analyte} ({factor:.2f} times its natural share)"
            for analyte, factor in zip(analytes[notable], factors[notable], strict=True)
        ]
        if results.options.isotopes == "natural":
            if known or unknown:
                yield (
                    f"Warning: the isotopes of {name} are taken as natural, but are not:"
                    f" {listed([*known, *unknown])}. Results that rest on these are off."
                    " Use --set isotopes=honoured."
                )
            continue
        if known:
            yield f"The isotopic composition of {name} is allowed for: {listed(known)}."
        if unknown:
            yield (
                f"{name} is no reference for {listed(unknown)} and gets no value for it:"
                " its share there is not natural, and not known."
            )
