"""Save the example of the newest format again: `python tests/projects/renew.py`.

It starts from the example of the format before. Never renew a format that has been released.
"""

import shutil
from pathlib import Path

from engine import open_session
from engine.project import store
from engine.project.decisions import FORMAT

if __name__ == "__main__":
    folder = Path(__file__).parent.resolve() / f"format-{FORMAT}"
    shutil.copytree(folder.with_name(f"format-{FORMAT - 1}"), folder, dirs_exist_ok=True)
    work = open_session(folder / store.NAME)
    (folder / store.NAME).write_bytes(store.encode(work.snapshot(folder)))
