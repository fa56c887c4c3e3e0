"""What passes the examination and the smell test. No Django."""

from collections.abc import Sequence
from decimal import Decimal

from odorcalc.text import Text, text

# Ordinance 18(2).
SUBJECTS = {
    "olfaction": text("嗅覚概論", "Olfaction"),
    "administration": text("悪臭防止行政", "Odor control administration"),
    "measurement": text("悪臭測定概論", "Odor measurement"),
    "statistics": text("分析統計概論", "Analytical statistics"),
    "practice": text("臭気指数等に係る測定の実務", "Practice of odor index measurement"),
}


def passes_examination(
    marks: Sequence[int], maxima: Sequence[int], overall_percent: Decimal, subject_percent: Decimal
) -> bool:
    """The overall share is that of the sum of the marks. Nothing is rounded."""
    each_subject = all(100 * mark >= subject_percent * most for mark, most in zip(marks, maxima, strict=True))
    return each_subject and 100 * sum(marks) >= overall_percent * sum(maxima)


def mark_fault(mark: int, most: int) -> Text | None:
    if 0 <= mark <= most:
        return None
    return text(
        f"得点 {mark} は範囲外です。0 から満点の {most} までで入力してください。",
        f"The mark {mark} is out of range. Give one from 0 to the full mark, {most}.",
    )
