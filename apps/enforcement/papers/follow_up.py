"""Extending a deadline, and withdrawing a paper that was served."""

from apps.enforcement.docket import Docket
from apps.enforcement.models import Measure
from apps.enforcement.papers import parts as p
from apps.letters import content as c
from odorcalc.text import text


def extension(docket: Docket, measure: Measure) -> c.Content:
    earlier = measure.earlier
    opening = p.fill(
        "{letter}「{title}」で定めた期限を、下記のとおり延長します。その他の内容に変更はありません。",
        "We extend the deadline in our {letter}, “{title}”. Nothing else in it changes.",
        letter=p.cited(earlier),
        title=earlier.paper.content["title"],
    )
    return c.compose(
        text("期限延長通知書", "Extension of a deadline"),
        addressee=p.addressee(measure),
        body=[opening],
        items=[
            *p.site(measure),
            *p.deadline(docket.stated_deadline(earlier), text("延長前の期限", "The deadline until now")),
            *p.deadline(measure.due_on, text("延長後の期限", "The new deadline")),
            c.section(text("延長の理由", "Reason"), *p.typed(measure.reason)),
        ],
    )


def withdrawal(docket: Docket, measure: Measure) -> c.Content:
    opening = p.fill(
        "{letter}「{title}」は、下記の理由により、本日付けで撤回します。",
        "As of today we withdraw our {letter}, “{title}”, for the reason below.",
        letter=p.cited(measure.earlier),
        title=measure.earlier.paper.content["title"],
    )
    return c.compose(
        text("撤回通知書", "Notice of withdrawal"),
        addressee=p.addressee(measure),
        body=[opening],
        items=[*p.site(measure), c.section(text("撤回の理由", "Reason"), *p.typed(measure.reason))],
    )
