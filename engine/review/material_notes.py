"""What was made of short names, and which unnamed analyses look like glasses."""

from collections.abc import Iterator

from engine.ablations.proposal import SIBLINGS, Proposal, propose
from engine.errors import listed
from engine.results.results import Results


def proposal(results: Results) -> Proposal | None:
    """The glasses that the signals point to, while no analysis has a material."""
    if results.project.calibration or any(ablation.material for ablation in results.ablations):
        return None
    layout = results.layout
    return results.memo("", propose, layout.sites, layout.library.materials)


def proposal_text(proposed: Proposal, most: int = 4) -> str:
    glasses = (f"{glass} ({listed(names, most)})" for glass, names in proposed.glasses.items())
    return " and ".join(glasses)


def material_notes(results: Results, brief: bool = False) -> Iterator[str]:
    recognition = results.recognition
    matches: dict[str, dict[str, None]] = {}
    refusals: dict[tuple[str, str], dict[str, None]] = {}
    for ablation in results.ablations:
        name = ablation.analysis
        if ablation.material == recognition.by_short_name.get(name):
            matches.setdefault(ablation.material, {})[name] = None
        elif name in recognition.refused and not ablation.material:
            refusals.setdefault(recognition.refused[name], {})[name] = None
    if brief and matches:
        yield f"Short names were taken for {' and '.join(matches)}, as the signals allow."
    else:
        for material, names in matches.items():
            yield f"Taken for {material} by a short name that the signal allows: {listed(names)}."
    for (material, reason), names in refusals.items():
        yield (
            f"Not taken for {material}, as {reason}: {', '.join(names)}."
            " If that is wrong, give the material (--material)."
        )
    if proposed := proposal(results):
        yield f"The signals look like {proposal_text(proposed)}. To use that: {proposed.flags}"
        yield "Other doped glasses, such as GSE-1G and GSD-1G, can pass for NIST's."
        if proposed.is_guess:
            yield (
                f"One glass alone cannot be told surely from its siblings ({', '.join(SIBLINGS)}),"
                " and the wrong one puts results off tenfold or more. Check your notes of the run."
            )
