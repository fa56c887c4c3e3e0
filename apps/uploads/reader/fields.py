"""The columns of a laboratory's sheet, and the headings that they go by."""

from apps.sheets.headers import Field
from odorcalc import ODOR_INDEX, SUBSTANCES
from odorcalc.substances import ITEM_NAMES
from odorcalc.text import text


def _names(listed: str) -> tuple[str, ...]:
    return tuple(listed.split("|"))


EFFLUENT_FLOW = Field(
    "effluent_flow",
    text("排出水量", "effluent flow"),
    _names("排出水の量|排水量|排水流量|discharge|water flow|drain flow|流量|flow"),
    above=True,
)
SAMPLE_FIELDS = (
    Field(
        "facility",
        text("事業場", "facility"),
        _names(
            "事業場名|事業場名称|事業場の名称|対象事業場|事業所名|事業所|工場名|施設名|事業者名|"
            "facility name|site|site name|plant"
        ),
        above=True,
        lasting=True,
    ),
    Field(
        "sampled_at",
        text("採取日時", "sampled at"),
        _names(
            "試料採取日時|採取年月日|試料採取年月日|採取日|試料採取日|採水日時|採水日|"
            "sampled on|sampled|sampling date|sample date|date sampled|"
            "測定日時|測定年月日|測定日|調査日|日時|年月日|日付|date and time|datetime|date"
        ),
        above=True,
        lasting=True,
    ),
    Field(
        "sampled_time",
        text("採取時刻", "sampling time"),
        _names("採取時間|採取開始時刻|採水時刻|測定時刻|測定時間|時刻|時間|time sampled|sample time|time"),
        above=True,
    ),
    Field(
        "kind",
        text("区分", "kind"),
        _names(
            "試料区分|測定区分|規制区分|基準区分|試料の種類|試料種別|種別|種類|規制基準の区分|"
            "kind of sample|sample type|type|category"
        ),
        above=True,
        lasting=True,
    ),
    Field(
        "point",
        text("採取地点", "point"),
        _names(
            "採取場所|採取箇所|採取位置|測定地点|測定場所|測定箇所|調査地点|地点|地点名|場所|排出口名|排出口|試料名|"
            "sampling point|sample point|location|place|outlet"
        ),
        above=True,
    ),
    Field(
        "tested_on",
        text("試験日", "tested on"),
        _names("判定試験日|試験年月日|試験日時|分析日|分析年月日|test date|analysed on|analyzed on|analysis date"),
        above=True,
        lasting=True,
    ),
    Field("duration", text("採取所要時間", "sampling duration"), _names("採取時間(秒)|採取時間(分)|吸引時間|duration")),
    Field(
        "taken_by",
        text("採取者", "taken by"),
        _names("試料採取者|採取者名|sampled by|sampler"),
        above=True,
        lasting=True,
    ),
    EFFLUENT_FLOW,
)

RESULT_FIELDS = (
    Field(
        "item",
        text("項目", "item"),
        _names(
            "測定項目|分析項目|計量の対象|項目名|物質名|物質|特定悪臭物質|悪臭物質|substance|parameter|analyte|compound"
        ),
    ),
    Field(
        "value",
        text("測定値", "value"),
        _names(
            "分析値|計量値|実測値|濃度|measured value|concentration|"
            "測定結果|分析結果|計量の結果|計量結果|結果|値|result"
        ),
    ),
    Field("panel_size", text("パネル人数", "number of panelists"), _names("パネル数|panel size"), above=True),
    Field("unit", text("単位", "unit"), ("units",), above=True, lasting=True),
    Field(
        "lower_limit",
        text("定量下限", "limit of determination"),
        _names("定量下限値|定量限界|loq|limit of quantification|検出下限|検出下限値|検出限界|lod|detection limit"),
    ),
)

# Each is named as odorcalc's Outlet names it, and read in the unit beside it.
OUTLET_FIELDS = (
    (
        Field(
            "height_m",
            text("排出口の実高さ", "outlet height"),
            _names("排出口高さ|排出口の高さ|実高さ|煙突高さ|高さ|stack height|height"),
        ),
        "m",
    ),
    (Field("diameter_m", text("口径", "diameter"), _names("排出口の口径|排出口口径|内径|直径|outlet diameter")), "m"),
    (
        Field(
            "velocity_m_s",
            text("排出速度", "gas velocity"),
            _names("排出ガスの排出速度|排出ガス流速|流速|exit velocity|velocity"),
        ),
        "m/s",
    ),
    (
        Field(
            "temperature_k",
            text("排出ガス温度", "gas temperature"),
            _names("排出ガスの温度|排ガス温度|ガス温度|exit temperature"),
        ),
        "K",
    ),
    (
        Field(
            "flow_m3n_s",
            text("排出ガス量", "gas flow"),
            _names("湿り排出ガス量|排出ガス流量|排出ガスの流量|排ガス量|wet gas flow"),
        ),
        "m3N/s",
    ),
    (
        Field(
            "dry_flow_m3n_h",
            text("乾き排出ガス量", "dry gas flow"),
            _names("乾き排ガス量|乾きガス量|乾きガス流量|dry flow"),
        ),
        "m3N/h",
    ),
    (
        Field(
            "building_height_m",
            text("周辺最大建物の高さ", "building height"),
            _names("周辺最大建物高さ|建物の高さ|建物高さ"),
        ),
        "m",
    ),
    (Field("outlet_to_boundary_m", text("排出口から敷地境界までの距離", "outlet to boundary")), "m"),
    (Field("building_to_boundary_m", text("建物から敷地境界までの距離", "building to boundary")), "m"),
)
CAPPED = Field("capped", text("笠付き・横向き", "capped"), _names("笠|陣笠|capped or sideways"))

PANEL_FIELDS = (
    Field("dilution", text("希釈倍数", "dilution"), _names("希釈倍率|dilution factor")),
    Field("panelist", text("パネル", "panelist"), _names("パネル名|パネル番号|パネル記号|被検者|panellist|panel")),
    Field("age", text("年齢", "age")),
    Field("screened_on", text("嗅覚検査日", "screened on"), _names("パネル選定試験日|選定試験日|screening date")),
    Field("answer_1", text("1回目", "answer 1"), _names("回答1|回答|正誤|trial 1|answer")),
    Field("answer_2", text("2回目", "answer 2"), _names("回答2|trial 2")),
    Field("answer_3", text("3回目", "answer 3"), _names("回答3|trial 3")),
)


def _item_field(item: str) -> Field:
    """An item as a heading, for sheets that have the substances across the columns."""
    name = ITEM_NAMES[item]
    others = (
        ("odour index", "報告値", "reported index")
        if item == ODOR_INDEX
        else (SUBSTANCES[item].formula, *SUBSTANCES[item].aliases)
    )
    return Field(
        item, name, (item, *others, *(f"{name['ja']}{word}" for word in ("濃度", "測定値")), f"{name['en']} value")
    )


FIELDS = (
    *SAMPLE_FIELDS,
    *RESULT_FIELDS,
    *(field for field, _ in OUTLET_FIELDS),
    CAPPED,
    *PANEL_FIELDS,
    *map(_item_field, ITEM_NAMES),
)
