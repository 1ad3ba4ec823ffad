"""Numbers rounded to what they can bear."""

import math

from engine.references.units import UNITS

MISSING = "–"
_PLAIN = 1e-4, 1e7  # outside these, the zeros are too many to count by eye
_ROUNDING_NOISE = 1e-9  # of the value: an uncertainty this small is zero but for rounding
_MOST_DECIMALS = 6  # more do not fit a column, so a power of ten is taken out
# A plain ratio takes a prefix under these sizes, so that it reads as 0.1 or more.
_MILLI_UNDER, _MICRO_UNDER, _NANO_UNDER = 0.1, 1e-3, 1e-7


def significant(value: float, digits: int = 3) -> str:
    """
    >>> significant(12345.6), significant(0.012345, 2), significant(1.2e-7, 2)
    ('12300', '0.012', '1.2e-07')
    """
    if not math.isfinite(value):
        return MISSING
    if value == 0:
        return "0"
    if not _PLAIN[0] <= abs(value) < _PLAIN[1]:
        return f"{value:.{digits - 1}e}"
    return _to_place(value, digits - 1 - math.floor(math.log10(abs(value))))


def _to_place(value: float, place: int) -> str:
    return f"{round(value, place):z.{max(place, 0)}f}"  # z: never "-0.0"


def plus_minus(value: float, uncertainty: float) -> str:
    """The uncertainty to one digit, or two if it starts with 1 or 2; the value to the same place.

    >>> plus_minus(5.7512, 0.083), plus_minus(1234.5, 27.0)
    ('5.75 ± 0.08', '1234 ± 27')
    """
    if not (
        math.isfinite(value)
        and math.isfinite(uncertainty)
        and uncertainty > _ROUNDING_NOISE * abs(value)
    ):
        return significant(value, 4)
    power = math.floor(math.log10(uncertainty))
    starts_with_1_or_2 = uncertainty < 3 * 10.0**power
    place = 1 - power if starts_with_1_or_2 else -power
    if place > _MOST_DECIMALS:
        shift = math.floor(math.log10(max(abs(value), uncertainty)))
        return (
            f"({plus_minus(value / 10.0**shift, uncertainty / 10.0**shift)})e{shift}"
            if shift < 0
            else significant(value, 7)
        )
    return f"{_to_place(value, place)} ± {_to_place(uncertainty, place)}"


def handy_unit(size: float, unit: str) -> tuple[float, str]:
    """For a plain ratio, the multiple in which a number of this size reads well."""
    if unit in ("g/g", "mol/mol") and 0 < abs(size) < _MILLI_UNDER:
        prefix = "m" if abs(size) >= _MICRO_UNDER else "µ" if abs(size) >= _NANO_UNDER else "n"
        return UNITS[prefix + unit].scale, prefix + unit
    return 1.0, unit


def figure(value: float, spread: float, limit: float, flag: str) -> str:
    """A result as a person should read it."""
    if flag == "<LOD":
        return f"<{significant(limit, 2)}"
    return flag or MISSING if math.isnan(value) else plus_minus(value, spread)


def reading(value: float, spread: float, limit: float, flag: str, unit: str) -> str:
    """The same with a unit, in the multiple that suits it."""
    scale, unit = handy_unit(limit if flag == "<LOD" else value, unit)
    text = figure(value * scale, spread * scale, limit * scale, flag)
    return text if math.isnan(value) and flag != "<LOD" else f"{text} {unit}"


def percent(value: float, signed: bool = False) -> str:
    """What rounds to zero has no minus sign.

    >>> percent(-0.01), percent(12.34, signed=True)
    ('0.0%', '+12.3%')
    """
    if not math.isfinite(value):
        return MISSING
    return f"{value:{'+' if signed else ''}z.{1 if abs(value) < 100 else 0}f}%"


def p_value(p: float) -> str:
    return MISSING if math.isnan(p) else "<0.001" if p < 0.001 else f"{p:.3f}"


def span_text(span: tuple[float, float] | None) -> str:
    return f"{span[0]:.1f}–{span[1]:.1f} s" if span else "none"
