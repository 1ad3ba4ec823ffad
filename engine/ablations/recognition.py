"""The materials of analyses whose names do not spell one out: by pattern, or by a short name."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

from engine.ablations.likeness import Expected, Trial, agreeing, levels_of
from engine.ablations.survey import Site, Survey, sites_of
from engine.errors import AblatioError, SettingError, listed
from engine.references.materials import (
    CARBONATES,
    Material,
    bare,
    find_material,
    known_materials,
    material_in,
)
from engine.references.short_names import ShortName, short_names

MOST_ABSENT = 0.34  # of a material's trace elements; a small spot may lose one in three
MOST_TRIED = 20  # analyses are tried as the typical one of a material, which bounds the cost
SAME_AS_SAMPLES = 1.5  # the factor within which a signal is like the samples'


@dataclass(frozen=True)
class Recognition:
    """Each by the name of the analysis."""

    by_pattern: dict[str, str] = field(default_factory=dict)
    by_short_name: dict[str, str] = field(default_factory=dict)
    refused: dict[str, tuple[str, str]] = field(default_factory=dict)  # the material, and why not


def recognise(
    surveys: Mapping[str, Survey], references: tuple[Material, ...], patterns: tuple[str, ...]
) -> Recognition:
    materials = known_materials(references)
    spelt, known = {bare(name): name for name in materials}, tuple(materials)
    sites = [site for survey in surveys.values() for site in sites_of(survey)]
    by_pattern = {
        site.name: spelt.get(bare(material), material)
        for pattern, material in map(parsed, patterns)
        for site in sites
        if fits(site.name, pattern)
    }
    certain: dict[str, str] = {}
    shorts = short_names(text for s in sites for text in (s.name, s.survey.trace.sample))
    claims: dict[str, ShortName] = {}
    for site in sites:
        name, folder = site.name, site.survey.trace.sample
        if full := by_pattern.get(name) or material_in(name, known) or material_in(folder, known):
            certain[name] = full
        elif short := shorts.get(name) or shorts.get(folder):
            claims[name] = short
    if not claims:
        return Recognition(by_pattern)
    claimed = {name: spelt[bare(short.material)] for name, short in claims.items()}
    analytes = sites[0].survey.trace.analytes
    # A powder ablates unlike a glass, and ratios give no levels: neither can judge a short name.
    expected = {
        name: Expected(material, analytes)
        for name, material in materials.items()
        if not (material.ratios_only or bare(name) in map(bare, CARBONATES))
    }
    supposed = certain | claimed
    trials = [
        Trial(site.name, levels_of(site), expected[supposed[site.name]])
        for site in sites
        if site.spans and supposed.get(site.name) in expected
    ]
    samples = [site for site in sites if site.spans and site.name not in supposed]
    reasons = _contradictions(trials, claims, samples)
    reasons |= {
        n: "its ratios cannot confirm a short name" for n in claims if claimed[n] not in expected
    }
    return Recognition(
        by_pattern,
        {name: material for name, material in claimed.items() if name not in reasons},
        {name: (material, reasons[name]) for name, material in claimed.items() if name in reasons},
    )


def _contradictions(
    trials: Sequence[Trial], claims: Mapping[str, ShortName], samples: Sequence[Site]
) -> dict[str, str]:
    """Why each short name that does not hold is refused."""
    reasons = dict.fromkeys(claims.keys() - {t.name for t in trials}, "no ablation was found")
    reasons |= {n: "samples are numbered in the same series" for n in claims if claims[n].in_series}
    by_material: dict[str, list[Trial]] = {}
    for trial in (trial for trial in trials if trial.name not in reasons):
        if trial.absent_share > MOST_ABSENT:
            reasons[trial.name] = "its trace elements are absent"
        else:
            by_material.setdefault(trial.expected.material.name, []).append(trial)
    groups: dict[Trial, list[Trial]] = {}
    for namesakes in by_material.values():
        typical = _typical(namesakes, claims)
        groups[typical] = alike = agreeing(typical, namesakes) or [typical]
        reasons |= {t.name: "the signal is unlike its namesakes'" for t in {*namesakes} - {*alike}}
    for typical, group in list(groups.items()):
        has_support = len(agreeing(typical, list(groups))) > 1 or any(_trust(group, claims))
        if not has_support and _is_like_samples(typical, samples):
            reasons |= {t.name: "the signal is like the samples'" for t in groups.pop(typical)}
    if groups:
        reasons |= _against_other_glasses(groups, claims)
    return reasons


def _trust(group: Sequence[Trial], claims: Mapping[str, ShortName]) -> tuple[bool, bool]:
    """Whether any has a full name, and whether any has more than a bare number."""
    full = any(trial.name not in claims for trial in group)
    return full, full or any(not claims[trial.name].bare_number for trial in group)


def _typical(namesakes: Sequence[Trial], claims: Mapping[str, ShortName]) -> Trial:
    def merit(trial: Trial) -> tuple[tuple[bool, bool], int, float]:
        alike = agreeing(trial, namesakes)
        return _trust(alike, claims), len(alike), -trial.roughness

    return max(namesakes[:: len(namesakes) // MOST_TRIED + 1], key=merit)


def _is_like_samples(trial: Trial, samples: Sequence[Site]) -> bool:
    some = samples[:: len(samples) // MOST_TRIED + 1]
    others = [Trial(site.name, levels_of(site), trial.expected) for site in some]
    whole = [other for other in others if other.absent_share <= MOST_ABSENT]
    return len(agreeing(trial, whole, SAME_AS_SAMPLES)) > max(len(others) / 2, 1)


def _against_other_glasses(
    groups: Mapping[Trial, Sequence[Trial]], claims: Mapping[str, ShortName]
) -> dict[str, str]:
    """The session's surest glass gives the sensitivities that the others must fit."""
    typicals = list(groups)
    surest = max(
        typicals,
        key=lambda t: (_trust(groups[t], claims), len(agreeing(t, typicals)), -t.roughness),
    )
    fitting = {surest, *agreeing(surest, typicals)}
    fitting |= {other for glass in fitting for other in agreeing(glass, typicals)}
    return {
        trial.name: f"the signal does not fit that of {surest.name}"
        for typical, group in groups.items()
        if typical not in fitting and not _trust(group, claims)[0]
        for trial in group
    }


def parsed(assignment: str) -> tuple[str, str]:
    pattern, _, material = (part.strip() for part in assignment.rpartition("="))
    if not pattern or not material:
        advice = "Write it like 'glass*=NIST612'."
        raise SettingError(f"the material {assignment!r} is not like PATTERN=NAME", advice)
    return pattern, material


def fits(name: str, pattern: str) -> bool:
    return fnmatchcase(name.strip().casefold(), pattern.casefold())


def check_patterns(patterns: Iterable[str], names: Sequence[str], materials: Iterable[str]) -> None:
    """Refuse a material without values, and a pattern that fits none of the names."""
    for pattern, material in map(parsed, patterns):
        find_material(material, materials)
        if names and not any(fits(name, pattern) for name in names):
            advice = f"It must fit a whole name, and * stands for any text: {listed(names)}."
            raise AblatioError(f"the pattern {pattern} fits no analysis", advice)
