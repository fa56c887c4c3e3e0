"""Passages that several papers share."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime

from django.utils import timezone

from apps.core.dates import era_date
from apps.core.models import Organisation, User
from apps.enforcement.models import Measure
from apps.enforcement.papers.phrases import in_both
from apps.letters import content as c
from apps.letters.content import Block, Section, Words
from apps.measurements.models import Measurement, Verdict
from odorcalc.readings import KIND_NAMES
from odorcalc.substances import ITEM_NAMES
from odorcalc.text import Text, text

ACT = text(
    "悪臭防止法（昭和46年法律第91号。以下「法」という。）", "the Offensive Odor Control Act (Act 91 of 1971, “the Act”)"
)
PROCEDURE_ACT = text("行政手続法（平成5年法律第88号）", "the Administrative Procedure Act (Act 88 of 1993)")
NOT_YET = text("（未記録）", "(not recorded yet)")
MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
PUNISHMENTS = {
    24: text(
        "1年以下の拘禁刑又は100万円以下の罰金", "imprisonment for up to one year or a fine of up to 1,000,000 yen"
    ),
    27: text("6月以下の拘禁刑又は50万円以下の罰金", "imprisonment for up to six months or a fine of up to 500,000 yen"),
    28: text("30万円以下の罰金", "a fine of up to 300,000 yen"),
}


def fill(ja: str, en: str, **values: Words | date | None) -> Text:
    """One sentence in both languages. Only these fixed patterns are formatted, never what a person typed."""
    said = {
        name: when(value) if value is None or isinstance(value, date) else c.both(value)
        for name, value in values.items()
    }
    return text(
        ja.format(**{name: value["ja"] for name, value in said.items()}),
        en.format(**{name: value["en"] for name, value in said.items()}),
    )


def when(moment: date | None) -> Text:
    if moment is None:
        return NOT_YET
    if isinstance(moment, datetime):
        at = timezone.localtime(moment)
        return fill(f"{{day}} {at.hour}時{at.minute:02}分", f"{{day}}, {at:%H:%M}", day=at.date())
    return text(era_date(moment), f"{moment.day} {MONTHS[moment.month - 1]} {moment.year}")


def typed(words: str) -> list[Words]:
    """Nothing, or a person's own paragraphs."""
    return [in_both(line.strip()) for line in words.splitlines() if line.strip()]


def optional(heading: Text, words: str) -> list[Section]:
    return [c.section(heading, *typed(words))] if words.strip() else []


def points(measure: Measure) -> Block:
    entries = [in_both(point) for point in measure.points]
    return c.points(entries) if len(entries) != 1 else c.paragraph(entries[0])


def addressee(measure: Measure) -> list[Words]:
    if measure.addressee:
        return [line.strip() for line in measure.addressee.splitlines()]
    operator = measure.operator
    return [operator.address, operator.name, operator.representative] if operator else [NOT_YET]


def site(measure: Measure) -> list[Section]:
    if measure.facility is None:
        return []
    facility = measure.facility.current
    facts = [(text("名称", "Name"), facility.name), (text("所在地", "Address"), facility.address)]
    return [c.section(text("対象となる事業場", "The site"), c.facts(pair for pair in facts if pair[1]))]


def deadline(day: date | None, heading: Text | None = None) -> list[Section]:
    return [c.section(heading or text("履行期限", "Deadline"), c.line(when(day)))] if day else []


def office_of(organisation: Organisation) -> str:
    return f"{organisation.name} {organisation.office}".strip()


def officer_line(organisation: Organisation, officer: User | None) -> str:
    return "　".join(filter(None, [office_of(organisation), *([officer.title, officer.name] if officer else [])]))


def where_to_file(organisation: Organisation) -> Block:
    return c.line("\n".join(filter(None, [office_of(organisation), organisation.address])))


def cited(measure: Measure) -> Text:
    """A letter as an official paper names it: by its day and number."""
    letter = measure.paper
    return fill("{day}付け{number}", "letter {number} of {day}", day=letter.issued_on, number=letter.number)


def still_valid(verdicts: Iterable[Verdict]) -> list[Verdict]:
    """Each in its newest version. A letter does not state as a fact what has since been voided."""
    newest = (verdict.latest for verdict in verdicts)
    return [each for each in newest if each.is_valid and each.measurement.state != Measurement.State.VOID]


def results(verdicts: Sequence[Verdict], caption: Words = "") -> list[Block]:
    head = [
        text("試料の採取", "Sampled"),
        text("測定場所", "Place"),
        text("項目", "Item"),
        text("測定値", "Value"),
        text("基準値", "Limit"),
    ]
    rows: list[list[Words]] = [
        [
            when(verdict.measurement.sample.sampled_on),
            place_of(verdict),
            ITEM_NAMES[verdict.measurement.item],
            verdict.value_display,
            verdict.limit_display or "—",
        ]
        for verdict in verdicts
    ]
    return [c.table(head, rows, caption=caption)] if rows else []


def place_of(verdict: Verdict) -> Text:
    sample = verdict.measurement.sample
    kind = KIND_NAMES[verdict.reading.kind]
    return (
        fill("{kind}（{point}）", "{kind} ({point})", kind=kind, point=sample.point_name) if sample.point_name else kind
    )


def standards(verdicts: Sequence[Verdict]) -> list[Words]:
    sentences = [
        fill(
            "{notice}に定める{zone}の規制基準（{article}）",
            "The standard for {zone} in {notice} ({article})",
            notice=verdict.notice_number,
            zone=verdict.zone_name,
            article=verdict.article,
        )
        for verdict in verdicts
    ]
    return [each for place, each in enumerate(sentences) if each not in sentences[:place]]


def workings(verdicts: Sequence[Verdict]) -> list[Section]:
    """The annex that lets the operator check each verdict."""
    blocks: list[Block] = []
    for verdict in verdicts:
        measurement = verdict.measurement
        facts: list[tuple[Words, Words]] = [
            (text("試料の採取", "Sampled"), when(measurement.sample.moment)),
            (text("測定場所", "Place"), place_of(verdict)),
            (text("項目", "Item"), ITEM_NAMES[measurement.item]),
            (text("測定者", "Measured by"), measurement.measured_by),
        ]
        blocks.append(c.facts(facts))
        if measurement.worked:
            blocks += c.working(measurement.worked["trace"], caption=text("測定値の算出", "How the value was found"))
        blocks += c.working(verdict.trace, caption=text("判定の計算過程", "How it was judged"))
    return [c.section(text("測定結果及び判定の計算過程", "Measurements and their working"), *blocks)] if blocks else []


def penalty(article: int, offence: Text) -> Block:
    sentence = fill(
        "{offence}は、法第{article}条の規定により、{punishment}に処せられることがあります。"
        "この場合、行為者のほか、その法人又は人に対しても罰金刑が科せられることがあります（法第30条）。",
        "{offence} is punishable under Article {article} of the Act by {punishment}. "
        "The company or person for whom the offender acted may be fined as well (Article 30).",
        offence=offence,
        article=str(article),
        punishment=PUNISHMENTS[article],
    )
    return c.box(text("罰則", "Penalty"), [sentence])


def how_to_appeal(organisation: Organisation) -> Block:
    """Administrative Complaint Review Act 82(1), and Administrative Case Litigation Act 46(1)."""
    names: dict[str, Words] = {
        "head": text(organisation.head_title, f"the Mayor of {organisation.name}"),
        "city": organisation.name,
    }
    review = fill(
        "この処分に不服がある場合は、この処分があったことを知った日の翌日から起算して3か月以内に、"
        "{head}に対して審査請求をすることができます。ただし、この処分があった日の翌日から起算して1年を経過したときは、"
        "審査請求をすることができません。",
        "You may ask {head} to review this order within three months from the day after you learned of it, "
        "and no later than one year from the day after it was made.",
        **names,
    )
    suit = fill(
        "この処分の取消しの訴えは、この処分があったことを知った日の翌日から起算して6か月以内に、{city}を被告として"
        "（訴訟において{city}を代表する者は{head}となります。）、提起することができます。"
        "ただし、この処分の日の翌日から起算して1年を経過したときは、提起することができません。",
        "You may sue to have it revoked within six months from the day after you learned of it, and no later than one "
        "year from the day after it was made. The defendant is {city}, represented by {head}.",
        **names,
    )
    after_review = text(
        "審査請求をした場合の取消しの訴えは、その審査請求に対する裁決があったことを知った日の翌日から起算して6か月以内"
        "（裁決の日の翌日から起算して1年以内に限ります。）に提起することができます。",
        "If you ask for a review, those six months and that year run from its decision instead.",
    )
    good_reason = text(
        "正当な理由があるときは、上記の期間を経過した後であっても、審査請求又は取消しの訴えが認められることがあります。",
        "With good reason, a request or a suit may be admitted after these periods.",
    )
    return c.box(text("教示", "How to appeal"), [review, suit, after_review, good_reason])
