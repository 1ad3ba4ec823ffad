"""What the user gave that has no effect, or another than it may seem to have."""

from collections.abc import Iterator

from engine.ablations.ablation import Ablation
from engine.errors import listed
from engine.references.analytes import element_of, find_analyte, find_analytes, spell
from engine.references.units import content_in_ppm
from engine.results.filtering import in_subset
from engine.results.results import Results
from engine.results.suiting import element_named
from engine.signals import interference

SAME_CONTENT = 0.01  # a content this near the reference value is that value, rounded
CONTENT_MEANT = {"mg/g": "ppm", "µg/g": "ppm", "ng/g": "ppb"}  # as papers use these units


def unheeded(results: Results) -> Iterator[str]:
    yield from _subsets(results)
    yield from _interferences(results)
    yield from _contents(results)
    yield from _two_meanings(results)
    ablations = results.ablations
    if not results.options.monitor and len({a.choice.mount for a in ablations} - {None}) > 1:
        yield "The sheet's mounts change nothing without a monitor (--monitor)."
    if cut := [a.label for a in ablations if a.choice.exclude and _is_cut_in_blank(a)]:
        yield (
            f"Excluded spans cut only the signal, so the blank keeps those sweeps in {listed(cut)}."
            " Move the blank's window instead."
        )
    replaced = {analyte for a in ablations for analyte, _ in a.choice.replaced or ()}
    if strays := sorted(replaced - set(results.analytes)):
        yield f"No outlier of {listed(strays)} is replaced, as no such analyte was measured."


def _subsets(results: Results) -> Iterator[str]:
    for name, patterns in results.project.subsets.items():
        idle = [p for p in patterns if not any(in_subset(a, [p]) for a in results.ablations)]
        if len(idle) == len(patterns):
            yield f"The subset {name} matches no sample."
        elif idle:
            yield f"In the subset {name}, no sample matches {listed(idle)}."


def _interferences(results: Results) -> Iterator[str]:
    """A correction's share holds for one isotope alone."""
    for entry in results.options.interferences:
        for name in interference.names_in(entry):
            if len(meant := find_analytes([name], results.analytes)) > 1:
                yield (
                    f"In {entry}, {name} is taken as {find_analyte(name, results.analytes)}."
                    f" Name the isotope: {' or '.join(meant)}."
                )


def _two_meanings(results: Results) -> Iterator[str]:
    """Words that many people use in another sense than Ablatio does."""
    if (unit := results.unit.name) in CONTENT_MEANT:
        yield (
            f"{unit} is a ratio to {' or '.join(sorted(results.denominators))} here, not a content"
            f" of the sample. For that, use --unit {CONTENT_MEANT[unit]}."
        )
    if yttrium := [
        name
        for name, choices in results.project.analyses.items()
        if any(
            choice.left_out_analytes in (("Y",), ("y",)) for choice in choices.ablations.values()
        )
    ]:
        yield (
            f"Y in left_out is taken as yttrium in {listed(yttrium)}. To leave out the whole"
            " ablation, write yes."
        )


def _contents(results: Results) -> Iterator[str]:
    options = results.options
    given = [a for a in results.ablations if a.given_content]
    if overruled := [a.label for a in given if _has_other_reference(results, a)]:
        yield (
            f"The reference value holds in place of the sheet's is_value in {listed(overruled)}."
            " To change it, load values of your own (--references)."
        )
    if lone := [a.label for a in given if _describes_no_content(results, a)]:
        yield (
            f"The sheet's is_unit and is_of count only beside its own is_value, which is empty in"
            f" {listed(lone)}. The shared content holds there, with its own unit and element."
        )
    if options.is_value and options.is_of:
        element = _element_in(options.is_of)
        bare = (a for a in given if a.choice.is_value and not element_named(a.choice, options))
        if others := [a for a in bare if element_of(a.content_of) != element]:
            yield (
                f"The sheet's is_value is taken as {element_of(others[0].content_of)}, not as"
                f" {element}, in {listed(a.label for a in others)}. Give is_of in those rows."
            )


def _has_other_reference(results: Results, ablation: Ablation) -> bool:
    material = results.layout.library.materials.get(ablation.material)
    if not (material and ablation.given_content) or material.ratios_only:
        return False
    value, unit, _ = ablation.given_content
    accepted = material.amounts([ablation.content_of])[0]
    return bool(abs(content_in_ppm(value, unit, ablation.content_of) / accepted - 1) > SAME_CONTENT)


def _describes_no_content(results: Results, ablation: Ablation) -> bool:
    """Whether its row gives a unit or an element that the shared content does not have."""
    choice = ablation.choice
    if choice.is_value:
        return False
    is_of_another = _element_in(choice.is_of or ablation.content_of) != element_of(
        ablation.content_of
    )
    return is_of_another or choice.is_unit not in (None, results.options.is_unit)


def _element_in(text: str) -> str:
    """A name that has no effect was never checked, so it may be of no analyte at all."""
    return element_of(spell(text) or text.strip().capitalize())


def _is_cut_in_blank(ablation: Ablation) -> bool:
    blank = ablation.windows.blank
    return blank is not None and any(
        start < blank[1] and end > blank[0] for start, end in ablation.windows.exclude
    )
