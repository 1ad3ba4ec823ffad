"""What the user confirmed a step on, so that a later change shows."""

import zlib
from operator import attrgetter

import msgspec

from engine.results.results import Results
from engine.session import Session


def fingerprint(results: Results, step: str) -> str:
    """A digest of what a step rests on. When that changes, its confirmation is out of date."""
    if step == "project":
        basis: object = results.memo("", _files_digest, results.session)
    else:
        ablations = results.standards if step == "drift" else results.ablations
        digests = sum(map(attrgetter("digest"), ablations))
        basis = digests, results.options, results.project.filters if step == "average" else ()
    return f"{zlib.crc32(msgspec.msgpack.encode(basis)):08x}"


def _files_digest(session: Session) -> int:
    return zlib.crc32(msgspec.msgpack.encode(session.checksums))
