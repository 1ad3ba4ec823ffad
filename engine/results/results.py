"""The results of a session under a project: a pure function of the two, computed on demand."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from engine.ablations import roles
from engine.ablations.ablation import Ablation
from engine.ablations.doubt import Doubt
from engine.ablations.internal_standard import likely_in_ablations
from engine.ablations.order import Order, order_of
from engine.ablations.recognition import Recognition, recognise
from engine.ablations.survey import Survey, surveys_of
from engine.arrays import Mask
from engine.calibration.monitor import two_stage_of
from engine.calibration.response import Calibration
from engine.calibration.two_stage import TwoStage
from engine.errors import AblatioError
from engine.memo import Memo
from engine.project.decisions import Key, Project, Role, Rule
from engine.references.analytes import element_of, find_analyte
from engine.references.units import UNITS, Unit
from engine.references.zircons import isotopic_materials
from engine.results import filtering, planner
from engine.results.accuracy import Accuracy, accuracies_of, misfit_of, true_by_design, with_misfit
from engine.results.basis import Basis
from engine.results.concentrations import Result, result_of
from engine.results.filtering import Applied, Population
from engine.results.identifying import identified
from engine.results.layout import Layout, layout_of
from engine.results.measuring import calibration_of, measurement_of
from engine.results.suiting import Suited, described, suited_to
from engine.session import Session
from engine.signals import interference
from engine.signals.measurement import Measurement, summarise


class Results:
    """Index it with an ablation, or with its analysis's name and number, for a `Result`."""

    def __init__(self, session: Session, project: Project, memo: Memo | None = None) -> None:
        self.session, self.project, self.options = session, project, project.options
        self.analytes = session.analytes
        self.memo = memo or Memo()
        self.calibrations: dict[str, Calibration] = {}
        self._two_stages: dict[str, TwoStage] = {}
        self._populations: dict[tuple[Rule, tuple[str, str]], Population | None] = {}
        self._by_ablation: dict[Ablation, Result] = {}
        self.reviews: dict[Ablation, list[Doubt]] = {}
        self.flagged: dict[Ablation, list[tuple[str, ...]]] = {}

    @cached_property
    def surveys(self) -> dict[str, Survey]:
        """Of the raw traces, by name. Those of the layout have the despiked ones."""
        options, project = self.options, self.project
        given = options.split_on, project.cuts, project.long_runs, options.log_start
        return self.memo("", surveys_of, self.memo, self.session, *given, project.line_files)

    @cached_property
    def recognition(self) -> Recognition:
        """Materials by pattern and by short name. It does not rest on the internal standard."""
        references = self.project.references
        return self.memo("", recognise, self.surveys, references, self.options.materials)

    @cached_property
    def _customary(self) -> str:
        """The internal standard before any sample has been looked at."""
        saved = self.project.internal_standards
        if self.options.internal_standard and self.analytes:
            return find_analyte(self.options.internal_standard, self.analytes)
        if saved and saved.usual in self.analytes and (saved.for_all or self.project.calibration):
            return saved.usual  # a file of ratios, too, holds for one alone
        return self.memo("", likely_in_ablations, self.session)

    @cached_property
    def suited(self) -> Suited:
        choices = {} if self.options.internal_standard else described(self.project)
        saved = self.project.internal_standards
        return self.memo("", suited_to, self.memo, self.layout, choices, saved)

    @cached_property
    def internal_standard(self) -> str:
        """That of the standards and of most samples."""
        return self.suited.usual

    @cached_property
    def internal_standards(self) -> set[tuple[str, str]]:
        """The session's, and those of the ablations that have another."""
        default = self.internal_standard
        others = [
            (a.label, a.internal_standard) for a in self.ablations if a.internal_standard != default
        ]
        return {("", default), *others}

    @cached_property
    def unit(self) -> Unit:
        """The one that was asked for; or net counts, where nothing calibrates."""
        asked = self.asked_unit
        if (
            asked.kind == "signal"
            or self.names_standards
            or self.can_calibrate
            or not self.ablations
        ):
            return asked
        return UNITS["cps"]

    @property
    def asked_unit(self) -> Unit:
        return UNITS[self.options.unit or self.project.calibration_unit]

    @property
    def in_counts(self) -> bool:
        """Whether the results are net signals, with no calibration and no internal standard."""
        return self.unit.kind == "signal"

    @property
    def names_standards(self) -> bool:
        """Whether the user said what calibrates. Its absence is then an error."""
        return bool(self.options.standards or self.project.calibration)

    @cached_property
    def can_calibrate(self) -> bool:
        """Whether any standard is of a known material and has a signal."""
        if not (self.project.calibration or any(map(element_of, self.analytes))):
            return False
        return any(
            a.material and not a.choice.left_out and not self.measurement(a).fault
            for a in self.standards
        )

    @cached_property
    def isotopic(self) -> tuple[str, ...]:
        """The materials, such as zircons, of which this session could measure a known ratio."""
        return self.memo("", isotopic_materials, self.project.references, self.analytes)

    @cached_property
    def layout(self) -> Layout:
        memo, project, internal = self.memo, self.project, self._customary
        library = memo(
            "",
            roles.library_of,
            project.references,
            project.calibration,
            project.calibration_unit,
            internal,
            self.recognition,
            self.isotopic,
        )
        given = roles.given_materials(project.analyses, self.recognition)
        return memo(
            "", layout_of, memo, self.session, self.options, internal, library, self.surveys, given
        )

    @cached_property
    def order(self) -> Order:
        planned = self.memo("", planner.Planner, self.memo, self.layout, self.suited).ablations(
            self.project
        )
        standards = [ablation for ablation in planned if ablation.role == "standard"]
        if len(self.layout.calibrants) > 1 and not all(a.material for a in standards):
            measured = [
                self.measurement(standard, self.internal_standard) for standard in standards
            ]
            named = self.memo("", identified, self.layout, standards, measured)
            planned = [named.get(ablation, ablation) for ablation in planned]
        return order_of(planned, self.session, self.options.drift_axis)

    @property
    def ablations(self) -> list[Ablation]:
        """In run order."""
        return self.order.ablations

    @cached_property
    def standards(self) -> list[Ablation]:
        return [ablation for ablation in self.ablations if ablation.role == "standard"]

    @cached_property
    def unknowns_and_checks(self) -> list[Ablation]:
        return [ablation for ablation in self.ablations if ablation.role != "standard"]

    @cached_property
    def unknowns(self) -> list[Ablation]:
        return [ablation for ablation in self.ablations if ablation.role == "unknown"]

    @cached_property
    def undecided(self) -> Counter[Role]:
        """How many of each role are neither accepted nor left out."""
        return Counter(ablation.role for ablation in self.ablations if not ablation.is_decided)

    @cached_property
    def digest(self) -> int:
        """Of all that the averages rest on in the ablations."""
        return sum(ablation.digest for ablation in self.ablations)

    @cached_property
    def rows_of_materials(self) -> dict[str, list[int]]:
        """Where the ablations of each known material stand in the run."""
        rows: dict[str, list[int]] = {}
        for row, ablation in enumerate(self.ablations):
            if ablation.material:
                rows.setdefault(ablation.material, []).append(row)
        return rows

    @cached_property
    def samples(self) -> dict[str, list[Ablation]]:
        """The replicates of each unknown and check."""
        samples: dict[str, list[Ablation]] = {}
        for ablation in self.unknowns_and_checks:
            samples.setdefault(ablation.sample, []).append(ablation)
        return samples

    def validate(self) -> None:
        """Raise if the project names anything that the session lacks."""
        _ = self.ablations  # planning them checks the analytes that their choices name
        if self.analytes:
            interference.parsed(self.options.interferences, self.analytes)
            for analyte in self.project.review.matters:
                find_analyte(analyte, self.analytes)
            filtering.check_rules(self.project, self.analytes)
        self.two_stage()

    def ablation(self, key: Key) -> Ablation:
        if key not in self.order.position:
            raise AblatioError(f"there is no ablation {key[1]} of {key[0]}", "See analyses.csv.")
        return self.ablations[self.order.position[key]]

    def measurement(self, ablation: Ablation, denominator: str = "") -> Measurement:
        return measurement_of(self.memo, self.layout, ablation, denominator or ablation.denominator)

    @cached_property
    def denominator(self) -> str:
        return find_analyte(self.options.denominator or self.internal_standard, self.analytes)

    @cached_property
    def denominators(self) -> set[str]:
        """All that are in use, as samples may have their own."""
        return {ablation.denominator for ablation in self.ablations}

    def two_stage(self, denominator: str = "") -> TwoStage | None:
        if not (self.options.monitor and self.ablations):
            return None
        under = denominator or self.denominator
        if under not in self._two_stages:
            measured = [self.measurement(ablation, under) for ablation in self.ablations]
            order = self.order
            is_placed = [bool(order.axis) and not math.isnan(order.x(a)) for a in self.ablations]
            self._two_stages[under] = self.memo(
                under, two_stage_of, self.ablations, measured, self.options.monitor, is_placed
            )
        return self._two_stages[under]

    def _correction(self, ablation: Ablation, denominator: str) -> tuple[float, ...]:
        if not (two_stage := self.two_stage(denominator)):
            return ()
        row = self.order.position[ablation.key]
        return tuple((two_stage.daily[row] * two_stage.by_mount[row]).tolist())

    def _correction_variance(self, ablation: Ablation) -> tuple[float, ...]:
        two_stage = self.two_stage(ablation.denominator)
        if not two_stage or two_stage.variance is None:
            return ()
        return tuple(two_stage.variance[self.order.position[ablation.key]].tolist())

    def calibration(self, denominator: str = "") -> Calibration:
        """There is one for each internal standard in use."""
        denominator = denominator or self.denominator
        if denominator not in self.calibrations:
            position, x, standards = self.order.position, self.order.x, self.standards
            places = [(position[standard.key], x(standard)) for standard in standards]
            corrections = [
                self._correction(s, denominator) for s in standards if self.options.monitor
            ]
            self.calibrations[denominator] = self.memo(
                denominator,
                calibration_of,
                self.memo,
                self.layout,
                denominator,
                standards,
                places,
                corrections,
                self.project.drift,
            )
        return self.calibrations[denominator]

    def __getitem__(self, which: Ablation | Key) -> Result:
        ablation = which if isinstance(which, Ablation) else self.ablation(which)
        if ablation not in self._by_ablation:
            self._by_ablation[ablation] = self._final(ablation)
        return self._by_ablation[ablation]

    def _final(self, ablation: Ablation) -> Result:
        result = self._with_filters(ablation)
        if self.options.check_misfit and ablation.role == "unknown" and self.misfit:
            given = self.analytes.index(true_by_design(ablation, result.unit))
            return self.memo(ablation.key, with_misfit, result, self.misfit, given)
        return result

    @cached_property
    def accuracies(self) -> list[Accuracy]:
        checks = [] if self.in_counts else [a for a in self.ablations if a.role == "check"]
        return self.memo("", accuracies_of, self.layout, {a: self[a] for a in checks if a.material})

    @cached_property
    def misfit(self) -> tuple[float, ...]:
        return self.memo("", misfit_of, self.accuracies)

    def _with_filters(self, ablation: Ablation) -> Result:
        if not (rules := self._rules(ablation, self.project.filters)):
            return self.unfiltered(ablation)
        return self.memo(
            ablation.key, _filtered, self.unfiltered(ablation), rules, self.basis(ablation)
        )

    def unfiltered(self, ablation: Ablation, unit: str = "") -> Result:
        basis = self.basis(ablation)._replace(unit=UNITS[unit]) if unit else self.basis(ablation)
        measured = measurement_of(
            self.memo, self.layout, ablation, ablation.denominator, basis.unit.kind == "signal"
        )
        return self.memo((ablation.key, basis.unit.name), _result, basis, measured)

    def keep(self, ablation: Ablation, rules: Sequence[Rule]) -> Mask:
        """The sweeps that would pass these filters, of which one at least must apply."""
        applied = self._rules(ablation, rules)
        return self.memo((ablation.key, len(applied)), filtering.keep_of, applied)

    def basis(self, ablation: Ablation) -> Basis:
        flagged = ablation.role == "standard" and self.options.outliers == "ablations"
        return Basis(
            ablation,
            self.calibration(ablation.denominator),
            self.order.x(ablation),
            self._correction(ablation, ablation.denominator),
            self.standard_rows[ablation] if flagged else None,
            self.unit,
            self.layout,
            self._correction_variance(ablation),
        )

    @cached_property
    def standard_rows(self) -> dict[Ablation, int]:
        """Each standard's row in the calibration."""
        return {standard: row for row, standard in enumerate(self.standards)}

    def _rules(self, ablation: Ablation, rules: Sequence[Rule]) -> list[Applied]:
        applying = (rule for rule in rules if filtering.applies(rule, ablation, self.project))
        return [
            (rule, self.unfiltered(ablation, rule.unit), self.population(rule, ablation))
            for rule in applying
        ]

    def population(self, rule: Rule, ablation: Ablation) -> Population | None:
        """What a rule learns from for this ablation: its subset's unknowns in the same unit."""
        if not filtering.learns_from_all(rule, self.analytes):
            return None
        scope = Rule("", subset=rule.subset, unit=rule.unit)
        quantity = filtering.quantity_of(self.unfiltered(ablation, rule.unit))
        key = scope, quantity
        if key not in self._populations:
            members = [a for a in self.ablations if filtering.applies(scope, a, self.project)]
            unknowns = [a for a in members if a.role == "unknown"] or members
            unfiltered = {a: self.unfiltered(a, rule.unit) for a in unknowns}
            self._populations[key] = self.memo(key, filtering.population_of, unfiltered, quantity)
        return self._populations[key]


def _result(basis: Basis, measurement: Measurement) -> Result:
    return result_of(basis, measurement, measurement.summary, None)


def _filtered(base: Result, rules: list[Applied], basis: Basis) -> Result:
    measured = base.measurement
    if measured.fault:
        return base
    keep = filtering.keep_of(rules)
    stages = measured.net, measured.above_limit, measured.normalised
    summary = summarise(
        measured.trace, measured.divided_by, measured.blank, stages, keep, basis.layout.options
    )
    return result_of(basis, measured, summary, keep)
