"""The codes of each coded column, with the words that registers commonly use for them. Others are asked about."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models import Case, Intensity
from apps.complaints.models import Complaint
from apps.complaints.smells import Smell
from apps.facilities.industries import JSIC_MAJOR_GROUPS, industry_choices, jsic_choices
from apps.imports.codes import Codes, number_of_times
from apps.imports.models import ImportedComplaint

Channel, Source, Settlement = Complaint.Channel, Case.Source, Complaint.Settlement


class Ending(models.TextChoices):
    OPEN = "open", pgettext_lazy("complaint", "In hand")
    FINISHED = "finished", pgettext_lazy("complaint", "Finished")


ENDINGS = Codes(
    [
        *Ending.choices,
        *Case.Outcome.choices,
        *(each for each in Settlement.choices if each[0] not in {Settlement.EARLIER, *Case.Outcome.values}),
    ],
    {
        Ending.OPEN: "未 未了 未定 未解決 未処理 継続 継続中 処理中 調査中 指導中 "
        "事案未設定 pending ongoing no_case_yet",
        Ending.FINISHED: "済 完了 完結 終了 解決 解決済 解決済み 処理済 処理済み 対応済 対応済み 直接処理 "
        "closed done resolved 取込み前に対応終了 finished_before_it_was_imported",
        Case.Outcome.IMPROVED: "改善 改善済 改善済み",
        Case.Outcome.STOPPED: "廃業 移転 操業停止",
        Case.Outcome.SETTLED: "和解 当事者間で解決",
        Case.Outcome.NO_BREACH: "基準内 基準適合",
        Case.Outcome.NOT_CONFIRMED: "確認できず 臭気なし",
        Case.Outcome.WITHDRAWN: "取下げ 取り下げ 取下",
        Settlement.REFERRED: "移送 移送済み 他機関へ移送 他へ移送 transferred",
        Settlement.DUPLICATE: "重複",
    },
)
INDUSTRIES = Codes(
    [each for _group, kinds in industry_choices() for each in kinds],
    {
        "pig-farm": "養豚 養豚場 豚舎",
        "cattle-farm": "養牛 酪農 酪農業 牛舎",
        "poultry-farm": "養鶏 養鶏場 鶏舎",
        "rendering": "化製場 獣骨処理場",
        "fishmeal": "魚腸骨処理場",
        "seafood": "水産加工 水産加工業 水産食料品製造業",
        "printing": "印刷 印刷業",
        "painting": "塗装 塗装業",
        "restaurant": "飲食 飲食業",
        "hospital": "病院 診療所",
    },
)
_JSIC_BY_NAME = {name[3:]: code for code, names in JSIC_MAJOR_GROUPS.items() for name in (names["ja"], names["en"])}
TIMES = Codes(
    [("1", _("Yes")), ("0", _("No"))],
    {"1": "○ 〇 ◯ ● ✓ ✔ レ 有 あり 有り 済 実施", "0": "× ✕ 無 なし 無し 未実施"},
    number_of_times,
)

FACILITY_CODES = {
    "industry": INDUSTRIES,
    # Excel drops the zero of 09.
    "jsic": Codes(jsic_choices(), {code: str(int(code)) for code in JSIC_MAJOR_GROUPS}, _JSIC_BY_NAME.get),
}
COMPLAINT_CODES = {
    "channel": Codes(
        Channel.choices,
        {
            Channel.PHONE: "tel 架電 入電",
            Channel.COUNTER: "来庁 来所 来課",
            Channel.EMAIL: "電子メール Eメール",
            Channel.LETTER: "手紙 文書 郵送 投書 はがき fax ファクス ファックス",
            Channel.COUNCILLOR: "議員",
            Channel.MAYOR: "市長への手紙 町長への手紙 村長への手紙 区長への手紙",
            Channel.OTHER_OFFICE: "他課 他部署 他機関 警察 消防 保健所",
            Channel.WEB: "ホームページ インターネット フォーム",
        },
    ),
    "smell": Codes(
        Smell.choices,
        {
            Smell.MANURE: "糞尿 糞尿臭 ふん尿臭 し尿 し尿臭 畜舎臭 堆肥臭",
            Smell.ROTTEN_EGGS: "腐卵臭 下水臭 どぶ どぶ臭",
            Smell.ROTTEN_FISH: "魚臭 魚の腐敗臭",
            Smell.SMOKE: "煙臭 焼却臭 燃焼臭",
            Smell.THINNER: "シンナー臭 溶剤臭 塗料臭",
            Smell.GASOLINE: "ガソリン臭",
            Smell.GAS: "ガス臭",
            Smell.COOKING: "調理臭",
            Smell.OTHER: "その他 不明",
        },
    ),
    "intensity": Codes(Intensity.choices),
    "frequency": Codes(Complaint.Frequency.choices, {"sometimes": "時々", "daily": "毎日", "always": "常時"}),
    "source_kind": Codes(
        Source.choices,
        {
            Source.BUSINESS: "工場 事業所 工場・事業場 畜産農業 サービス業・その他 飲食店",
            Source.DAILY_LIFE: "家庭 一般家庭 個人住宅 個人住宅・アパート・寮",
            Source.OPEN_BURNING: "野焼き 野焼 屋外焼却",
            Source.WATERWAY: "水路 側溝 河川 下水・用水",
        },
    ),
    "industry": INDUSTRIES,
    "regulated": Codes(
        [("inside", _("Inside a regulated area")), ("outside", _("Outside the regulated areas"))],
        {"inside": "内 地域内 区域内 規制地域内 ○ 〇 yes はい", "outside": "外 地域外 区域外 規制地域外 × no いいえ"},
    ),
    "is_repeat": Codes(
        [("new", _("A new complaint")), ("repeat", _("A further complaint about an unsettled source"))],
        {"new": "新規 新 初回", "repeat": "継続 再 再申立 再申立て repeated"},
    ),
    "state": ENDINGS,
    "outcome": ENDINGS,
    **dict.fromkeys(ImportedComplaint.COUNTS, TIMES),
}
