"""Japanese eras and fiscal years."""

from datetime import date

ERAS = [("令和", date(2019, 5, 1)), ("平成", date(1989, 1, 8)), ("昭和", date(1926, 12, 25))]


def era_of(day: date) -> tuple[str, int] | None:
    return next(((name, day.year - first.year + 1) for name, first in ERAS if day >= first), None)


def era_date(day: date) -> str:
    """Such as 令和8年6月10日. An era's first year is 元年."""
    era = era_of(day)
    year = f"{era[0]}{'元' if era[1] == 1 else era[1]}" if era else day.year
    return f"{year}年{day.month}月{day.day}日"


def fiscal_year(day: date) -> int:
    return day.year if day.month >= 4 else day.year - 1


def era_year(fiscal_year: int) -> int:
    """Fiscal 2019 is 令和元年度, although it began in 平成."""
    era = era_of(date(fiscal_year, 12, 31))
    return era[1] if era else fiscal_year
