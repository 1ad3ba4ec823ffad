"""The materials that the first release read in names, and so calibrated on. Never improve it."""

import re
from collections import Counter
from collections.abc import Sequence

from msgspec.structs import replace

from engine.ablations.ablation import Ablation
from engine.errors import listed
from engine.project.choices import own_choice, with_choices
from engine.project.decisions import EVERY, Project
from engine.references.materials import CARBONATES, bare
from engine.results.results import Results

_STANDARD = re.compile(r"(?:^|[\W_\d])(?:std|stds|stand|standard|srm)(?![a-z])", re.IGNORECASE)


def newly_known(results: Results) -> list[str]:
    """The carbonates, for which the release had no values unless the user gave them."""
    of_user = {material.name for material in results.project.references}
    return [name for name in CARBONATES if name not in of_user]


def with_roles_held(results: Results) -> tuple[Project, list[str]]:
    """The project, with the release's reading written down wherever today's is another."""
    project, notes, added = results.project, [], newly_known(results)
    library = results.layout.library
    added = [name for name in added if not (library.ratios and library.ratios.name == name)]
    known = [name for name in library.names if name not in added]
    read = {
        a: _material(a.analysis, known) or _material(a.trace.sample, known)
        for a in results.ablations
    }
    calibrants = results.layout.calibrants
    if not (project.options.standards or project.calibration):
        filed = [a for a in read if a.trace.in_standards_folder]
        counts = Counter(read[a] for a in filed or read)
        best = max(known, key=lambda name: counts[name])
        if not counts[best]:
            calibrants = ()
            if not any(a.choice.role == "standard" and a.choice.material for a in read):
                return project, []  # nothing calibrated, so there is no result to hold
        elif calibrants != (best,):
            calibrants = (best,)
            project = replace(project, options=replace(project.options, standards=calibrants))
            notes.append(f"{best} still calibrates")
    changed = {}
    for a, material in read.items():
        key = a.analysis, EVERY
        if a.choice.material and not calibrants and a.role == "standard" and not a.choice.role:
            changed[a.key] = replace(own_choice(project, a.key), role="check")
        if material and a.material in added and not a.choice.material:
            changed[key] = replace(own_choice(project, key), material=material)
        if material or a.choice.material or not a.material:
            continue
        if a.choice.role is None and not _was_standard(a):
            if a.material not in results.isotopic:  # a zircon is still an unknown
                changed[key] = replace(own_choice(project, key), role="unknown")
        elif a.choice.role != "check" and len(calibrants) == 1 and a.material != calibrants[0]:
            changed[key] = replace(own_choice(project, key), material=calibrants[0])
    if changed:
        names = listed([name for name, _ in changed], 12)
        notes.append(f"these keep their roles, though they would now be given others: {names}")
    return with_choices(project, changed), notes


def _was_standard(ablation: Ablation) -> bool:
    is_named = bool(_STANDARD.search(ablation.analysis)) and not ablation.trace.sample
    return is_named or ablation.trace.in_standards_folder


def _material(name: str, known: Sequence[str]) -> str:
    plain = re.sub("nist_?srm", "nist", re.sub(r"[\W_]+", "_", name).lower())
    matches = []
    for material in filter(bare, known):
        letters = bare(material)
        ending = r"(?!\d)" if letters[-1].isdigit() else "(?![a-z])"
        if match := re.search("(?:^|_)" + "_?".join(letters) + ending, plain):
            matches.append((match.start(), -len(letters), material))
    return min(matches)[2] if matches else ""
