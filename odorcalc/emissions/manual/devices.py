"""Section 4-3-6: what treatment devices remove and decompose."""

from odorcalc.emissions.manual.table import Cell, Column, Row, Span, Table
from odorcalc.text import Text, text

GAS_FORMS = {
    "dust": text("粉じん", "Dust"),
    "organic": text("ガス状の有機化合物", "Organic gas"),
    "soluble-organic": text("水に溶けるガス状の有機化合物", "Water-soluble organic gas"),
    "inorganic": text("ガス状の無機化合物", "Inorganic gas"),
}
WATER_FORMS = {
    "suspended-inorganic": text("懸濁態の無機化合物", "Suspended inorganic"),
    "suspended-organic": text("懸濁態の有機化合物", "Suspended organic"),
    "dissolved-inorganic": text("溶存態の無機化合物", "Dissolved inorganic"),
    "dissolved-organic": text("溶存態の有機化合物", "Dissolved organic"),
}

_SOURCE = text("処理装置メーカーへのアンケート（2001年）", "Questionnaire to makers of treatment devices (2001)")
_LIMITS = (
    text(
        "実測値や類似の事例がないときの目安です。メーカーの値や経験値があれば、そちらを使ってください。",
        "For use when nothing measured or comparable is at hand. Prefer the maker's figure or experience.",
    ),
    text("除去率と分解率の差は、廃棄物になります。", "What is removed and not decomposed becomes waste."),
)
_DEVICE = (text("処理装置", "Device"),)
_NONE = (0, 0)


def _columns(forms: dict[str, Text]) -> tuple[Column, ...]:
    rates = (("removal", "除去率", "removed"), ("decomposition", "分解率", "decomposed"))
    return tuple(
        Column(f"{form}-{rate}", text(f"{name['ja']}：{ja}", f"{name['en']}: {en}"), "%")
        for form, name in forms.items()
        for rate, ja, en in rates
    )


def _device(key: str, name: Text, *rates: tuple[Cell, Cell], caution: Text | None = None) -> Row:
    return Row(key, (name,), tuple(cell for pair in rates for cell in pair), caution=caution)


_BURNT = (Span(95, 99.5, 99.5), Span(95, 99.5, 99.5))
_ADSORBED = (Span(30, 99, 87), 0)

GAS_DEVICES = Table(
    "gas-devices",
    "4-3-6",
    text("排ガス処理装置の除去率と分解率", "Exhaust gas treatment: removal and decomposition"),
    _DEVICE,
    _columns(GAS_FORMS),
    (
        _device("cyclone", text("サイクロン", "Cyclone"), (Span(60, 90, 60), 0), _NONE, _NONE, _NONE),
        _device("bag-filter", text("バグフィルター", "Bag filter"), (Span(90, 99.9, 95), 0), _NONE, _NONE, _NONE),
        _device(
            "precipitator",
            text("電気集じん機", "Electrostatic precipitator"),
            (Span(90, 99, 90), 0),
            _NONE,
            _NONE,
            _NONE,
        ),
        _device("combustion", text("燃焼装置", "Combustion"), _NONE, _BURNT, _BURNT, _NONE),
        _device(
            "scrubber",
            text("吸収装置（酸・アルカリのスクラバー）", "Scrubber (acid or alkali)"),
            (Span(60, 99, 80), 0),
            _NONE,
            (Span(20, 99), 0),
            (Span(80, 99, 93), Span(80, 99, 93)),
        ),
        _device(
            "carbon", text("活性炭吸着装置", "Activated carbon"), (10, 0), _ADSORBED, _ADSORBED, (Span(20, 99, 50), 0)
        ),
    ),
    _SOURCE,
    (
        *_LIMITS,
        text(
            "範囲の中の位置は、粒径、燃えやすさ、酸・アルカリとの反応性、濃度と吸着されやすさで決まります。",
            "Within a range, the rate depends on particle size, combustibility, reactivity with the liquor, "
            "concentration and ease of adsorption.",
        ),
        text(
            "スクラバーの液を放流するときは、その差は水域への排出になります。",
            "Where a scrubber's liquor is discharged, that difference is released to water.",
        ),
    ),
    (
        text(
            "スクラバーの有機化合物の範囲（20～99%）は水溶性のものに限られるため、別の列にしました。",
            "A scrubber's range for organic gas (20 to 99%) holds only for soluble ones, so they have columns of "
            "their own.",
        ),
        text(
            "活性炭の無機ガスの分解率は空欄です。他の欄と同じ0と読みます。",
            "Carbon's decomposition of inorganic gas is blank. It is read as 0, like the rest of its row.",
        ),
    ),
)

_SLUDGE = Span(70, 80, 70)
_SLIGHT = (Span(0, 10, 0), 0)
_TRAPPED = (Span(0, 10, 10), 0)

WATER_DEVICES = Table(
    "water-devices",
    "4-3-6",
    text("排水処理装置の除去率と分解率", "Wastewater treatment: removal and decomposition"),
    _DEVICE,
    _columns(WATER_FORMS),
    (
        _device(
            "settling",
            text("自然沈殿装置", "Plain settling"),
            (Span(40, 50, 40), 0),
            (Span(20, 50, 20), 0),
            _NONE,
            _NONE,
        ),
        _device(
            "coagulation",
            text("凝集沈殿装置", "Coagulating sedimentation"),
            (Span(66, 95, 80), 0),
            (70, 0),
            _SLIGHT,
            _SLIGHT,
        ),
        _device(
            "biological",
            text("微生物分解装置（活性汚泥など）", "Biological (activated sludge and others)"),
            (_SLUDGE, 0),
            (_SLUDGE, 30),
            _NONE,
            (Span(60, 95, 60), Span(40, 70, 40)),
        ),
        _device("membrane", text("膜ろ過装置", "Membrane filter"), (100, 0), (100, 0), _NONE, _NONE),
        _device(
            "reverse-osmosis",
            text("逆浸透膜", "Reverse osmosis"),
            (100, 0),
            (100, 0),
            (Span(70, 98), 0),
            (Span(90, 95), 0),
        ),
        _device(
            "water-carbon",
            text("活性炭吸着装置（排水）", "Activated carbon (water)"),
            _TRAPPED,
            _TRAPPED,
            (Span(0, 20, 20), 0),
            (Span(80, 90, 80), 0),
        ),
    ),
    _SOURCE,
    (
        *_LIMITS,
        text(
            "微生物分解の値は、やや分解しにくい物質を好気性微生物で処理した場合のものです。",
            "The biological figures are for rather persistent substances and aerobic microbes.",
        ),
        text(
            "曝気で物質が揮散するときは、その差は大気への排出になります。",
            "Where aeration strips the substance, that difference is released to air.",
        ),
    ),
    (
        text(
            "凝集沈殿の懸濁態有機化合物の範囲（印字は90～95%）は、代表値70%を含まないため除きました。",
            "Coagulation's range for suspended organics (printed 90 to 95%) is left out: it does not hold the "
            "representative 70%.",
        ),
    ),
)
