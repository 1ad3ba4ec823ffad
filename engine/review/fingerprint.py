"""What the user confirmed a step on, so that a later change shows."""

import zlib

import msgspec

from engine.results.results import Results
from engine.session import Session


def fingerprint(results: Results, step: str) -> str:
    """A digest of what a step rests on. When that changes, its confirmation is out of date."""
    if step == "project":
        basis: object = results.memo("", _files_digest, results.session)
    elif step == "drift":
        basis = sum(standard.digest for standard in results.standards), results.options, ()
    else:
        basis = results.digest, results.options, results.project.filters
    return f"{zlib.crc32(msgspec.msgpack.encode(basis)):08x}"


def _files_digest(session: Session) -> int:
    return zlib.crc32(msgspec.msgpack.encode(session.checksums))
