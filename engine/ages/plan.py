"""Which isotope ratios a session gives, and which material calibrates each."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from engine.ablations.ablation import Ablation
from engine.errors import AblatioError, SettingError, suggest
from engine.project.decisions import Project
from engine.references.analytes import find_analyte, isotope_of
from engine.references.materials import Material, bare
from engine.references.ratios import ratios_of
from engine.references.zircons import isotope_name

PB206_U238, PB207_PB206, PB208_TH232 = "Pb206/U238", "Pb207/Pb206", "Pb208/Th232"
FEWEST_UNASKED = 2  # ablations; one spot named like a zircon may be a sample that is numbered so


@dataclass(frozen=True)
class Accepted:
    value: float
    error: float  # relative, at 1σ
    source: str


@dataclass(frozen=True)
class Ratio:
    name: str
    columns: tuple[int, int]
    standard: str  # the material that calibrates it
    accepted: Accepted
    fractionates: bool  # it is of two elements, so that it changes down the hole


@dataclass(frozen=True)
class Plan:
    ratios: tuple[Ratio, ...] = ()
    gives_ages: bool = False
    problem: tuple[str, str] | None = None  # why what was asked cannot be had, and what to do


def accepted_ratio(material: str, name: str, references: Sequence[Material]) -> Accepted | None:
    """As tabulated, inverted, or as the product of two that are.

    >>> round(accepted_ratio("NIST612", "Pb206/Pb207", ()).value, 4)
    1.1021
    """
    steps: dict[tuple[str, str], Accepted] = {}
    for ratio in reversed(ratios_of(material, references)):
        error = (ratio.uncertainty or 0) / ratio.value / (2 if ratio.kind == "95%" else 1)
        steps[ratio.numerator, ratio.denominator] = Accepted(ratio.value, error, ratio.source)
        steps[ratio.denominator, ratio.numerator] = Accepted(1 / ratio.value, error, ratio.source)
    above, below = name.split("/")
    if (above, below) in steps:
        return steps[above, below]
    for (start, middle), first in steps.items():
        if start == above and (second := steps.get((middle, below))):
            error = math.hypot(first.error, second.error)
            return Accepted(first.value * second.value, error, first.source)
    return None


def columns_of(text: str, analytes: Sequence[str]) -> tuple[int, int]:
    """Of a ratio as the user typed it, such as `Pb207/Pb206` or `207Pb/206Pb`."""
    parts = text.split("/")
    if len(parts) != 2 or not all(any(c.isdigit() for c in part) for part in parts):
        raise SettingError(f"{text} is no ratio of two isotopes", "Write it like Pb207/Pb206.")
    above, below = (analytes.index(find_analyte(part, analytes)) for part in parts)
    if above == below:
        raise SettingError(f"{text} divides an isotope by itself", "Write it like Pb207/Pb206.")
    return above, below


def plan_of(project: Project, analytes: Sequence[str], measured: Counter[str]) -> Plan:
    """`measured` counts the ablations of each material. Raises if what was asked cannot be had."""
    asked, references = project.isotope_ratios, project.references
    isotopes = [isotope_name(analyte) for analyte in analytes]

    def ratio(columns: tuple[int, int], materials: Sequence[str]) -> Ratio | None:
        above, below = (isotopes[column] for column in columns)
        name, fractionates = f"{above}/{below}", isotope_of(above)[0] != isotope_of(below)[0]
        for material in materials:
            if accepted := accepted_ratio(material, name, references):
                return Ratio(name, columns, material, accepted, fractionates)
        return None

    def for_ages(name: str, materials: Sequence[str]) -> Ratio | None:
        is_measured = set(name.split("/")) <= set(isotopes)
        return ratio(columns_of(name, analytes), materials) if is_measured else None

    most_first = [material for material, _ in measured.most_common()]
    if asked.ratio_standard:
        candidates = unasked = [_named(asked.ratio_standard, most_first)]
    else:
        candidates, unasked = most_first, [m for m in most_first if measured[m] >= FEWEST_UNASKED]
    ratios: dict[str, Ratio] = {}
    main = for_ages(PB206_U238, unasked) if asked.ages == "auto" else None
    if main:
        ratios[main.name] = main
        for name in (PB207_PB206, PB208_TH232):
            if further := for_ages(name, [main.standard]):
                ratios[further.name] = further
    for text in asked.ratios:
        wanted = ratio(columns_of(text, analytes), candidates)
        if wanted is None:
            whose = candidates[0] if asked.ratio_standard else "any material of this session"
            advice = "Name another with --ratio-standard, or give the ratio with --references."
            raise AblatioError(f"no accepted {text} is known for {whose}", advice)
        ratios.setdefault(wanted.name, wanted)
    if asked.ratio_standard and asked.ages == "auto" and not ratios:
        cause = f"{candidates[0]} gives no ages here, which take a known and measured Pb206/U238"
        raise AblatioError(cause, "Say which ratio it calibrates, like --ratio Pb207/Pb206.")
    return Plan(tuple(ratios.values()), main is not None)


def _named(text: str, materials: Sequence[str]) -> str:
    spelt = {bare(material): material for material in materials}
    if bare(text) not in spelt:
        advice = f"{suggest(text, materials)} Or say which analyses are, with --material."
        raise AblatioError(f"no analysis is of the ratio standard {text}", advice)
    return spelt[bare(text)]


def has_no_say(spot: Ablation) -> bool:
    """Whether its Pb206/U238 age is left out: with the whole spot, or with one of the two."""
    isotopes = {isotope_of(analyte) for analyte in spot.choice.left_out_analytes or ()}
    return bool(spot.choice.left_out or isotopes & {("Pb", 206), ("U", 238)})


def is_left_out(ablation: Ablation, ratio: Ratio) -> bool:
    """As a whole, or for either isotope of this ratio."""
    analytes = {ablation.trace.analytes[column] for column in ratio.columns}
    choice = ablation.choice
    return bool(choice.left_out or analytes & set(choice.left_out_analytes or ()))


def is_dated(ablation: Ablation, plan: Plan, with_contents: Sequence[str]) -> bool:
    """A glass has lead and uranium too, but no age."""
    if ablation.material == plan.ratios[0].standard:
        return True
    return ablation.role != "standard" and ablation.material not in with_contents
