"""From a file's bytes to text or to a workbook's rows, within stated limits."""

import codecs
import io
import os
import stat
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.errors import AblatioError

if TYPE_CHECKING:
    from zipfile import ZipInfo

MAX_BYTES = 1024**3
MAX_UNPACKED_BYTES = 2 * 1024**3
MAX_ROWS = 10_000_000
MAX_COLUMNS = 200_000  # Qtegra's transposed export has five for each sweep of each analyte
MAX_ANALYTES = 1_000
_SPLIT_IT = "Split it into smaller files."
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOKALIKES = {0xA0: 0x20, 0x202F: 0x20} | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\r\f\x1a"))
_XLS_CELL = 6  # bytes, at the least
_SAMPLE = 4096  # characters that are enough to tell what kind of file this is
_UTF16_ZEROS = 1 / 3  # every other byte of Latin text in UTF-16 is zero; in UTF-8 none is
_BINARY_CONTROLS = 0.01  # text has a stray control character at most; random bytes have a tenth


class NotData(AblatioError):
    """A file that holds no sweeps. In a folder it is skipped, with this as the reason."""


class Unreadable(AblatioError):
    """The system refused a file or folder, as it does while the instrument holds one."""


def read_bytes(path: Path) -> bytes:
    try:
        if stat.S_ISDIR((status := path.stat()).st_mode):
            os.scandir(path).close()  # a folder that cannot be listed says why
        if not stat.S_ISREG(status.st_mode):
            raise AblatioError("this is not a file", "Check the path.", path)
        if (size := status.st_size) > MAX_BYTES:
            cause = f"its {size / 1024**3:.1f} GiB are over the limit of 1 GiB"
            raise AblatioError(cause, _SPLIT_IT, path)
        return path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from None


def unreadable(path: Path, error: OSError) -> AblatioError:
    advice = "Check that it is there and that you may read it."
    return Unreadable(f"cannot be read ({error.strerror})", advice, path)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def decode(data: bytes, file: str) -> tuple[str, str]:
    """The text, with plain line ends, and the name of its encoding."""
    encoding = next((name for bom, name in _BOMS if data.startswith(bom)), "")
    head = data[:_SAMPLE]
    if not encoding and head.count(0) > len(head) * _UTF16_ZEROS:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8", "replace" if encoding else "strict")
    except UnicodeDecodeError:
        encoding, text = "windows-1252", data.decode("cp1252", "replace")
    text = (text if text.isascii() else text.translate(_LOOKALIKES)).rstrip("\0\x1a")
    sample = text[:_SAMPLE].encode()
    controls = len(sample) - len(sample.translate(None, _CONTROLS))
    if "\0" in text or controls > len(sample) * _BINARY_CONTROLS:
        advice = "Export the data as text from the instrument's software."
        raise NotData("this is a binary file, not a table", advice, file)
    text = with_plain_line_ends(text)
    check_size(text.count("\n"), 0, file)
    return text, encoding or "utf-8"


def with_plain_line_ends(text: str) -> str:
    if "\r" not in text:
        return text
    if "\r" not in (plain := text.replace("\r\n", "\n")):
        return plain
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def check_size(rows: int, columns: int, file: str) -> None:
    for size, limit, what in ((rows, MAX_ROWS, "rows"), (columns, MAX_COLUMNS, "columns")):
        if size > limit:
            raise AblatioError(
                f"its {size:,} {what} are over the limit of {limit:,}", _SPLIT_IT, file
            )


def workbook_rows(data: bytes, file: str) -> tuple[list[list[Any]], str]:
    """The rows and name of the sheet called `data`, else of the first that is not empty."""
    import zipfile

    from python_calamine import CalamineWorkbook

    from engine.readers import stray_cells

    try:
        archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
        if archive:
            _check_archive(archive.infolist(), file)
            if "content.xml" in archive.namelist():
                stray_cells.check_ods(archive, file)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in sorted(book.sheet_names, key=lambda name: name.strip().lower() != "data"):
            if archive:
                stray_cells.check_xlsx(archive, name, file)
            sheet = book.get_sheet_by_name(name)
            if sheet.height and sheet.end:
                corner = sheet.end[0] + 1, sheet.end[1] + 1
                if not archive and stray_cells.too_empty(corner, len(data) // _XLS_CELL):
                    place = f"row or column of {stray_cells.cell_name(corner)}"
                    raise stray_cells.stray(place, name, file)
                check_size(sheet.height, sheet.width, file)
                return sheet.to_python(skip_empty_area=False), name
    except (AblatioError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in calamine's Rust is no Exception
        advice = "Open it in a spreadsheet program and save it again."
        raise AblatioError(
            "this workbook is damaged or locked by a password", advice, file
        ) from None
    return [], ""


def _check_archive(members: "list[ZipInfo]", file: str) -> None:
    if not any(m.filename.startswith(("xl/", "content.xml")) for m in members):
        raise NotData("this is an archive or a document, not a table", "Unpack it first.", file)
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        raise AblatioError("this workbook unpacks to over the limit of 2 GiB", _SPLIT_IT, file)
