"""What the calibration did about unnatural isotopes and the intercept, in sentences."""

from collections.abc import Iterator

import numpy as np

from engine.errors import listed
from engine.references.isotopes import enrichments
from engine.results.results import Results

NOTABLE_ENRICHMENT = 0.02  # less is within the uncertainty of most reference values


def calibration_notes(results: Results) -> Iterator[str]:
    yield from _isotopes(results)


def _isotopes(results: Results) -> Iterator[str]:
    analytes = np.array(results.analytes)
    for name in dict.fromkeys(a.material for a in results.ablations if a.material):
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
