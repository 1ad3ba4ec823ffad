"""Say which internal standards were chosen, and which element a content was taken for."""

from collections import Counter
from collections.abc import Iterator

from engine.errors import counted, listed
from engine.references.analytes import element_of
from engine.results.results import Results
from engine.results.suiting import element_named


def per_sample(results: Results) -> str:
    """Like "Ca43 for 3 samples and Si29 for 1 sample"; empty unless Ablatio chose several."""
    if len({results.suited.of(a.analysis) for a in results.unknowns_and_checks}) < 2:
        return ""
    pairs = dict.fromkeys((a.sample, a.internal_standard) for a in results.unknowns_and_checks)
    counts = Counter(analyte for _, analyte in pairs).most_common()
    return " and ".join(f"{analyte} for {counted(n, 'sample')}" for analyte, n in counts)


def internal_standards_text(results: Results) -> str:
    """Short enough for a headline."""
    others = (a.internal_standard for a in results.unknowns_and_checks)
    return " or ".join(dict.fromkeys([results.internal_standard, *others]))


def inferences(results: Results) -> Iterator[str]:
    options, usual = results.options, results.internal_standard
    if shares := per_sample(results):
        yield f"Internal standard, chosen per sample as the matrices differ: {shares}."
        others = [a for a in results.unknowns_and_checks if a.internal_standard != usual]
        for analyte in dict.fromkeys(a.internal_standard for a in others):
            names = dict.fromkeys(a.sample for a in others if a.internal_standard == analyte)
            yield f"Under {analyte}: {listed(names, 8)}."
    elif options.internal_standard != usual:
        yield f"Internal standard: {usual}."
    yield from _overruled(results)
    content_of, customary = results.suited.content_of, results.layout.internal_standard
    is_bare = (options.is_value and not options.is_of) or any(
        a.choice.is_value and not element_named(a.choice, options) for a in results.ablations
    )
    if is_bare and content_of and element_of(content_of) != element_of(customary):
        yield (
            f"is_value is taken as the content of {element_of(content_of)}, not of"
            f" {element_of(customary)}. If it is another element's, give is_of."
        )
    lacking = results.suited.without_content
    if left := [
        a.label for a in results.ablations if a.analysis in lacking and not a.given_content
    ]:
        yield f"is_value does not hold for those that lack {options.is_of}: {listed(left)}."


def _overruled(results: Results) -> Iterator[str]:
    """A sheet's column outranks the setting, and a sheet of mixed matrices fills it in."""
    usual = results.internal_standard
    others = [a for a in results.ablations if a.internal_standard != usual]
    if results.options.internal_standard and others:
        analytes = " or ".join(dict.fromkeys(a.internal_standard for a in others))
        yield (
            f"{usual} is not the internal standard of {counted(len(others), 'ablation')}, for which"
            f" the sheet gives {analytes}: {listed(a.label for a in others)}. Empty the sheet's"
            f" column internal_standard to use {usual} for all."
        )


def problems(results: Results) -> Iterator[tuple[str, str]]:
    """The cause and the advice, where a content could be of several elements."""
    suited = results.suited
    if suited.rivals and not results.in_counts:
        examples = {analyte: name for name, analyte in reversed(suited.own.items())}
        needs = ", ".join(f"{analyte} for {examples[analyte]}" for analyte in suited.rivals)
        element = element_of(suited.content_of or suited.rivals[0])
        yield (
            f"is_value names no element, and the samples need different ones ({needs})",
            (
                f"Say which it is of, as with --set is_of={element}; or give each sample its"
                " is_value and is_of in a sheet."
            ),
        )
