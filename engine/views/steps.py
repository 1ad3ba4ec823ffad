"""The five steps: which are done, which are locked and why, and which are out of date."""

from dataclasses import dataclass
from typing import Literal

from engine.project.decisions import has_rasters
from engine.results.results import Results
from engine.review import problems
from engine.review.age_cautions import gives_only_ages
from engine.review.fingerprint import fingerprint

NAMES = ("project", "standards", "drift", "samples", "average")


@dataclass(frozen=True)
class Step:
    name: str
    state: Literal["open", "done", "locked", "stale"]
    detail: str = ""  # how far it is, or why it is locked


def steps(results: Results) -> list[Step]:
    return results.memo("", _steps, results)


def _why_empty(results: Results) -> str:
    return "the session has only maps" if has_rasters(results.project) else "no analyses were read"


def _steps(results: Results) -> list[Step]:
    if not results.session.analyses or (has_rasters(results.project) and not results.ablations):
        return [
            Step("project", "open"),
            *(Step(n, "locked", _why_empty(results)) for n in NAMES[1:]),
        ]
    samples, undecided = results.unknowns_and_checks, results.undecided
    no_standards = "" if results.standards else "the session has no standards"
    if gives_only_ages(results):
        no_standards = "no glass was measured; the zircons are all in step 4"
    no_drift = "net counts are not corrected for drift" if results.in_counts else ""
    no_samples = "" if samples else "the session has only standards"
    return [
        Step("project", "open", "!")
        if problems.problems(results)
        else _confirmed(results, "project", ""),
        _accepted("standards", len(results.standards), undecided["standard"], no_standards),
        _confirmed(results, "drift", no_standards or no_drift),
        _accepted("samples", len(samples), undecided["unknown"] + undecided["check"], no_samples),
        _confirmed(results, "average", no_samples),
    ]


def _accepted(name: str, count: int, undecided: int, locked: str) -> Step:
    if locked:
        return Step(name, "locked", locked)
    return Step(name, "open", f"{count - undecided}/{count}") if undecided else Step(name, "done")


def _confirmed(results: Results, name: str, locked: str) -> Step:
    if locked or name not in results.project.confirmed:
        return Step(name, "locked" if locked else "open", locked)
    return Step(
        name, "done" if results.project.confirmed[name] == fingerprint(results, name) else "stale"
    )
