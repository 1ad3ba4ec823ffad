"""The first release knew no zircon by its name, so each spot of one was a sample of its own."""

from msgspec.structs import replace

from engine.ablations.roles import sample_of
from engine.errors import listed
from engine.project.choices import own_choice, with_choices
from engine.project.decisions import EVERY, Project
from engine.results.results import Results


def with_samples_held(results: Results) -> tuple[Project, list[str]]:
    """They keep their material, so that the session gives ages too."""
    project, changed, materials = results.project, {}, []
    for a in results.ablations:
        if a.material in results.isotopic and not a.choice.material:
            sample = sample_of(a.analysis, a.trace, a.choice, "", results.options.replicates)
            if sample != a.sample:
                key = a.analysis, EVERY
                changed[key] = replace(own_choice(project, key), sample=sample)
                materials.append(a.material)
    if not changed:
        return project, []
    names = listed(dict.fromkeys(materials))
    note = f"the spots of {names} stay separate samples, though a new project would average them"
    return with_choices(project, changed), [note]
