"""What the signals show where nobody said: the internal standard, and the standards' materials."""

from dataclasses import replace

import numpy as np

from engine.ablations.ablation import Ablation
from engine.calibration.identification import assign, log_ratios, log_references
from engine.references.analytes import isotope_of
from engine.references.elements import abundance, atomic_weight
from engine.results.layout import Layout
from engine.signals.measurement import Measurement


def identified(
    layout: Layout, standards: list[Ablation], measured: list[Measurement]
) -> dict[Ablation, Ablation]:
    names, analytes, column = layout.calibrants, layout.session.analytes, measured[0].column
    references = np.array(
        [log_references(layout.library.calibrant(n), analytes, column) for n in names]
    )
    isotopes = map(isotope_of, analytes)
    atoms = np.log(
        [abundance(element, mass) / atomic_weight(element) for element, mass in isotopes]
    )
    known = [names.index(a.material) if a.material in names else -1 for a in standards]
    chosen = assign(
        np.array(list(map(log_ratios, measured))), references, known, atoms - atoms[column]
    )
    return {
        a: replace(a, material=names[n], identified=True)
        for a, n in zip(standards, chosen, strict=True)
        if not a.material
    }
