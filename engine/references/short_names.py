"""The short names that people type for reference materials: `610_2`, `N612`, `BCR`, `StHs`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

NIST_NUMBERS = (610, 612, 614, 616)
RUN_REACH = 3  # a sample numbered this close to 612 makes 612 one of a series

_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_DATE = re.compile(rf"\d(?:{_MONTHS})(?:20)?\d\d(?=61[0246](?!\d))")  # as in 1FEB21610CAL
_NUMBER = re.compile(r"(?<!\d)6[01]\d(?!\d)")
_SAYS_GLASS = re.compile(r"(?<![a-z])(?:n|nist|nst|nbs|srm|std|glass)_?$")
# BCR-1, BHVO-1 and GSD-2G are other materials, but `BCR_1` is a first replicate.
_WORDS = {
    "BCR-2G": "bcr(?:_?2)?g?",
    "BHVO-2G": "bhvo(?:_?2)?g?",
    "BIR-1G": "bir(?:_?1)?g?",
    "GSA-1G": "gsa(?:_?1)?g?",
    "GSC-1G": "gsc(?:_?1)?g?",
    "GSD-1G": "gsd(?:_?1)?g?",
    "GSE-1G": "gse(?:_?1)?g?",
    "BM90/21-G": "bm_?90(?:_?21)?g?",
    "GOR128-G": "gor_?128",
    "GOR132-G": "gor_?132",
    "ATHO-G": "atho",
    "KL2-G": "kl_?2",
    "ML3B-G": "ml_?3b?",
    "StHs6/80-G": "sths(?:_?6(?:_?80)?)?g?",
}
_OTHER_BATCH = re.compile(r"gs[acde]_?2_?g(?![a-z])|gs[acde]2")
_WORD = re.compile(
    r"(?<![a-z])(?:"
    + "|".join(f"({word})" for word in _WORDS.values())
    + r")(?![a-z])(?!(?<=\d)\d)"
)


@dataclass(frozen=True)
class ShortName:
    material: str
    bare_number: bool  # nothing but the number speaks for a glass, so it may be a sample's
    in_series: bool = False  # others are numbered like it: 609, 610, 611


def short_names(names: Iterable[str]) -> dict[str, ShortName]:
    """The material that each name may stand for. Only the signal can confirm it.

    >>> {name: short.material for name, short in short_names(["N612", "bcr_1", "6120"]).items()}
    {'N612': 'NIST612', 'bcr_1': 'BCR-2G'}
    """
    texts = {name: _DATE.sub("_", re.sub(r"[\W_]+", "_", name.lower())) for name in names}
    numbered = {
        (text[: number.start()], int(number[0]))
        for text in texts.values()
        for number in _NUMBER.finditer(text)
        if int(number[0]) not in NIST_NUMBERS
    }
    meanings = {name: _word(text) or _number(text, numbered) for name, text in texts.items()}
    return {name: short for name, short in meanings.items() if short}


def _word(text: str) -> ShortName | None:
    word = _WORD.search(text)
    if not word or not word.lastindex or _OTHER_BATCH.search(text):
        return None
    return ShortName(list(_WORDS)[word.lastindex - 1], bare_number=False)


def _number(text: str, numbered: set[tuple[str, int]]) -> ShortName | None:
    for match in _NUMBER.finditer(text):
        before, number = text[: match.start()], int(match[0])
        if number in NIST_NUMBERS:
            near = range(number - RUN_REACH, number + RUN_REACH + 1)
            in_series = any((before, other) in numbered for other in near)
            return ShortName(f"NIST{number}", not _SAYS_GLASS.search(before), in_series)
    return None
