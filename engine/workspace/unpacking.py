"""Open a bundle. Nothing in it is run, and nothing is written outside its folder."""

import hashlib
import re
import shutil
import zipfile
import zlib
from pathlib import Path

from engine.errors import AblatioError
from engine.project import store
from engine.project.home import home
from engine.readers.folder import EXPORT_MARK

MOST_PROJECT_BYTES = 256 * 1024**2  # it is read into memory; real ones are far smaller
MOST_BYTES = 20 * 1024**3
_STAMP = ".ablatio-bundle"


def _stays_inside(name: str) -> bool:
    return not any(re.fullmatch(r"[. ]*|.*[\\:\0].*", part) for part in name.split("/"))


def unpack(bundle: Path, folder: Path) -> Path:
    """Into an empty folder. Returns the project file."""
    try:
        with zipfile.ZipFile(bundle) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            if store.NAME not in archive.namelist():
                raise AblatioError(
                    "this is no bundle, as it holds no project", "Unpack it yourself.", bundle
                )
            with archive.open(store.NAME) as project:
                source = store.decode(project.read(MOST_PROJECT_BYTES), bundle).source
            if strays := [
                n for n in (source, *(m.filename for m in members)) if not _stays_inside(n)
            ]:
                raise AblatioError(
                    f"{strays[0]!r} in it leads out of its folder", "Ask for a new bundle.", bundle
                )
            if sum(member.file_size for member in members) > MOST_BYTES:
                raise AblatioError(
                    "it unpacks to over the limit of 20 GiB", "Ask for a smaller one.", bundle
                )
            for member in members:
                (folder / member.filename).parent.mkdir(parents=True, exist_ok=True)
                with archive.open(member) as packed, (folder / member.filename).open("wb") as file:
                    shutil.copyfileobj(packed, file)
    except (
        OSError,
        *store.DAMAGE,
        EOFError,
        RuntimeError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        raise AblatioError(
            f"it cannot be unpacked ({error})", "Ask for a new copy.", bundle
        ) from None
    return folder / store.NAME


def unpacked_beside(bundle: Path) -> Path:
    """The project file in the bundle's own folder, which is made once and then keeps its edits."""
    try:
        with bundle.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise AblatioError(
            f"it cannot be read ({error.strerror})", "Check the path.", bundle
        ) from None
    named = f"{bundle.stem}-{digest[:8]}"
    for folder in (bundle.with_suffix(""), bundle.with_name(named), home() / "bundles" / named):
        try:
            if (folder / _STAMP).is_file() and (folder / _STAMP).read_text() == digest:
                return folder / store.NAME
            folder.mkdir(parents=True)
        except OSError:
            continue
        try:
            project = unpack(bundle, folder)
        except AblatioError:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        (folder / _STAMP).write_text(digest)
        (folder / EXPORT_MARK).write_text("")  # so that a session around it does not read it
        return project
    raise AblatioError(
        "there is no place to unpack it", "Copy it to a folder that you can write to.", bundle
    )
