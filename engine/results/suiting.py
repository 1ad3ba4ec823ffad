"""Choose each sample's internal standard, where the user has chosen none."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from engine.ablations import roles
from engine.ablations.matrix import Matrix, columns_of, ppm_per_signal, signal_of
from engine.ablations.survey import Site
from engine.arrays import Floats, median
from engine.memo import Memo
from engine.project.decisions import Choice, InternalStandards, Project
from engine.project.options import Options
from engine.references.analytes import element_of, find_analyte
from engine.references.units import content_in_ppm
from engine.results.layout import Layout


@dataclass(frozen=True)
class Suited:
    """The internal standards that hold unless an ablation's own choice says otherwise."""

    usual: str  # of the standards, and of all that are not in `own`
    own: dict[str, str] = field(default_factory=dict)  # by analysis
    content_of: str = ""  # the analyte of a content that names none; empty if it is unclear
    without_content: frozenset[str] = frozenset()  # they lack the element of the shared content
    rivals: tuple[str, ...] = ()  # the analytes that such a content could be of, if several
    departs: bool = False  # some analysis has another than the session as a whole suggests

    def of(self, analysis: str) -> str:
        return self.own.get(analysis, self.usual)


class _Sample(NamedTuple):
    name: str
    role: str
    material: str


class _Content(NamedTuple):
    value: float
    unit: str
    element: str  # empty if the user named none

    def ppm(self, analyte: str) -> float:
        return content_in_ppm(self.value, self.unit, analyte)


def described(project: Project) -> dict[str, Choice]:
    """A choice of each analysis that says what it is, without what changes on every key."""
    return {
        name: Choice(
            sample=c.sample,
            role=c.role,
            material=c.material,
            internal_standard=c.internal_standard,
            is_value=c.is_value,
            is_unit=c.is_unit,
            is_of=c.is_of,
        )
        for name, choices in project.analyses.items()
        for c in choices.ablations.values()
        if c.sample or c.role or c.material or c.is_value
    }


def suited_to(
    memo: Memo, layout: Layout, choices: dict[str, Choice], saved: InternalStandards | None
) -> Suited:
    """A sample keeps the customary internal standard unless another suits it far better."""
    options, analytes = layout.options, layout.session.analytes
    one_for_all = options.internal_standard or layout.library.ratios or (saved and saved.for_all)
    if one_for_all or not analytes:
        return Suited(layout.internal_standard, content_of=layout.internal_standard)
    customary = saved.usual if saved and saved.usual in analytes else layout.internal_standard
    kept = {name: a for a, names in (saved.analyses if saved else {}).items() for name in names}
    samples = _samples(layout, choices)
    matrices, columns = _matrices(memo, layout, samples), columns_of(analytes)
    judged = [m for sample, m in matrices.items() if sample.role == "unknown" and m.is_known]
    suits_most = 2 * sum(matrix.suits(element_of(customary)) for matrix in judged) > len(judged)
    bests = Counter(m.best() for m in judged if not m.suits(element_of(customary)))
    of_most = next((element for element, n in bests.items() if 2 * n > len(judged)), "")

    def chosen(sample: _Sample, preferred: str) -> str:
        """Empty where the signal does not tell."""
        names, matrix = [site.name for site in samples[sample]], matrices[sample]
        if earlier := [kept[name] for name in names if kept.get(name) in analytes]:
            return earlier[0]
        if not matrix.is_known:
            return ""
        contents = (_content(layout, choices.get(name), sample.role) for name in names)
        element = element_of(preferred)
        said = [c.ppm(preferred) for c in contents if c and c.element in ("", element)]
        if said:
            stays = not matrix.lacks(element, max(said))
        elif suits_most:
            stays = matrix.suits(element, shared=True)
        else:  # one with a little more of it than its fellows goes with them
            stays = matrix.suits(element) and matrix.best() != of_most
        return preferred if stays else analytes[columns[matrix.best()]]

    unknowns = {s: chosen(s, customary) for s in samples if s.role == "unknown"}
    own = {site.name: a for s, a in unknowns.items() if a for site in samples[s]}
    counts = Counter(own.values())
    usual = max([customary, *counts], key=lambda analyte: counts[analyte])
    if saved and saved.analyses:
        usual = customary
    given = ((a, _content(layout, choices.get(name), "unknown")) for name, a in own.items())
    bare = sorted({analyte for analyte, content in given if content and not content.element})
    if bare:  # samples whose signal tells nothing go with the content
        usual = customary if customary in bare else bare[0]
    rivals = tuple(bare) if len(bare) > 1 else ()
    content_of = "" if rivals and customary not in bare else usual
    for sample in (s for s in samples if s.role == "check"):
        # A glass has only traces of a sulphide's metal, yet must check the calibration under it.
        element = element_of(usual)
        if element not in ("Ca", "Si") and matrices[sample].amounts.get(element):
            continue
        if (analyte := chosen(sample, usual)) not in ("", usual):
            own |= {site.name: analyte for site in samples[sample]}
    for site in (site for s in samples if s.role == "standard" for site in samples[s]):
        # A second method's standards go with its samples, if it lacks the usual one.
        if not _measures(site, usual):
            common = (analyte for analyte, _ in counts.most_common() if _measures(site, analyte))
            if analyte := next(common, ""):
                own[site.name] = analyte
    lacking = []
    if (shared := _content(layout, None, "unknown")) and shared.element:
        ppm = shared.ppm(shared.element)
        lacking = [sample for sample in unknowns if matrices[sample].lacks(shared.element, ppm)]
    without = frozenset(site.name for sample in lacking for site in samples[sample])
    departs = {usual, *own.values()} != {layout.internal_standard}
    return Suited(usual, own, content_of, without, rivals, departs)


def _measures(site: Site, analyte: str) -> bool:
    trace = site.survey.trace
    return not np.isnan(trace.intensity[:, trace.analytes.index(analyte)]).all()


def _samples(layout: Layout, choices: dict[str, Choice]) -> dict[_Sample, list[Site]]:
    samples: dict[_Sample, list[Site]] = {}
    for site in (site for site in layout.sites if site.spans):
        trace, choice = site.survey.trace, choices.get(site.name) or Choice()
        role, material = roles.role_of(site.name, trace, choice, layout.library, layout.calibrants)
        name = roles.sample_of(site.name, trace, choice, material, layout.options.replicates)
        samples.setdefault(_Sample(name, role, material), []).append(site)
    return samples


def _signals(layout: Layout) -> dict[str, tuple[Floats, Floats]]:
    return {site.name: signal_of(site) for site in layout.sites if site.spans}


def _matrices(
    memo: Memo, layout: Layout, samples: dict[_Sample, list[Site]]
) -> dict[_Sample, Matrix]:
    """By the calibrating material that was measured most, if there is one."""
    analytes, signals = layout.session.analytes, memo("", _signals, layout)
    glasses: dict[str, list[Floats]] = {}
    for sample, sites in samples.items():
        material = layout.library.materials.get(sample.material)
        if sample.role == "standard" and material and not material.ratios_only:
            glasses.setdefault(sample.material, []).extend(signals[s.name][0] for s in sites)
    if glasses:
        glass = max(glasses, key=lambda name: len(glasses[name]))
        scale = ppm_per_signal(layout.library.materials[glass], glasses[glass], analytes)
        columns = {e: c for e, c in columns_of(analytes).items() if np.isfinite(scale[c])}
    else:
        columns = {e: c for e, c in columns_of(analytes).items() if e in ("Ca", "Si")}
    matrices = {}
    for sample, sites in samples.items():
        replicates = [signals[site.name] for site in sites]
        rough = [net * scale if glasses else rise for net, rise in replicates]
        amounts = (rough[0] if len(rough) == 1 else median(np.array(rough))).tolist()
        matrices[sample] = Matrix({e: amounts[c] for e, c in columns.items()}, bool(glasses))
    return matrices


def element_named(choice: Choice, options: Options) -> str:
    """What an analysis's own content is said to be of, if anything.

    The setting `is_of` belongs to the shared content. Without one, it can only mean the sheet's.
    """
    return choice.is_of or choice.internal_standard or ("" if options.is_value else options.is_of)


def _content(layout: Layout, choice: Choice | None, role: str) -> _Content | None:
    """What was given for an analysis: its own, else that of all unknowns."""
    options = layout.options
    if choice and choice.is_value:
        value, unit = choice.is_value, choice.is_unit or options.is_unit
        named = element_named(choice, options)
    elif role == "unknown" and options.is_value:
        value, unit, named = options.is_value, options.is_unit, options.is_of
    else:
        return None
    element = element_of(find_analyte(named, layout.session.analytes)) if named else ""
    return _Content(value, unit, element)
