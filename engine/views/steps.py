"""The five steps: which are done, which are locked and why, and which are out of date."""

import zlib
from dataclasses import dataclass
from operator import attrgetter
from typing import Literal

import msgspec

from engine.ablations.ablation import Ablation
from engine.results.results import Results
from engine.review import problems
from engine.session import Session

NAMES = ("project", "standards", "drift", "samples", "average")


@dataclass(frozen=True)
class Step:
    name: str
    state: Literal["open", "done", "locked", "stale"]
    detail: str = ""  # how far it is, or why it is locked


def fingerprint(results: Results, step: str) -> str:
    """A digest of what a step rests on. When that changes, its confirmation is out of date."""
    if step == "project":
        basis: object = results.memo("", _files_digest, results.session)
    else:
        ablations = results.standards if step == "drift" else results.ablations
        seen = sum(map(attrgetter("digest"), ablations))
        basis = seen, results.options, results.project.filters if step == "average" else ()
    return f"{zlib.crc32(msgspec.msgpack.encode(basis)):08x}"


def _files_digest(session: Session) -> int:
    return zlib.crc32(msgspec.msgpack.encode(session.checksums))


def steps(results: Results) -> list[Step]:
    return results.memo("", _steps, results)


def _steps(results: Results) -> list[Step]:
    if not results.session.analyses:
        return [
            Step("project", "open"),
            *(Step(n, "locked", "no analyses were read") for n in NAMES[1:]),
        ]
    samples = results.unknowns_and_checks
    no_standards = "" if results.standards else "the session has no standards"
    no_samples = "" if samples else "the session has only standards"
    return [
        Step("project", "open", "!")
        if problems.problems(results)
        else _confirmed(results, "project", ""),
        _accepted("standards", results.standards, no_standards),
        _confirmed(results, "drift", no_standards),
        _accepted("samples", samples, no_samples),
        _confirmed(results, "average", no_samples),
    ]


def _accepted(name: str, ablations: list[Ablation], locked: str) -> Step:
    if locked:
        return Step(name, "locked", locked)
    done = sum(map(attrgetter("accepted"), ablations))
    return (
        Step(name, "done")
        if done == len(ablations)
        else Step(name, "open", f"{done}/{len(ablations)}")
    )


def _confirmed(results: Results, name: str, locked: str) -> Step:
    if locked or name not in results.project.confirmed:
        return Step(name, "locked" if locked else "open", locked)
    return Step(
        name, "done" if results.project.confirmed[name] == fingerprint(results, name) else "stale"
    )
