"""What a saved project records beside the decisions, so that it gives the same results again."""

from msgspec.structs import replace

from engine.ages.held import ratios_in_use
from engine.project.decisions import Project
from engine.references.materials import combined
from engine.results.results import Results
from engine.workspace.internal_standards import written_down
from engine.workspace.same_firings import decided_firings


def with_basis_recorded(results: Results) -> Project:
    """With the internal standards, reference values, firings and files that were used."""
    project, known = results.project, results.layout.library.materials
    used = {ablation.material for ablation in results.ablations} & known.keys()
    references = [*(known[name] for name in sorted(used)), *ratios_in_use(results)]
    return replace(
        project,
        internal_standards=written_down(results),
        references=combined(project.references, references),
        firings=project.firings | decided_firings(results),
        files=project.files | results.session.checksums,
    )
