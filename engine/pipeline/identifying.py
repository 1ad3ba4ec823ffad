"""What the signals show where nobody said: the internal standard, and the standards' materials."""

from dataclasses import replace

import numpy as np

from engine.arrays import Floats, median
from engine.pipeline.ablation import Ablation
from engine.pipeline.measure import Measurement
from engine.pipeline.plan import Layout
from engine.reduction.identification import assign
from engine.references.analytes import isotope_of, usual_internal_standard
from engine.references.elements import abundance, atomic_weight
from engine.references.materials import Material
from engine.session import Session


def likely_internal_standard(session: Session) -> str:
    """Calcium, unless most analyses lack it, as zircons do; else silicon; else the strongest."""
    if not session.analyses:
        return ""
    some = session.analyses[:: len(session.analyses) // 40 + 1]
    ordered = (np.sort(np.nan_to_num(a.intensity[:20_000]), axis=0) for a in some)
    rises = np.array([own[len(own) * 9 // 10] - own[len(own) // 10] for own in ordered])
    common = median(rises) > 0.02 * rises.max(axis=0)
    everywhere = [analyte for analyte, there in zip(session.analytes, common, strict=True) if there]
    usual = usual_internal_standard(everywhere) or usual_internal_standard(session.analytes)
    return usual or session.analytes[int(median(rises).argmax())]


def log_ratios(measurement: Measurement) -> Floats:
    """Missing where an analyte is not clearly above its blank."""
    summary = measurement.summary
    clear = (
        (summary.level > 2 * summary.limit) & (summary.ratio.value > 0) & (not measurement.fault)
    )
    clear[measurement.column] = False
    return np.log(np.where(clear, summary.ratio.value, np.nan))


def log_references(material: Material, analytes: tuple[str, ...], column: int) -> Floats:
    amounts = material.amounts(analytes)
    return np.asarray(np.log(amounts / amounts[column]))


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
