"""Lay the user's choices over the automatic picks, giving the ablations to reduce."""

from itertools import chain, compress, count
from operator import is_not

from msgspec.structs import replace

from engine.ablations import roles
from engine.ablations.ablation import Ablation, BlankSource
from engine.ablations.pick import Pick
from engine.ablations.survey import Site, span_under
from engine.errors import AblatioError
from engine.memo import Memo
from engine.project.decisions import EVERY, Choice, Choices, Mode, Project, Windows
from engine.references.analytes import element_of, find_analyte, find_analytes
from engine.results.layout import Layout
from engine.results.suiting import Suited, element_named
from engine.session import Analysis
from engine.windows.blank_window import blank_in, borrowed_by
from engine.windows.picker import pick_signal

_AUTOMATIC = Choice()
MOST_CONTENT = 101.0  # wt%; a probe's total may be a little over 100


class Planner:
    """Replans only the analyses whose choices changed since the last call."""

    def __init__(self, memo: Memo, layout: Layout, suited: Suited) -> None:
        self._memo, self._layout, self._suited = memo, layout, suited
        self._names = [site.name for site in layout.sites]
        self._choices: list[Choices | None] = [Choices()] * len(self._names)
        self._planned: list[list[Ablation]] = [[]] * len(self._names)
        self._sites = dict(zip(self._names, layout.sites, strict=True))
        self._modes: dict[str, Mode] = {}
        self._last: dict[tuple[str, int, bool, bool], tuple[Choice, Ablation]] = {}

    def ablations(self, project: Project) -> list[Ablation]:
        """This runs on every key, so the loops over all analyses are left to itertools."""
        choices = list(map(project.analyses.get, self._names))
        changed = list(compress(count(), map(is_not, choices, self._choices)))
        if changed and (modes := self._modes_of_samples(choices)) != self._modes:
            self._modes, changed = modes, list(range(len(choices)))
        for n in changed:
            self._planned[n] = self._of_site(self._layout.sites[n], choices[n] or Choices())
            self._choices[n] = choices[n]
        return list(chain.from_iterable(self._planned))

    def automatic(self, site: Site, number: int) -> Ablation:
        return self._one(site, number, _AUTOMATIC, len(site.spans) > 1)

    def keeps_count(self, analysis: str, before: Choices, after: Choices) -> bool:
        site = self._sites[analysis]
        return _numbers(site, before) == _numbers(site, after)

    def ablation(self, analysis: str, number: int, choices: Choices, mode: Mode | None) -> Ablation:
        site, choice = self._sites[analysis], _in_mode(_choice(choices, number), mode)
        return self._one(site, number, choice, len(_numbers(site, choices)) > 1)

    def _modes_of_samples(self, choices: list[Choices | None]) -> dict[str, Mode]:
        """One replicate may say that its sample is a transect or a line; all are picked as such."""
        modes: dict[str, Mode] = {}
        for site, given in compress(zip(self._layout.sites, choices, strict=True), choices):
            if given and any(c.mode not in (None, "spot") for c in given.ablations.values()):
                for choice in (_choice(given, number) for number in _numbers(site, given)):
                    if choice.mode and choice.mode != "spot":
                        modes.setdefault(self._sample(site, choice), choice.mode)
        return modes

    def _sample(self, site: Site, choice: Choice) -> str:
        layout, trace = self._layout, site.survey.trace
        material = roles.role_of(site.name, trace, choice, layout.library, layout.calibrants)[1]
        return roles.sample_of(site.name, trace, choice, material, layout.options.replicates)

    def _of_site(self, site: Site, choices: Choices) -> list[Ablation]:
        numbers = _numbers(site, choices)
        planned = []
        for number in numbers:
            choice = _choice(choices, number)
            if self._modes:
                choice = _in_mode(choice, self._modes.get(self._sample(site, choice)))
            planned.append(self._one(site, number, choice, len(numbers) > 1))
        return planned

    def _one(self, site: Site, number: int, choice: Choice, several: bool) -> Ablation:
        """Review asks for the automatic ones too, so they are kept beside the chosen."""
        key = site.name, number, several, choice is _AUTOMATIC
        if key not in self._last or self._last[key][0] != choice:
            self._last[key] = choice, self._plan(site, number, choice, several)
        return self._last[key][1]

    def _plan(self, site: Site, number: int, choice: Choice, several: bool) -> Ablation:
        layout, survey, trace = self._layout, site.survey, site.survey.trace
        internal, options = self._suited.of(site.name), layout.options
        if choice.internal_standard:
            internal = find_analyte(choice.internal_standard, trace.analytes)
        choice = _spelt_as_measured(choice, trace.analytes)
        spans = site.spans
        if signal := choice.signal or (choice.accepted and choice.accepted.signal):
            laser = span_under(signal, spans)
        else:
            laser = spans[number - 1] if number <= len(spans) else None
        role, material = roles.role_of(site.name, trace, choice, layout.library, layout.calibrants)
        samples: str = options.samples
        if samples == "auto" and options.breaks and role == "unknown":
            samples = "zoned"  # a change of level is what is sought, and is not to be cut out
        is_glass = role == "standard" or (role == "check" and material)
        if samples != "whole" and (is_glass or choice.mode == "transect"):
            samples = "glass" if is_glass else "zoned"
        # The spots of a line leave no time for blanks of their own.
        begins = spans[0] if choice.mode == "line" and spans else laser or signal
        blank = None
        if begins:
            blank = blank_in(survey, begins[0]) or borrowed_by(survey, layout.lenders)
        pick = Pick()
        if laser:
            column = trace.analytes.index(internal)
            pick = self._memo(
                (site.name, number),
                pick_signal,
                survey,
                column,
                laser,
                blank,
                layout.habits,
                samples,
            )
        windows, blank = _chosen(choice, Windows() if choice.signal else pick.windows, blank, trace)
        content, content_of = self._content(site.name, choice, role, internal)
        if content and (content[0] > MOST_CONTENT * (1e4 if content[1] == "ppm" else 1)):
            cause = f"{content[0]:g} {content[1]} of {content_of} in {site.name} is over 100%"
            raise AblatioError(cause, "Give the content with its unit: ppm, wt% or wt% oxide.")
        return Ablation(
            analysis=site.name,
            number=number,
            label=f"{site.name} #{number}" if several else site.name,
            trace=trace,
            laser=laser,
            windows=windows,
            blank=blank,
            choice=choice,
            sample=roles.sample_of(site.name, trace, choice, material, options.replicates),
            role=role,
            material=material,
            internal_standard=internal,
            denominator=find_analyte(options.denominator, trace.analytes)
            if options.denominator
            else internal,
            time=layout.session.clock(trace) + sum(windows.signal or laser or trace.span) / 2,
            given_content=content,
            content_of=content_of,
            pick=pick,
        )

    def _content(
        self, analysis: str, choice: Choice, role: str, internal: str
    ) -> tuple[tuple[float, str, float] | None, str]:
        """The value, unit and RSD that were given, and the analyte that they are of."""
        options, suited = self._layout.options, self._suited
        if choice.is_value:
            value, unit = choice.is_value, choice.is_unit or options.is_unit
            named = element_named(choice, options)
        elif options.is_value and role == "unknown" and analysis not in suited.without_content:
            value, unit, named = options.is_value, options.is_unit, options.is_of
        else:
            return None, internal
        if not named and role == "unknown" and suited.of(analysis) != suited.content_of:
            return None, internal  # the content is not of this sample's element
        analyte = find_analyte(named or suited.of(analysis), self._layout.session.analytes)
        rsd = options.is_rsd if choice.is_rsd is None else choice.is_rsd
        same = element_of(analyte) == element_of(internal)
        return (value, unit, rsd), internal if same else analyte


def _spelt_as_measured(choice: Choice, analytes: tuple[str, ...]) -> Choice:
    """A sheet may say Sr or 88Sr."""
    if choice.left_out_analytes:
        names = find_analytes(choice.left_out_analytes, analytes)
        choice = replace(choice, left_out_analytes=names)
    if choice.replaced:
        outliers = []
        for name, time in choice.replaced:
            try:
                outliers += [(analyte, time) for analyte in find_analytes([name], analytes)]
            except AblatioError:  # a bundle may hold fewer analytes; a note names it
                outliers.append((name, time))
        choice = replace(choice, replaced=tuple(dict.fromkeys(outliers)))
    return choice


def _numbers(site: Site, choices: Choices) -> list[int]:
    given = sorted(choices.ablations.keys() - {EVERY})
    windowed = [number for number in given if choices.ablations[number].signal]
    fired = range(1, len(site.spans) + 1)
    return given if choices.complete and given else sorted({*fired, *windowed}) or [1]


def _choice(choices: Choices, number: int) -> Choice:
    own, shared = choices.ablations.get(number, _AUTOMATIC), choices.ablations.get(EVERY)
    return own.over(shared) if shared else own


def _in_mode(choice: Choice, mode: Mode | None) -> Choice:
    return replace(choice, mode=mode) if mode and not choice.mode else choice


def _chosen(
    choice: Choice, picked: Windows, blank: BlankSource | None, trace: Analysis
) -> tuple[Windows, BlankSource | None]:
    """By hand, else as accepted, else as picked. A hand-set signal gets no picked cuts."""
    base = choice.accepted or picked
    automatic = blank.span if blank and blank.trace is trace else None
    span = choice.blank or base.blank or automatic
    if span and span != automatic:
        blank = BlankSource(trace, span, "chosen")
    exclude = base.exclude if choice.exclude is None else choice.exclude
    return Windows(span, choice.signal or base.signal, exclude), blank
