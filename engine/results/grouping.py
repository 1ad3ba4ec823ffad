"""Which of a session's unknowns a pattern of replicates groups, or would group."""

from collections.abc import Iterator

from engine.ablations import roles
from engine.ablations.grouping import groups_of, likely_pattern
from engine.errors import counted, listed
from engine.results.results import Results


def _ungrouped(results: Results) -> list[str]:
    """The unknowns whose sample neither the user nor a folder gives."""
    names = (
        a.analysis
        for a in results.ablations
        if a.role == "unknown" and not (a.choice.sample or a.trace.sample)
    )
    return list(dict.fromkeys(names))


def _proposed(names: list[str]) -> str:
    return likely_pattern([name for name in names if not roles.REPLICATE.fullmatch(name)])


def proposed_pattern(results: Results) -> str:
    """The pattern that the names suggest, or ""."""
    return results.memo("", _proposed, _ungrouped(results))


def replicate_groups(results: Results, pattern: str) -> dict[str, list[str]]:
    """The analyses that this pattern puts in each sample."""
    return groups_of(_ungrouped(results), pattern)


def groups_text(results: Results, pattern: str) -> str:
    groups = replicate_groups(results, pattern)
    analyses = counted(sum(map(len, groups.values())), "analysis", "analyses")
    return f"{analyses} in {counted(len(groups), 'sample')}"


def grouping_notes(results: Results) -> Iterator[str]:
    chosen = results.options.replicates
    if not (pattern := chosen or proposed_pattern(results)):
        return
    if not (groups := replicate_groups(results, pattern)):
        yield f"The pattern of replicates, {pattern}, fits no unknown that has no sample yet."
        return
    sizes = listed((f"{sample} ({len(names)})" for sample, names in groups.items()), 3)
    summary = f"{groups_text(results, pattern)}: {sizes}"
    if chosen:
        yield f"Replicates by the pattern {pattern}, {summary}."
    else:
        yield f"Names suggest {groups_text(results, pattern)}; use --replicates auto."
