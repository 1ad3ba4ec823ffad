"""The reference ratios that a saved project keeps, so that a newer table changes no age."""

from engine.ages.dating import plan
from engine.references.materials import Material
from engine.references.ratios import ratios_of
from engine.results.results import Results


def ratios_in_use(results: Results) -> list[Material]:
    if not plan(results).ratios:
        return []
    materials = []
    for name in sorted({ablation.material for ablation in results.ablations} - {""}):
        known = ratios_of(name, results.project.references)
        if of_isotopes := tuple(ratio for ratio in known if not ratio.of_elements):
            materials.append(Material(name, {}, ratios=of_isotopes))
    return materials
