"""Who may sit on a panel."""

from collections.abc import Sequence
from datetime import date

from odorcalc.olfactory.method import AMENDED_ON
from odorcalc.periods import ONE_DAY, last_day
from odorcalc.text import Text, text

YOUNGEST = 18
SHORTER_TERM_FROM_AGE = 40
# Each with its share by weight in odorless liquid paraffin, as a power of ten.
STANDARD_ODORS: dict[str, tuple[Text, float]] = {
    "phenylethyl-alcohol": (text("β-フェニルエチルアルコール", "β-phenylethyl alcohol"), -4.0),
    "methyl-cyclopentenolone": (text("メチルシクロペンテノロン", "methyl cyclopentenolone"), -4.5),
    "isovaleric-acid": (text("イソ吉草酸", "isovaleric acid"), -5.0),
    "undecalactone": (text("γ-ウンデカラクトン", "γ-undecalactone"), -4.5),
    "skatole": (text("スカトール", "skatole"), -5.0),
}


def birthday(born_on: date, age: int) -> date:
    """Someone born on 29 February has theirs on 1 March in a common year."""
    return last_day(born_on, age, "years", count_first_day=True) + ONE_DAY


def retest_allowed(misses: int, screened_on: date) -> bool:
    return misses == 1 and screened_on >= AMENDED_ON


def passes_screening(misses: int, retests: Sequence[bool], screened_on: date) -> bool:
    """All five standard odors right; or, since the amendment, one miss that is then right in both of two retests."""
    return misses == 0 or (retest_allowed(misses, screened_on) and list(retests) == [True, True])


def screening_valid_until(born_on: date, screened_on: date) -> date:
    """Five years, or three from age 40. The age is that on the day of the panel test (an interpretation)."""
    last_day_under_40 = birthday(born_on, SHORTER_TERM_FROM_AGE) - ONE_DAY
    return max(last_day(screened_on, 3, "years"), min(last_day(screened_on, 5, "years"), last_day_under_40))


def why_unfit(born_on: date, screened_on: date | None, on: date) -> Text | None:
    """`screened_on` is the day of the last screening, if it was passed."""
    if on < birthday(born_on, YOUNGEST):
        return text("18 歳未満です", "is under 18")
    if screened_on is None or screened_on > on:
        return text("パネル選定試験に合格していません", "has not passed the screening")
    if screened_on < birthday(born_on, YOUNGEST):
        return text("パネル選定試験を受けたのが 18 歳未満のときです", "was screened when under 18")
    if on > (until := screening_valid_until(born_on, screened_on)):
        return text(
            f"パネル選定試験の有効期限（{until.year}年{until.month}月{until.day}日）が切れています",
            f"has a screening that ran out on {until}",
        )
    return None
