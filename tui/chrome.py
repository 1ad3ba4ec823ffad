"""What the app shows around every screen: the steps, the status and the keys."""

from typing import Protocol

from textual.strip import Strip

from engine import views
from tui import look
from tui.dialogs import Dialog
from tui.jobs import Job
from tui.screens.base import Frame, ScreenHost, actions_of
from tui.widgets import bars

_BESIDE_STEPS = ("overview", "results", "quality", "filters", "export")
_ROOM_FOR_COMMON_KEYS = 28  # columns that commands, quit and help take together
_SAVE_STATE_WIDTH = 12  # columns left for "not saved" beside a message


class ChromeHost(ScreenHost, Protocol):
    """What the bars show of the app, beyond what screens know."""

    frame: Frame
    dialog: Dialog | None
    job: Job | None
    message: look.Piece


def steps_row(app: ChromeHost) -> Strip:
    name, steps = (
        (app.work.session.root.name, views.steps(app.work.results)) if app.work else ("", [])
    )
    others = [(app.press_of(page), page) for page in _BESIDE_STEPS]
    if app.pages["ages"].in_sight:
        others.insert(0, (app.press_of("ages"), "ages"))
    if app.pages["maps"].in_sight:
        others.insert(0, (app.press_of("maps"), "maps"))
    return bars.steps_bar(name, steps, others, app.page.name, app.size.width)


def keys_row(app: ChromeHost) -> Strip:
    width = app.size.width
    if app.dialog:
        return look.line([(" " + app.dialog.keys, "")], width, tone="bar")
    screen_keys = [
        ("/".join(map(app.press_of, a.keys)), a.footer)
        for a in actions_of(app.page)
        if a.footer and a.keys[0] not in app.frame.idle
    ]
    spare = width - sum(len(key) + len(label) + 3 for key, label in screen_keys)
    always = [(app.press_of("help"), "help")]
    if spare > _ROOM_FOR_COMMON_KEYS:
        always = [(app.press_of("palette"), "commands"), (app.press_of("quit"), "quit"), *always]
    return bars.keys_bar(screen_keys, always, width)


def _status(app: ChromeHost, state: str) -> look.Piece:
    if app.job:
        return str(app.job), ""
    if app.message[0]:
        return app.message
    if state.startswith("not saved:"):
        return (
            (
                f"The project is {state}. Your work is kept; {app.press_of('palette')} can save it"
                " elsewhere."
            ),
            "bad",
        )
    return app.frame.hint.format_map({name: app.press_of(name) for name in app.keys}), "faint"


def status_rows(app: ChromeHost) -> list[Strip]:
    """A message may take several rows; a hint takes one."""
    (width, height), state = app.size, app.work.save_state if app.work else ""
    text, tone = _status(app, state)
    *rows, last = (
        [text]
        if tone == "faint"
        else look.wrapped(text, width - _SAVE_STATE_WIDTH)[: max(height // 3, 1)]
    )
    saved = f" {state.partition(':')[0]} ", "faint" if state.startswith("sav") else "bad"
    return [
        *(look.line([(f" {row}", tone)], width) for row in rows),
        look.line([(f" {last}", tone)], width, [saved]),
    ]
