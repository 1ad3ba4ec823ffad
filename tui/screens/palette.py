"""Every command of every screen, by name. Those of the present screen come first."""

from collections.abc import Callable
from functools import partial

from tui.dialogs import Picker
from tui.screens.base import Action, Screen, ScreenHost

_MOVES = {"up", "page_up", "first", "left", "far_left"}


def palette(app: ScreenHost) -> Picker:
    commands: dict[str, tuple[str, Callable[[], None]]] = {}

    def add(screen: Screen, prefix: str) -> None:
        for action in screen.actions_on_offer():
            if action.footer or not _MOVES.intersection(action.keys):
                keys = [key for key in action.keys if not key.startswith("previous")]
                for key in keys or action.keys or ("",):
                    which = f": {app.keys[key].meaning}" if len(keys) > 1 else ""
                    run = partial(_run, app, screen, action, key)
                    commands.setdefault(
                        prefix + action.text + which, (app.press_of(key) if key else "", run)
                    )

    pages = [page for page in app.pages.values() if app.work or not page.needs_session]
    add(app.page, "")
    for page in (page for page in pages if page.always_offered or page.in_sight):
        commands[f"{page.name.capitalize()}: {page.about}"] = (
            app.press_of(page.name),
            partial(app.go, page.name),
        )
    add(app.everywhere, "")
    for page in pages:
        if page is not app.page and page.in_sight:
            add(page, f"{page.name.capitalize()} › ")
    options = [(text, press) for text, (press, _) in commands.items()]
    return Picker("Commands", options, lambda text: commands[text][1]())


def _run(app: ScreenHost, screen: Screen, action: Action, key: str) -> None:
    if screen in (app.page, app.everywhere):
        action(screen, key)
    else:
        app.go(screen.name, then=lambda: action(screen, key))
