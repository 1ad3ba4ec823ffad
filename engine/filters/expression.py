"""Parse a filter such as `Al27 < 100e-6 and not Mn55 > 1e-3`. Nothing is run as Python."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from engine.errors import AblatioError, SettingError, suggest
from engine.filters import FILTERS
from engine.references.analytes import find_analyte, spell

_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_TOKEN = re.compile(rf"{_NUMBER}(?!\w)|\w+(?:->\d+)?(?:\([LMH]R\))?|[<>=!]=|\S")
COMPARISONS = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "=": "==", "!=": "!="}
MOST_TOKENS = 150  # more could nest deeper than Python recurses
MOST_CHARACTERS = 2_000
_MOST_SHOWN = 200  # characters of a filter in a message
MOST_SWEEPS = 1e6  # in an option; a wider window would only exhaust memory


@dataclass(frozen=True)
class Call:
    """A filter on some analytes; with no name, one analyte's own values."""

    name: str
    columns: tuple[int, ...]
    options: tuple[tuple[str, float | str], ...] = ()


@dataclass(frozen=True)
class Comparison:
    figure: Call
    sign: str
    limit: float


@dataclass(frozen=True)
class Logic:
    word: str  # and, or, not
    parts: tuple["Node", ...]


Node = Call | Comparison | Logic


@lru_cache(maxsize=256)
def parse(text: str, analytes: tuple[str, ...]) -> Node:
    """
    >>> parse("1e-4 > 27Al", ("Mg24", "Al27"))
    Comparison(figure=Call(name='', columns=(1,), options=()), sign='<', limit=0.0001)
    """
    try:
        if len(text) > MOST_CHARACTERS:
            raise SettingError("there are too many parts", "Make several filters of it.")
        parser = _Parser(_TOKEN.findall(text), analytes)
        node = parser.joined("or")
        parser.expect("")
    except AblatioError as error:
        shown = text if len(text) <= _MOST_SHOWN else text[:_MOST_SHOWN] + "…"
        error.cause = f"in the filter {shown!r}, {error.cause}"
        raise
    return node


def calls(node: Node) -> list[Call]:
    if isinstance(node, Logic):
        return [call for part in node.parts for call in calls(part)]
    return [node.figure if isinstance(node, Comparison) else node]


class _Parser:
    def __init__(self, tokens: list[str], analytes: tuple[str, ...]) -> None:
        if len(tokens) > MOST_TOKENS:
            raise SettingError("there are too many parts", "Make several filters of it.")
        self.left, self.analytes = ["", "", *tokens[::-1]], analytes

    def take(self, *wanted: str) -> str:
        return self.left.pop() if self.left[-1] and self.left[-1].lower() in wanted else ""

    def expect(self, token: str) -> None:
        if not self.take(token) and (token or self.left[-1]):
            raise self.unexpected(token or "and, or, or the end")

    def unexpected(self, wanted: str) -> SettingError:
        token = self.left[-1]
        written = repr(token) if token else "the end"
        hint = suggest(token, ("and", "or", "not")) if token.isalpha() else ""
        advice = hint if hint.startswith("Did") else "Write it like Al27 < 100e-6 and Mn55 < 1e-3."
        return SettingError(f"{written} stands where {wanted} belongs", advice)

    def joined(self, word: str) -> Node:
        parts = [self.joined("and") if word == "or" else self.single()]
        while self.take(word, "|" if word == "or" else "&"):
            parts.append(self.joined("and") if word == "or" else self.single())
        return Logic(word, tuple(parts)) if len(parts) > 1 else parts[0]

    def single(self) -> Node:
        if self.take("not", "!"):
            return Logic("not", (self.single(),))
        if self.take("("):
            inner = self.joined("or")
            self.expect(")")
            return inner
        bounds = []
        if re.fullmatch(_NUMBER, self.left[-1]) and self.left[-1] not in self.analytes:
            limit = self.number()
            bounds.append((COMPARISONS[self.sign()], limit))
        call = self.call()
        if call.name and FILTERS[call.name].gives != "figure":
            if bounds or self.left[-1] in COMPARISONS:
                raise SettingError(f"{call.name} gives no figure to compare", "Write it alone.")
            return call
        if not bounds or self.left[-1] in COMPARISONS:
            bounds.append((self.sign(), self.number()))
        parts = tuple(Comparison(call, *bound) for bound in bounds)
        return Logic("and", parts) if len(parts) > 1 else parts[0]

    def sign(self) -> str:
        if not (sign := self.take(*COMPARISONS)):
            raise self.unexpected("a comparison such as <")
        return "==" if sign == "=" else sign

    def number(self) -> float:
        if not re.fullmatch(_NUMBER, self.left[-1]) or not math.isfinite(float(self.left[-1])):
            raise self.unexpected("a number")
        return float(self.left.pop())

    def word(self) -> str:
        if not self.left[-1][:1].isalnum():
            raise self.unexpected("a name")
        return self.left.pop()

    def column(self, word: str) -> int:
        return self.analytes.index(find_analyte(word, self.analytes))

    def call(self) -> Call:
        word = self.word()
        name = word.lower().replace("optimize", "optimise")
        if name not in FILTERS:
            if self.left[-1] == "(" and not spell(word):
                raise SettingError(f"there is no filter {word}", suggest(word, FILTERS))
            return Call("", (self.column(word),))
        kind, columns = FILTERS[name], []
        options = {
            key: default[0] if isinstance(default, tuple) else default
            for key, default in kind.options.items()
        }
        self.expect("(")
        while not self.take(")"):
            word = self.word()
            if self.take("="):
                options[word] = self.option(name, word)
            else:
                columns.append(self.column(word))
            if not self.take(",") and self.left[-1] != ")":
                raise self.unexpected("a comma or )")
        if len(columns) not in kind.analytes:
            example = kind.example.format(a="Al27", b="Mn55")
            raise SettingError(
                f"{name} cannot take {len(columns)} analytes", f"Write it like {example}."
            )
        return Call(name, tuple(columns), tuple(options.items()))

    def option(self, name: str, key: str) -> float | str:
        known = FILTERS[name].options
        if key not in known:
            raise SettingError(f"{name} has no option {key}", suggest(key, known))
        if isinstance(choices := known[key], tuple):
            if (word := self.word().lower()) not in choices:
                raise SettingError(f"{key} cannot be {word}", suggest(word, choices))
            return word
        value = self.number()
        if isinstance(choices, int) and not (value.is_integer() and abs(value) < MOST_SWEEPS):
            raise SettingError(f"{key} cannot be {value:g}", "Give a whole number of sweeps.")
        return int(value) if isinstance(choices, int) else value
