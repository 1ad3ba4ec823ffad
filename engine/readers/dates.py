"""Dates as instruments write them. Day and month are settled once, from all of a session's."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import lru_cache

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d)([.,]\d+)?)?")
_MORNING = re.compile(r"(?<![a-z])a\.? ?m\b|上午|午前|오전|π\.μ")
_AFTERNOON = re.compile(r"(?<![a-z])p\.? ?m\b|下午|午後|오후|μ\.μ")
ORDERS = ("day-first", "month-first")
_PIVOT_YEAR = 80  # no ICP-MS data are older than 1980, so 81 is 1981 and 24 is 2024


@lru_cache(maxsize=8192)
def parse_date(text: str, order: str) -> datetime | None:
    """The date under one order of day and month; None if it cannot be read so.

    >>> parse_date("2/28/2020 1:59:00 PM", "month-first").isoformat()
    '2020-02-28T13:59:00'
    """
    text = text.lower()[:80]
    if serial := re.fullmatch(r"([3-7]\d{4})[.,](\d+)", text):  # a spreadsheet's count of days
        seconds = round(float(f"{serial[1]}.{serial[2]}") * 86_400)
        return datetime(1899, 12, 30) + timedelta(seconds=seconds)
    if not (clock := _CLOCK.search(text)):
        return None
    rest = f"{text[: clock.start()]} {text[clock.end() :]}"
    parts = re.findall(r"\d+", rest, re.ASCII)
    named = [_MONTHS.index(w[:3]) + 1 for w in re.findall("[a-z]+", rest) if w[:3] in _MONTHS]
    if named and len(parts) >= 2:
        day, year = parts[1::-1] if len(parts[0]) == 4 else parts[:2]
        month = str(named[0])
    elif len(parts) < 3:
        return None
    elif len(parts[0]) == 4:
        year, month, day = parts[:3]
    else:
        day, month, year = parts[:3] if order == "day-first" else (parts[1], parts[0], parts[2])
    hour = int(clock[1])
    if hour <= 12 and ((late := _AFTERNOON.search(rest)) or _MORNING.search(rest)):
        hour = hour % 12 + 12 if late else hour % 12
    century = 0
    if len(year) <= 2:
        century = 1900 if int(year) > _PIVOT_YEAR else 2000
    micro = int(float((clock[4] or "0").replace(",", ".")) * 1e6)
    try:
        date = int(year) + century, int(month), int(day)
        return datetime(*date, hour, int(clock[2]), int(clock[3] or 0), micro)
    except (ValueError, OverflowError):
        return None


def settle(stamps: Sequence[str], order: str = "auto") -> tuple[list[datetime | None], str]:
    """The dates, and a warning if the other order of day and month would change the run."""
    readings = {
        name: [parse_date(stamp, name) for stamp in stamps]
        for name in (ORDERS if order == "auto" else (order,))
    }

    def cost(name: str) -> tuple[int, float]:
        dates = [date for date in readings[name] if date]
        return -len(dates), (max(dates) - min(dates)).total_seconds() if dates else 0.0

    best, *others = sorted(readings, key=cost)
    if others and cost(others[0])[0] == cost(best)[0] and readings[others[0]] != readings[best]:
        pairs = zip(readings[best], readings[others[0]], strict=True)
        offsets = {one - other for one, other in pairs if one and other}
        if len(offsets) > 1 or len(stamps) == 1:
            stakes = ", which gives the shorter session" if len(offsets) > 1 else ""
            example = next(stamp for stamp in stamps if stamp)
            return readings[best], (
                f"day and month are ambiguous in dates like {example}: read {best}{stakes}."
                f" If that is wrong, set --date-order {others[0]}"
            )
    return readings[best], ""
