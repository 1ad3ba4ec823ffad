"""The lines of a long text file, read a block at a time so that the text is never held whole."""

import hashlib
import zlib
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from engine.errors import AblatioError
from engine.readers import decoding
from engine.readers.line_breaks import rows_of

LONG = 8 * 1024**2  # bytes; under this, a few copies of the text do no harm
BLOCK = 256 * 1024  # bytes; enough for any header, and still within the processor's cache
_LINES_AT_ONCE = 2000  # about a block


@dataclass(frozen=True)
class Block:
    """Whole lines."""

    offset: int
    size: int
    checksum: int
    first_row: int


class LongText(Sequence[str]):
    """It stands in for the list of lines."""

    def __init__(
        self, path: Path, blocks: list[Block], length: int, encoding: str, checksum: str
    ) -> None:
        self.encoding, self.checksum = encoding, checksum
        self._path, self._blocks, self._length = path, blocks, length
        self._first_rows = [block.first_row for block in blocks]
        self._held: tuple[Block | None, list[str]] = None, []

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, which: Any) -> Any:
        rows = range(self._length)[which]
        if isinstance(rows, int):
            block = self._block_of(rows)
            return self._lines(block)[rows - block.first_row]
        if rows.step != 1:
            return [self[row] for row in rows]
        lines: list[str] = []
        while (row := rows.start + len(lines)) < rows.stop:
            block = self._block_of(row)
            lines += self._lines(block)[row - block.first_row : rows.stop - block.first_row]
        return lines

    def texts(self, rows: range) -> Iterator[bytes]:
        """These lines, a block at a time. A whole block need not be split into them."""
        row = rows.start
        while row < rows.stop:
            following = bisect_right(self._first_rows, row)
            block, is_last = self._blocks[following - 1], following == len(self._blocks)
            stop = self._length if is_last else self._first_rows[following]
            if block.offset and row == block.first_row and stop <= rows.stop and not is_last:
                yield _with_plain_line_ends(self._read_again(block))
            else:
                yield _joined(self[row : min(stop, rows.stop)])
            row = stop

    def _block_of(self, row: int) -> Block:
        return self._blocks[bisect_right(self._first_rows, row) - 1]

    def _lines(self, block: Block) -> list[str]:
        if self._held[0] is not block:
            data = self._read_again(block)
            if block.offset:
                lines = decoding.with_plain_line_ends(data.decode("ascii")).split("\n")
            else:
                lines = rows_of(decoding.decode(data, self._path.name)[0])
            self._held = block, lines if block is self._blocks[-1] else lines[:-1]
        return self._held[1]

    def _read_again(self, block: Block) -> bytes:
        try:
            with self._path.open("rb") as file:
                file.seek(block.offset)
                data = file.read(block.size)
        except OSError as error:
            raise decoding.unreadable(self._path, error) from None
        if zlib.crc32(data) != block.checksum:
            raise AblatioError("it changed while it was being read", "Open it again.", self._path)
        return data


def texts_of(lines: Sequence[str], rows: range) -> Iterator[bytes]:
    """These lines in a few pieces, each line with its end."""
    if isinstance(lines, LongText):
        yield from lines.texts(rows)
    else:
        for start in rows[::_LINES_AT_ONCE]:
            yield _joined(lines[start : min(start + _LINES_AT_ONCE, rows.stop)])


def _joined(lines: Sequence[str]) -> bytes:
    return ("\n".join(lines) + "\n").encode(errors="replace")


def _with_plain_line_ends(data: bytes) -> bytes:
    return decoding.with_plain_line_ends(data.decode("ascii")).encode() if b"\r" in data else data


def long_text(path: Path) -> LongText | None:
    """None unless the file is long, and plain below its header. Any other is decoded whole."""
    try:
        if path.is_file() and LONG < path.stat().st_size <= decoding.MAX_BYTES:
            return _indexed(path)
    except (OSError, AblatioError):
        pass  # reading it whole will say why
    return None


def _indexed(path: Path) -> LongText | None:
    blocks, checksum = [], hashlib.sha256()
    offset, row, encoding = 0, 0, ""
    for data in _whole_lines(path):
        if b"\0" in data or b"\x1a" in data:  # a workbook, UTF-16, or padding at the end
            return None
        if not offset:
            text, encoding = decoding.decode(data, path.name)
            lines = text.count("\n")
        elif data.isascii() and b'"' not in data:
            lines = _with_plain_line_ends(data).count(b"\n")
        else:
            return None
        blocks.append(Block(offset, len(data), zlib.crc32(data), row))
        checksum.update(data)
        offset, row = offset + len(data), row + lines
    decoding.check_size(row, 0, path.name)
    return LongText(path, blocks, row + 1, encoding, checksum.hexdigest()) if blocks else None


def _whole_lines(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while data := file.read(BLOCK) + file.readline():
            yield data
            if not data.endswith(b"\n"):  # the end, even if the instrument is still writing
                return
