"""What the user sees of a fault in Ablatio itself: one line, and where the details are."""

import platform
import tempfile
import traceback
from datetime import datetime
from pathlib import Path

from engine import views


def report(error: BaseException) -> str:
    details = f"{platform.platform()}, Python {platform.python_version()}\n\n"
    details += "".join(traceback.format_exception(error))
    message = f"Ablatio stopped on a fault of its own ({type(error).__name__}: {error})."
    for folder in (views.home() / "logs", Path(tempfile.gettempdir())):
        log = folder / f"ablatio-crash-{datetime.now():%Y%m%d-%H%M%S}.log"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            log.write_text(details, "utf-8", "replace")
        except OSError:
            continue
        return f"{message} Please report it, with the log {log}"
    return f"{message}\n{details}"
