"""What follows from a material being known only by ratios."""

from collections.abc import Iterator

from engine.references.materials import Material
from engine.results.results import Results


def ratios_are_to(material: Material) -> str:
    """The element under its molar ratios, or "" if it is not known by such."""
    return next((ratio.denominator for ratio in material.ratios if ratio.of_elements), "")


def ratio_notes(results: Results) -> Iterator[str]:
    if results.in_counts:
        return
    uses = ((a.material, a.role, a.denominator, bool(a.given_content)) for a in results.ablations)
    for name, role, denominator, has_content in dict.fromkeys(uses):
        material = results.layout.library.calibrant(name)
        if not (element := ratios_are_to(material)):
            continue
        known = f"{name} is known only by ratios to {element}"
        if role == "check" and not material.value(denominator):
            yield f"{known}, so it checks nothing under the internal standard {denominator}."
        elif results.unit.kind == "content" and not has_content:
            yield f"{known}, so its own results stay in g/g and are compared as ratios."
