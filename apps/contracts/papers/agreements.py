"""A contract and its amendments. Each is the annex of a letter, so that an approval covers its every word."""

from collections.abc import Iterable, Iterator

from apps.contracts.models import Contract, Paper
from apps.contracts.papers import clauses, parts
from apps.letters import content
from apps.letters.content import Block, Content, Section, Words
from odorcalc.text import Text, text


def contract(paper: Paper) -> Content:
    terms = paper.contract
    client, trustee = terms.organisation.name, terms.contractor.name
    preamble = text(
        f"委託者 {client} と受託者 {trustee} は、悪臭防止法第12条の規定による測定の委託について、"
        "次のとおり契約を締結する。",
        f"{client} (the client) entrusts measurement to {trustee} (the contractor) under Act 12, as follows.",
    )
    special = [(text("特記事項", "Special terms"), content.both(terms.special_terms))] if terms.special_terms else []
    agreement = content.section(
        text("委託契約書", "Contract for entrusted measurement"),
        preamble,
        *_terms(terms),
        *_articles([*clauses.all_of(terms), *special]),
    )
    return _cover(terms, text("委託契約の締結について", "Conclusion of a contract"), agreement)


def amendment(paper: Paper) -> Content:
    before, after = paper.contract, paper.amended_contract()
    client, trustee, concluded = before.organisation.name, before.contractor.name, parts.day(before.concluded_on)
    preamble = text(
        f"委託者 {client} と受託者 {trustee} は、{concluded['ja']}に締結した委託契約の一部を次のとおり変更する。",
        f"{client} (the client) and {trustee} (the contractor) amend their contract of {concluded['en']} as follows.",
    )
    changes = content.table(
        [text("事項", "Term"), text("変更前", "Before"), text("変更後", "After")],
        [
            [text("契約の末日", "Last day"), parts.day(before.last_day), parts.day(after.last_day)],
            [_amount_label(after), parts.money(before.price.total), parts.money(after.price.total)],
        ],
    )
    added = [each for each in clauses.on_qualification(after) if each not in clauses.on_qualification(before)]
    rest = text("この変更契約に定めのない事項は、原契約のとおりとする。", "In all else the contract stands as it was.")
    agreement = content.section(
        text("変更契約書", "Amendment of the contract"),
        preamble,
        changes,
        *_terms(after),
        *_articles(
            [(text("変更の理由", "Reason"), content.both(paper.body)), *added, (text("原契約", "The rest"), rest)]
        ),
    )
    return _cover(before, text("委託契約の変更について", "Amendment of a contract"), agreement)


def _cover(terms: Contract, title: Text, agreement: Section) -> Content:
    body = text(
        f"{terms.title}について、別紙のとおり契約します。契約書2通に記名押印の上、1通を返送してください。",
        f"We agree to the annexed terms for {terms.title}. Please sign and seal both copies, and return one.",
    )
    return content.compose(title, **parts.to(terms.contractor), body=[body], annexes=[agreement])


def _amount_label(terms: Contract) -> Text:
    return text("委託料", "Fee") if terms.is_lump_sum else text("委託料の上限", "Most that is paid")


def _terms(terms: Contract) -> list[Block]:
    pricing = text("総価契約", "Lump sum") if terms.is_lump_sum else text("単価契約", "Unit prices")
    facts: list[tuple[Words, Words]] = [
        (text("業務の名称", "Work"), terms.title),
        (text("契約番号", "Contract number"), terms.number),
        (text("契約期間", "Term"), parts.term(terms)),
        (text("契約の種類", "Pricing"), pricing),
        (_amount_label(terms), parts.with_tax(terms.price)),
    ]
    price = None if terms.is_lump_sum else terms.price
    return [content.facts(facts), parts.lines_table(terms.lines, price, caption=text("内訳", "Breakdown"))]


def _articles(articles: Iterable[clauses.Clause]) -> Iterator[Block]:
    for number, (heading, words) in enumerate(articles, 1):
        yield content.line(text(f"第{number}条（{heading['ja']}）", f"Article {number}. {heading['en']}"))
        yield content.paragraph(words)
