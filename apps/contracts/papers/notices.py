from apps.contracts.models import Paper
from apps.contracts.papers import parts
from apps.contracts.selectors import agreements_of
from apps.core.text import both
from apps.letters import content
from apps.letters.content import Content, Section
from odorcalc.articles import ordinance
from odorcalc.text import Text, text

THE_CONTRACT = text("対象となる契約", "The contract")


def _basis(paper: Paper, item: int) -> Text:
    """The Ordinance is cited only where the contract carries its clause."""
    if not paper.contract.needs_statutory_clauses or paper.ground == Paper.Ground.OTHER:
        return text("委託契約の定め", "the contract")
    cited = ordinance("9", 1, item)
    return text(f"委託契約の定め（{cited['ja']}）", f"the contract ({cited['en']})")


def demand(paper: Paper) -> Content:
    basis = _basis(paper, 1)
    return content.compose(
        text("委託した測定に関する報告の求めについて", "Demand for a report on entrusted measurement"),
        **parts.to(paper.contract.contractor),
        body=[text(f"{basis['ja']}により、下記のとおり報告を求めます。", f"Under {basis['en']}, report as follows.")],
        items=[
            content.section(THE_CONTRACT, parts.naming(paper.contract)),
            content.section(text("報告を求める事項", "What to report"), paper.body),
            content.section(text("報告の期限", "Answer by"), content.line(parts.day(paper.due_on))),
        ],
    )


def cancellation(paper: Paper) -> Content:
    basis = _basis(paper, 2)
    effect = text(
        "この通知が到達した日。まだ納品されていない発注は、同日をもって取り消します。",
        "The day on which this notice reaches you. Orders that are not yet delivered end on that day.",
    )
    return content.compose(
        text("委託契約解除通知書", "Notice of cancellation"),
        **parts.to(paper.contract.contractor),
        body=[text(f"{basis['ja']}により、下記の契約を解除します。", f"Under {basis['en']}, we cancel this contract.")],
        items=[
            content.section(THE_CONTRACT, parts.naming(paper.contract)),
            _reason(paper),
            content.section(text("解除の日", "Day of the cancellation"), effect),
        ],
    )


def report_to_minister(paper: Paper) -> Content:
    """Ordinance 9(2) asks for three things: a copy of the contract's papers, the day, and the reason."""
    contract, cited = paper.contract, ordinance("9", 2)
    body = text(
        f"委託に係る測定の業務に関し受託者に不正の行為があったと認め、委託契約を解除したので、{cited['ja']}の規定により"
        "提出します。",
        f"We found misconduct in entrusted measurement and cancelled the contract. We submit this under {cited['en']}.",
    )
    trustee = [(text("受託者の住所", "Contractor's address"), contract.contractor.address)]
    if paper.judge:
        trustee += [
            (text("臭気判定士", "Odor judge"), paper.judge.judge),
            (text("免状番号", "Licence"), paper.judge.number),
        ]
    return content.compose(
        text("臭気指数等に係る測定の委託契約の解除について（報告）", "Report of a contract cancelled for misconduct"),
        addressee=[text("環境大臣", "The Minister of the Environment")],
        honorific="殿",
        body=[body],
        items=[
            content.section(THE_CONTRACT, parts.naming(contract, *trustee)),
            content.section(
                text("契約を解除した日", "Day of the cancellation"), content.line(parts.day(contract.cancelled_on))
            ),
            _reason(paper),
            content.section(
                text("契約に関する書類の写し", "Copy of the contract's papers"), text("別紙のとおり", "Annexed.")
            ),
        ],
        annexes=[_copy_of(each) for each in agreements_of(contract)],
    )


def _reason(paper: Paper) -> Section:
    return content.section(
        text("解除の理由", "Reason for the cancellation"),
        content.line(both(Paper.Ground(paper.ground).label)),
        paper.body,
    )


def _copy_of(agreement: Paper) -> Section:
    annex, letter = agreement.letter.content["annexes"][0], agreement.letter
    heading, day = annex["heading"], parts.day(letter.issued_on)
    dated = content.line(text(f"{day['ja']}　{letter.number}", f"{day['en']}, {letter.number}"))
    return content.section(text(f"{heading['ja']}（写し）", f"{heading['en']} (copy)"), dated, *annex["blocks"])
