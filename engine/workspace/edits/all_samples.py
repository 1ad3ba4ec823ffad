"""One decision for all the samples that nobody has set, accepted or left out."""

from engine.errors import SettingError, counted, suggest
from engine.project.choices import own_choice
from engine.project.settings import with_fields
from engine.review import queue
from engine.review.stakes import RIVALS
from engine.review.traits import open_samples, rival_windows, suggested_rival
from engine.workspace.workspace import Workspace

WAYS = ("accept", "suggested", *RIVALS)


def settle_samples(work: Workspace, way: str) -> str:
    """Accept them as picked, or give each the same kind of window. Returns what was done.

    Those in the queue are never accepted here: their doubts are their own.
    """
    results, way = work.results, str(way).strip().lower().replace("-", " ")
    if way not in WAYS:
        raise SettingError(f"all_samples cannot be {way!r}", suggest(way, WAYS))
    if way == "accept":
        clean = [a.key for a in open_samples(results) if not queue.is_waiting(results, a)]
        work.accept(clean)
        return f"Accepted {counted(len(clean), 'ablation')} of samples as picked."
    rival = next((rival for rival in RIVALS if rival == way), None) or suggested_rival(results)
    if rival is None:
        return "The samples share nothing that suggests another window, so none was changed."
    changed = {
        ablation.key: with_fields(
            own_choice(work.project, ablation.key),
            {"signal": windows.signal, "exclude": windows.exclude or None},
        )
        for ablation, windows in rival_windows(results, rival).items()
    }
    work.choose(changed, f"give all samples the window '{rival}'")
    return f"Gave {counted(len(changed), 'ablation')} of samples the window '{rival}'."
