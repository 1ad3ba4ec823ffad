"""One spelling for analytes, whatever the instrument or the user wrote."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from engine.errors import AblatioError, suggest
from engine.references.elements import ATOMIC_NUMBER

_ISOTOPE = r"(?:([a-z]{1,2})[ _(-]?(\d{1,3})\)?|\[?(\d{1,3})[ -]?([a-z]{1,2})\]?)\+?"
_ANALYTE = re.compile(
    _ISOTOPE
    + r"(?:\s*->\s*(\d+)|\s*\|\s*(\d+[a-z][\w.]*))?"  # Agilent's and Qtegra's mass shifts
    + r"\s*(?:\((LR|MR|HR)\)|\([\w -]+\)|\[\w+\]|_cps)?",
    re.IGNORECASE,
)
_OXYGEN_MASS = 16  # an analyte may be measured as its oxide


@lru_cache(maxsize=4096)
def spell(text: str) -> str | None:
    """The analyte that a column title names, with its resolution; None if it names none.

    >>> [spell(text) for text in ("43Ca", "Lu175 -> 257", "Al27(LR)", "Time")]
    ['Ca43', 'Lu175->257', 'Al27(LR)', None]
    """
    match = _ANALYTE.fullmatch(text.strip())
    if not match:
        return None
    symbol, mass = (match[1] or match[4]).capitalize(), int(match[2] or match[3])
    number = ATOMIC_NUMBER.get(symbol)
    if number is None or not _lightest(number) <= mass <= _heaviest(number) + _OXYGEN_MASS:
        return None
    product = int(match[5] or 0) or _product_mass(match[6] or "") or mass
    shift = f"->{product}" if product != mass else ""
    return f"{symbol}{mass}{shift}" + (f"({match[7].upper()})" if match[7] else "")


def _lightest(atomic_number: int) -> int:
    """A bound under the masses of natural isotopes: they have about a neutron per proton."""
    return 2 * atomic_number - 2


def _heaviest(atomic_number: int) -> float:
    """A bound over them: heavy elements have up to about 1.6 neutrons per proton."""
    return 2.7 * atomic_number + 1


def _product_mass(ion: str) -> int:
    atoms = re.findall(r"(\d{1,3})[A-Za-z]{1,2}(\d?)(?:\.|$)", ion)
    return sum(int(mass) * int(times or 1) for mass, times in atoms)


def without_needless_resolution(names: Sequence[str]) -> tuple[str, ...]:
    """Keep `(MR)` only where it tells two analytes apart."""
    bare = [name.partition("(")[0] for name in names]
    return tuple(b if bare.count(b) == 1 else name for name, b in zip(names, bare, strict=True))


@lru_cache(maxsize=4096)
def isotope_of(analyte: str) -> tuple[str, int]:
    """The element and mass number: ("", 0) for a column such as `8787`."""
    match = re.match(r"([A-Z][a-z]?)(\d*)(?![A-Za-z])", analyte)
    if not match or match[1] not in ATOMIC_NUMBER:
        return "", 0
    return match[1], int(match[2] or 0)


def is_oxide(analyte: str) -> bool:
    """Too heavy for the element itself, like the Th248 that watches how much oxide forms."""
    element, mass = isotope_of(analyte)
    return bool(element) and mass > _heaviest(ATOMIC_NUMBER[element])


def element_of(analyte: str) -> str:
    return isotope_of(analyte)[0]


def find_analyte(text: str, analytes: Sequence[str]) -> str:
    """The measured analyte that `Ca43`, `43Ca`, `ca43` or `Ca` means."""
    return min(_meant_by(text, analytes), key=_preference)


def find_analytes(texts: Iterable[str], analytes: Sequence[str]) -> tuple[str, ...]:
    """For a list of analytes, in which an element stands for all its isotopes.

    >>> find_analytes(["Sr", "138Ba"], ("Sr86", "Sr88", "Ba137", "Ba138"))
    ('Sr86', 'Sr88', 'Ba138')
    """
    return tuple(dict.fromkeys(a for text in texts for a in _meant_by(text, analytes)))


def _meant_by(text: str, analytes: Sequence[str]) -> list[str]:
    wanted = (spell(text) or text.strip()).lower()
    for same in (
        [a for a in analytes if a.lower() == wanted],
        [a for a in analytes if a.lower().partition("(")[0] == wanted.partition("(")[0]],
        [a for a in analytes if a.lower().partition("-")[0] == wanted],
        [a for a in analytes if element_of(a).lower() == wanted != ""],
    ):
        if same:
            return same
    raise AblatioError(f"{text} is not among the analytes measured", suggest(text, analytes))


_PREFERRED = ("Ca43", "Ca44", "Ca42", "Si29", "Si28", "Si30")


def _preference(analyte: str) -> int:
    return _PREFERRED.index(analyte) if analyte in _PREFERRED else len(_PREFERRED)


def usual_internal_standard(analytes: Sequence[str]) -> str | None:
    """Calcium if it was measured, else silicon."""
    for element in ("Ca", "Si"):
        if isotopes := [a for a in analytes if element_of(a) == element]:
            return min(isotopes, key=_preference)
    return None
