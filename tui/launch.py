"""Run the app in a terminal, and leave both in good order however it ends."""

import asyncio
import os
import signal
import sys
import threading
from pathlib import Path

from engine import SettingError, views
from tui.flags import Flags

GRACE = 2.0  # seconds for the app to end by itself once it has been told to


def need_terminal(path: Path | None) -> None:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        advice = f"To reduce a session without one, run: ablatio reduce {path or 'PATH'}"
        raise SettingError("the app needs a terminal", advice)


def launch(
    path: Path | None,
    flags: Flags,
    out: Path | None,
    export: str,
    ascii_only: bool,
    live: bool = False,
) -> None:
    from tui.app import Ablatio
    from tui.keys import remapped

    plain = ascii_only or "utf" not in (sys.stdout.encoding or "").lower()
    app = Ablatio(path, flags, out, export, plain, remapped(views.home() / "keys.toml"), live)

    def leave(number: int) -> None:
        if app.work:
            app.work.flush()
        # After a hang-up the terminal is gone, and writing to it may block for ever.
        timer = threading.Timer(GRACE, os._exit, [128 + number])
        timer.daemon = True
        timer.start()
        app.exit(return_code=128 + number)

    async def run() -> None:
        loop = asyncio.get_running_loop()
        for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
            if hasattr(signal, name):
                signal.signal(
                    getattr(signal, name), lambda n, _: loop.call_soon_threadsafe(leave, n)
                )
        await app.run_async()

    try:
        asyncio.run(run())
    finally:
        if app.work:
            app.work.close()
    if app.failure:
        raise app.failure
    sys.exit(app.return_code or 0)
