"""Dates in US, ISO, written, Excel and epoch forms."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta, tzinfo

MONTH_FIRST, DAY_FIRST = "mdy", "dmy"

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = r"(?:[t ,]+(?P<time>\d{1,2}:\d\d[\d:.,]*) ?(?:[ap]\.?m\.?)? ?(?P<zone>z|utc|[-+][\d:]+)?)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.](\d\d?)[-/.](\d\d?){_TIME}")
_YEAR_LAST = re.compile(rf"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{{4}}|\d\d){_TIME}")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]{3})[a-z]{0,6}\.?"
_WRITTEN = [
    re.compile(rf"{order}[-/, ]+(?P<year>\d{{4}}|\d\d){_TIME}")
    for order in (rf"{_MONTH}[-/ ]+{_DAY}", rf"{_DAY}[-/. ]*{_MONTH}")
]
_EXCEL_DAY_ZERO = date(1899, 12, 30)
# What databases, spreadsheets and map servers write for "no date".
_NO_DATE = {date(1969, 12, 31), date(1970, 1, 1), date(1753, 1, 1), date.min, date.max}
_NO_DATE |= {_EXCEL_DAY_ZERO + timedelta(days) for days in range(3)}
_NOT_A_DATE = "This is not a whole date. Write it like 10/6/2025 or 2025-10-06."


def date_order(cells: Iterable[str]) -> str | None:
    """The order that a column's own dates prove, US if they allow it, or None if it is in doubt."""
    day_first = month_first = dotted = False
    for cell in cells:
        if found := _YEAR_LAST.fullmatch(cell.lower()):
            first, second = int(found[1]), int(found[3])
            day_first |= 12 < first <= 31 and second <= 12
            month_first |= 12 < second <= 31 and first <= 12
            dotted |= found[2] == "." and first != second
    if day_first != month_first:
        return DAY_FIRST if day_first else MONTH_FIRST
    return None if day_first or dotted else MONTH_FIRST


def order_matters(cell: str) -> bool:
    found = _YEAR_LAST.fullmatch(cell.lower())
    if not found:
        return False
    first, second = int(found[1]), int(found[3])
    return first != second and first <= 12 and second <= 12


def parse_date(text: str, today: date, order: str = MONTH_FIRST, zone: tzinfo = UTC) -> date | None:
    """None where the value stands for "no date". A date in the future is refused.

    >>> [str(parse_date(text, date(2026, 1, 1))) for text in ("10/6/25", "45936", "1970-01-01")]
    ['2025-10-06', '2025-10-06', 'None']
    """
    text = _WEEKDAY.sub("", text.lower())
    if re.fullmatch(r"[-0/:. ]+|none|never|1/0/(19)?00", text):
        return None
    try:
        day = _read(text, today, order, zone)
    except (ValueError, OverflowError, OSError):
        raise ValueError(_NOT_A_DATE) from None
    if day in _NO_DATE:
        return None
    if day > today:
        raise ValueError(f"{day.isoformat()} is in the future.")
    if day.year < 1900:
        raise ValueError(f"{day.isoformat()} is too long ago to be right.")
    return day


def _read(text: str, today: date, order: str, zone: tzinfo) -> date:
    if found := _YEAR_FIRST.fullmatch(text):
        day = date(int(found[1]), int(found[2]), int(found[3]))
        if found["zone"] in ("z", "utc", "+00", "+00:00", "+0000") and day not in _NO_DATE:
            hour, minute = map(int, found["time"].split(":")[:2])
            return _local_day(
                datetime(day.year, day.month, day.day, hour, minute, tzinfo=UTC), zone
            )
        return day
    if found := _YEAR_LAST.fullmatch(text):
        first, second = int(found[1]), int(found[3])
        month, number = (second, first) if order == DAY_FIRST else (first, second)
        return date(_year(found[4], today), month, number)
    for pattern in _WRITTEN:
        if found := pattern.fullmatch(text):
            month = _MONTHS.index(found["month"]) + 1
            return date(_year(found["year"], today), month, int(found["day"]))
    if found := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:\.0+)?", text):
        return date(int(found[1]), int(found[2]), int(found[3]))
    if re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text):
        return _EXCEL_DAY_ZERO + timedelta(int(float(text)))
    if found := re.fullmatch(r"(?:/date\()?(-?\d{9,13})(?:\.\d+|\)/)?", text):
        ticks = int(found[1])
        seconds = ticks / 1000 if abs(ticks) >= 10**10 else ticks
        return _local_day(datetime.fromtimestamp(seconds, UTC), zone)
    raise ValueError(_NOT_A_DATE)


def _local_day(moment: datetime, zone: tzinfo) -> date:
    """Midnight UTC is how map servers store a plain date; any other time is a real moment."""
    return moment.astimezone(zone if moment.hour or moment.minute else UTC).date()


def _year(digits: str, today: date) -> int:
    year = int(digits)
    if len(digits) == 2:
        year += 2000 if 2000 + year <= today.year + 1 else 1900
    return year
