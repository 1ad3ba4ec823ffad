"""Tell the materials of standards from their signals, where nobody named them."""

from dataclasses import replace

import numpy as np

from engine.ablations.ablation import Ablation
from engine.calibration.identification import assign, log_ratios, log_references
from engine.references.analytes import isotope_of
from engine.references.elements import abundance, atomic_weight
from engine.results.layout import Layout
from engine.signals.measurement import Measurement

UNNAMED = -1  # in place of a material's index, for `assign` to choose one


def identified(
    layout: Layout, standards: list[Ablation], measured: list[Measurement]
) -> dict[Ablation, Ablation]:
    """Each standard that has no material, and the same with the material that fits best."""
    names, analytes, column = layout.calibrants, layout.session.analytes, measured[0].column
    references = np.array(
        [log_references(layout.library.calibrant(n), analytes, column) for n in names]
    )
    isotopes = map(isotope_of, analytes)
    log_atoms_per_gram = np.log(
        [abundance(element, mass) / atomic_weight(element) for element, mass in isotopes]
    )
    known = [names.index(a.material) if a.material in names else UNNAMED for a in standards]
    chosen = assign(
        np.array(list(map(log_ratios, measured))),
        references,
        known,
        log_atoms_per_gram - log_atoms_per_gram[column],
    )
    return {
        a: replace(a, material=names[n], identified=True)
        for a, n in zip(standards, chosen, strict=True)
        if not a.material
    }
