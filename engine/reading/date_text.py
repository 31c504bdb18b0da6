"""Dates as people type them."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from engine.reading.workbook import EPOCH
from engine.words import without_accents

# English, German, French, Spanish, Italian, Portuguese, Dutch, Scandinavian, Polish, Turkish and Russian.
# Three letters or more of any will do.
_MONTHS = (
    "january januar janvier enero gennaio janeiro januari stycznia ocak января январь styczen січень січня",
    "february februar fevrier febrero febbraio fevereiro februari lutego subat февраля"
    " февраль luty лютии лютого",
    "march marz mrz mars marzo marco maart mrt marca mart марта marzec maret березень березня",
    "april avril abril aprile kwietnia nisan апреля апрель kwiecien квітень квітня",
    "may mai mayo maggio maio mei maja mayis mayıs мая маи травень травня",
    "june juni juin junio giugno junho czerwca haziran июня июнь czerwiec червень червня",
    "july juli juillet julio luglio julho lipca temmuz июля июль lipiec липень липня",
    "august aout agosto augustus sierpnia agustos augusti августа sierpien agustus серпень серпня",
    "september septembre septiembre settembre setembro wrzesnia eylul сентября"
    " сентябрь wrzesien вересень вересня",
    "october oktober octobre octubre ottobre outubro pazdziernika ekim октября октябрь жовтень жовтня",
    "november novembre noviembre novembro listopada kasim kasım ноября ноябрь листопада",
    "december dezember decembre diciembre dicembre dezembro grudnia aralik aralık desember декабря"
    " декабрь grudzien грудень грудня",
)
_MONTH_OF = {
    name[:length]: month
    for month, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_TIME = re.compile(
    r"(?:t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]\.?m\.?)? ?(?:z|utc|gmt)?"
    r"(?:[-+]\d\d:?(?:\d\d)?)?$"
)
_EASTERN_WEEKDAY = re.compile(
    r" ?(?:(?:星期|周|週)[一二三四五六日天]|\([月火水木金土日]\)|[月火水木金土日]曜日?)"
)
_FILLER = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b")


class Readings(NamedTuple):
    """Days since 1970 if the day is written first, and if the month is. None where that is no date."""

    day_first: float | None
    month_first: float | None


@lru_cache(maxsize=4096)  # headings and the dates of a ledger are read again and again
def read_date(text: str) -> Readings | None:
    if not 5 <= len(text) <= 50:
        return None
    text, time = without_accents(text.lower()), 0.0
    text = text if text.isascii() else _EASTERN_WEEKDAY.sub("", text).strip()
    text = re.sub(r"^((?:19|20)\d{6})[t ]?(\d\d)(\d\d)(\d\d)z?$", r"\1 \2:\3:\4", text)
    if clock := _TIME.search(text):
        hours, minutes, seconds = int(clock[1]), int(clock[2]), float((clock[3] or "0").replace(",", "."))
        if hours > 24 or minutes > 59:
            return None
        hours = hours % 12 + 12 * clock[4].startswith("p") if clock[4] else hours
        time, text = (hours * 3600 + minutes * 60 + seconds) / 86400, text[: clock.start()]
    text = re.sub("[年月日]", "-", _FILLER.sub("", text)).strip("'")
    if re.search(r"[^\w\s,./-]", text):
        return None
    one, other = (_days(order, time) if order else None for order in _orders(text))
    return None if one is None and other is None else Readings(one, other)


def is_empty_date(text: str) -> bool:
    """00.00.0000 and its like, and what Excel shows for a 0 formatted as a date."""
    return bool(re.fullmatch(r"0|0{8}|0+[-./]0+[-./]0+[ T0:.]*|(0?0/0?1|0?1/0?0)/(19)?00|00\.01\.1900", text))


def _orders(text: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Year, month and day, under each convention."""
    numbers, names = re.findall(r"\d+", text), re.findall(r"[^\W\d]+", text)
    only: tuple[str, ...] = ()
    if len(names) == 1 and names[0] in _MONTH_OF:
        month = str(_MONTH_OF[names[0]])
        if len(numbers) == 2:
            year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
            only = (year, month, day)
        elif len(numbers) == 1 and len(numbers[0]) == 4:
            only = (numbers[0], month, "1")
    elif names:
        pass
    elif len(numbers) == 3 and re.fullmatch(r"\s*\d+ ?([-/.]) ?\d+ ?\1 ?\d+[-.]?\s*", text):
        first, second, third = numbers
        if len(first) != 4:
            return (third, second, first), (third, first, second)
        only = (first, second, third)
    elif re.fullmatch(r"(19|20)\d{6}|17530101|18991230|99991231|00010101", text):
        only = (text[:4], text[4:6], text[6:])
    elif re.fullmatch(r"(19|20)\d\d[-/]\d\d", text):
        only = (*numbers, "1")
    return only, only


def _days(order: tuple[str, ...], time: float) -> float | None:
    year, month, day = order
    if len(year) not in (2, 4) or len(day) > 2 or len(month) > 2:
        return None
    number = int(year)
    if len(year) == 2:
        number += 2000 if number < 69 else 1900
    try:
        return date(number, int(month), int(day)).toordinal() - EPOCH.toordinal() + time
    except ValueError:
        return None
