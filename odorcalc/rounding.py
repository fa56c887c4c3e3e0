"""Rounding half up, in decimal. Python's own `round` goes to the even digit, which the law does not."""

from decimal import ROUND_HALF_UP, Decimal


def to_decimal(number: float | Decimal) -> Decimal:
    """Twelve figures drop a float's binary noise, so that 14.499999999999998 is the tie it stands for."""
    return number if isinstance(number, Decimal) else Decimal(f"{number:.12g}")


def half_up(number: float | Decimal, places: int = 0) -> Decimal:
    return to_decimal(number).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def significant(number: float | Decimal, figures: int) -> Decimal:
    exact = to_decimal(number)
    return Decimal(f"{half_up(exact, figures - 1 - exact.adjusted()).normalize():f}")


def tidy(length_m: float) -> float:
    """Drops binary noise from a sum or product before it meets a threshold: 1.5 × 8.2 must equal 12.3."""
    return round(length_m, 9)
