"""The articles of a contract. Each is a heading and its text."""

from apps.contracts.models import Contract, Work
from odorcalc.text import Text, text

Clause = tuple[Text, Text]

ORDERS = (
    text("業務の実施", "The work"),
    text(
        "受託者は、委託者が発注書で指示する場所及び日に、悪臭防止法及びこれに基づく告示に定める方法により測定を行う。",
        "The contractor measures at the place and on the day that a work order names, by the methods that the "
        "Offensive Odor Control Law and its notifications lay down.",
    ),
)
JUDGES = (
    text("臭気判定士による実施", "Odor judges"),
    text(
        "受託者は、臭気指数等に係る測定を、有効な臭気判定士免状の交付を受けている者により行わなければならない。"
        "その者の免状が効力を失ったときは、直ちに委託者に届け出る。",
        "An odor index or emission rate must be measured by a person who holds a valid odor judge's licence. "
        "The contractor tells the client at once if that licence ceases to hold.",
    ),
)
REGISTRATION = (
    text("計量証明事業の登録", "Registration"),
    text(
        "受託者は、特定悪臭物質の濃度の測定を行う間、悪臭防止法施行規則第8条の要件を備えていなければならない。"
        "これを欠くに至ったときは、直ちに委託者に届け出る。",
        "While it measures specified substances, the contractor must meet Ordinance 8. "
        "It tells the client at once if it no longer does.",
    ),
)
NO_SUBCONTRACTING = (
    text("再委託の禁止", "No subcontracting"),
    text("受託者は、測定を第三者に行わせてはならない。", "The contractor must not have a third party measure."),
)
DELIVERY = (
    text("納品及び検査", "Delivery and inspection"),
    text(
        "受託者は、発注書に定める期限までに測定結果を納品する。委託者は、これを検査し、適合しないときは理由を示して"
        "補正又は再測定を求めることができる。",
        "The contractor delivers the results by the day in the work order. The client inspects them, and may "
        "return them with reasons, to be mended or measured again.",
    ),
)
UNIT_PAYMENT = (
    text("委託料の支払", "Payment"),
    text(
        "委託料は、検査に合格した数量に単価を乗じた額の合計に、消費税及び地方消費税の額（1円未満切捨て）を加えた額とする。"
        "委託者は、適法な請求を受けた日から30日以内に支払う。内訳の数量は予定であり、発注を約束するものではない。",
        "The fee is the accepted quantities at the unit prices, plus consumption tax with any fraction of a yen "
        "dropped. The client pays within 30 days of a proper invoice. The quantities are estimates, not a promise.",
    ),
)
LUMP_PAYMENT = (
    text("委託料の支払", "Payment"),
    text(
        "受託者は、検査に合格した後に、委託料の全部又は一部を請求することができる。委託者は、適法な請求を受けた日から"
        "30日以内に支払う。",
        "Once results are accepted, the contractor may bill the fee in whole or in part. "
        "The client pays within 30 days of a proper invoice.",
    ),
)
SECRECY = (
    text("秘密の保持", "Secrecy"),
    text(
        "受託者は、業務に関して知り得た秘密及び個人情報を漏らし、又は他の目的に利用してはならない。契約の終了後も同様とする。",
        "The contractor must not disclose, or use for another purpose, any secret or personal information that it "
        "learns through the work, even after the contract ends.",
    ),
)
# Ordinance 9(1)(i) and (ii).
STATUTORY = [
    (
        text("報告：悪臭防止法施行規則第9条第1項第1号", "Reports: Ordinance 9(1)(i)"),
        text(
            "委託者は、必要があると認めるときは、測定に関し受託者に報告を求めることができ、受託者は、これに応じなければならない。",
            "The client may demand a report on the measurement whenever it finds that necessary, "
            "and the contractor must comply.",
        ),
    ),
    (
        text("解除：悪臭防止法施行規則第9条第1項第2号", "Cancellation: Ordinance 9(1)(ii)"),
        text(
            "受託者が悪臭防止法第12条各号のいずれにも該当しなくなったとき、又は委託に係る測定の業務に関し不正の行為が"
            "あったと認めるときは、委託者は、この契約を解除することができる。法人である受託者については、測定を実施させる"
            "臭気測定業務従事者を欠くに至ったときも、同様とする。",
            "The client may cancel this contract if the contractor no longer falls under any item of Act 12, or if "
            "it finds misconduct in the entrusted measurement. The same holds if a corporate contractor no longer "
            "has an odor judge to do the work.",
        ),
    ),
]
REPORTS = (
    text("報告", "Reports"),
    text(
        "委託者は、業務の実施状況について受託者に報告を求めることができる。",
        "The client may ask the contractor to report on the work.",
    ),
)
BREACH = (
    text("契約違反等による解除", "Cancellation for breach"),
    text(
        "委託者は、受託者がこの契約に違反したとき、測定に必要な資格を欠いたとき又は不正の行為をしたときは、この契約を"
        "解除することができる。",
        "The client may cancel this contract if the contractor breaks it, lacks the qualification that the "
        "measurement needs, or acts dishonestly.",
    ),
)
CONSULTATION = (
    text("協議", "Other matters"),
    text(
        "この契約に定めのない事項は、委託者と受託者が協議して定める。",
        "The parties settle by discussion whatever this contract leaves open.",
    ),
)


def on_qualification(contract: Contract) -> list[Clause]:
    """Those that follow from what is measured and by whom, and that an amendment may therefore bring in."""
    is_registered = Work.SUBSTANCES in contract.works and not contract.contractor.is_public
    return [
        *([REGISTRATION] if is_registered else []),
        *([JUDGES, *STATUTORY] if contract.needs_statutory_clauses else []),
    ]


def all_of(contract: Contract) -> list[Clause]:
    return [
        ORDERS,
        NO_SUBCONTRACTING,
        DELIVERY,
        LUMP_PAYMENT if contract.is_lump_sum else UNIT_PAYMENT,
        SECRECY,
        *on_qualification(contract),
        *([] if contract.needs_statutory_clauses else [REPORTS]),
        BREACH,
        CONSULTATION,
    ]
