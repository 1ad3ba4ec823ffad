"""One decision for all the samples that nobody has set, accepted or left out."""

from msgspec.structs import replace

from engine.errors import SettingError, counted, suggest
from engine.project.choices import own_choice, with_choices
from engine.project.settings import with_fields
from engine.review import queue
from engine.review.stakes import RIVALS, Rival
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
    return f"Changed {counted(_give_window(work, rival), 'window')} to '{rival}'."


def _give_window(work: Workspace, rival: Rival) -> int:
    """Choosing it accepts it, or each sample would be queued for the window just given up.

    One that was in the queue stays open, and so does one that the new window leaves unsound.
    """
    before = work.results
    windows = rival_windows(before, rival)
    changed = {
        ablation.key: with_fields(
            own_choice(work.project, ablation.key),
            {"signal": new.signal, "exclude": new.exclude or None},
        )
        for ablation, new in windows.items()
    }
    after = work.preview(with_choices(work.project, changed))
    for old in windows:
        ablation = after.ablation(old.key)
        is_sound = all(doubt.kind == "window" for doubt in queue.doubts(after, ablation))
        if is_sound and not queue.is_waiting(before, old):
            changed[old.key] = replace(changed[old.key], accepted=ablation.windows)
    work.choose(changed, f"give all samples the window '{rival}'")
    return len(changed)
