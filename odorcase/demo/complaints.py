"""Complaints from fictional residents, through every channel."""

import math
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from io import BytesIO
from random import Random
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from PIL import Image, ImageOps

from apps.cases.models import Case
from apps.cases.selectors import METRES_PER_DEGREE
from apps.complaints import services
from apps.complaints.models import Addition, Complaint, Open311Key, PrivateLink
from apps.complaints.selectors.places import district_at
from apps.complaints.services import desk, replies, residents
from apps.complaints.smells import Smell
from odorcase.demo.areas import place
from odorcase.demo.city import City

Channel = Complaint.Channel
FAMILIES = ["青木 あおき", "石井 いしい", "上田 うえだ", "遠藤 えんどう", "岡本 おかもと", "加藤 かとう", "木村 きむら"]
GIVEN = ["由美 ゆみ", "隆 たかし", "直子 なおこ", "浩二 こうじ", "千春 ちはる", "実 みのる", "和代 かずよ", "翔 しょう"]
# By a word of the case's title.
REPORTS = {
    "野焼き": (Smell.SMOKE, "畑で何かを燃やしている。煙が家に入り、洗濯物ににおいがつく。"),
    "側溝": (Smell.ROTTEN_EGGS, "側溝からどぶのようなにおいがする。雨の少ない日は特にひどい。"),
    "ストーブ": (Smell.SMOKE, "夕方になると近所の煙突から煙が流れてくる。のどが痛い。"),
    "薬品": (Smell.THINNER, "夜10時ごろ、薬品のようなにおいがする。どこからかは分からない。"),
    "飲食店": (Smell.COOKING, "店の換気扇から油のにおいが流れてきて、窓を開けられない。"),
    "豚舎": (Smell.MANURE, "豚舎のほうから、ふん尿のにおいがする。朝と夕方が強い。"),
    "塗装": (Smell.THINNER, "平日の昼間、シンナーのにおいで頭が痛くなる。"),
    "魚粉": (Smell.ROTTEN_FISH, "魚の腐ったようなにおいで食事がとれない。夜も眠れない。"),
    "操業": (Smell.SCORCHED, "工場が再開してから、焦げたようなにおいが毎日のように続いている。"),
    "化製": (Smell.ROTTEN_EGGS, "早朝、工場のほうから物が腐ったようなにおいがして目が覚める。"),
    "地域外": (Smell.SOUR, "積んである物から、発酵したような酸っぱいにおいがする。"),
}
FOLLOW_UPS = [
    "風向きによって家の中までにおう。近所でも話題になっている。",
    "先週より強くなっている。子どもが気分が悪いと言っている。",
    "洗濯物を外に干せない。いつごろ改善されるのか知りたい。",
    "通勤で前を通るたびににおう。今朝は特にひどかった。",
    "雨戸を閉めてもにおいが入ってくる。一度見に来てほしい。",
]
COUNTS = {"fishmeal": 6, "rendering": 4, "changed_hands": 4, "pig_farm": 3, "paint_shop": 2, "restaurant": 2}
CHANNELS = [Channel.PHONE] * 6 + [Channel.COUNTER, Channel.EMAIL, Channel.MAYOR, Channel.COUNCILLOR]


def resident(number: int) -> dict[str, str]:
    (family, family_kana), (given, given_kana) = FAMILIES[number % 7].split(), GIVEN[number % 8].split()
    return {"name": f"{family} {given}", "kana": f"{family_kana} {given_kana}", "phone": f"000-0000-{number + 1:04d}"}


def downwind_of(city: City, case: Case, chance: Random) -> dict[str, Any]:
    lat, lon = case.place or (0, 0)
    metres, bearing = chance.uniform(90, 200), math.radians(chance.gauss(135, 25))
    lat += metres * math.cos(bearing) / METRES_PER_DEGREE
    lon += metres * math.sin(bearing) / METRES_PER_DEGREE / math.cos(math.radians(lat))
    district = district_at(city.organisation, "", (lat, lon))
    return {"lat": round(lat, 6), "lon": round(lon, 6), "address": f"{district}{chance.randint(1, 9)}番地付近"}


def add(city: City) -> None:
    with city.at(1100):
        administrator = city.staff["administrator"]
        desk.change_desk(by=administrator, shows_map=True, serves_open311=True, retention_years=5)
        desk.name_default_jurisdiction(city.organisation, by=administrator)
        desk.create_key("香澄市くらしアプリ（架空）", by=administrator, secret=desk.DEMO_KEY)
    chance = Random(1972)
    steps: list[tuple[int, Callable[[], object]]] = [
        (14, partial(keep_a_diary, city, city.cases["rendering"], chance)),
        (9, partial(answer_on_the_spot, city)),
        (4, partial(send_from_app, city, 4, "南台二丁目7", Smell.SMOKE, "ビニールを燃やすようなにおいがします。")),
        (2, partial(draft_a_reply, city, city.cases["restaurant"])),
        (1, partial(send_from_app, city, 1, "駅前2", Smell.ROTTEN_EGGS, "駅前広場のマンホールの近くがくさいです。")),
        (1, partial(report_in_the_evening, city, city.cases["fishmeal"], chance)),
    ]
    for key, case in city.cases.items():
        opened, count = (city.today - case.opened_on).days, COUNTS.get(key, 1)
        for later in range(count):
            days_ago = opened - min(opened // count, 18) * later
            steps.append((days_ago, partial(log, city, case, days_ago, len(steps), chance)))
    # In order of time, so that the numbers are too.
    for _days_ago, step in sorted(steps, key=lambda planned: -planned[0]):
        step()


def log(city: City, case: Case, days_ago: int, number: int, chance: Random) -> None:
    smell, words = next((told for word, told in REPORTS.items() if word in case.title), (Smell.OTHER, ""))
    channel = chance.choice(CHANNELS)
    with city.at(days_ago, 9, 31 + number % 25):
        services.log_complaint(
            by=city.staff["intake"],
            case=case,
            channel=channel,
            referrer="市議会議員（架空）" if channel == Channel.COUNCILLOR else "",
            noticed_at=timezone.now() - timedelta(hours=chance.choice([1, 3, 4, 12, 15])),
            smell=smell,
            description=FOLLOW_UPS[number % len(FOLLOW_UPS)] if case.complaints.exists() else words,
            intensity=chance.choice([2, 3, 3, 4, 4, 5]),
            frequency=chance.choice(["sometimes", "sometimes", "daily", "first"]),
            health_effects=chance.sample(["headache", "nausea", "sleep", "daily_life"], chance.randint(0, 2)),
            source_kind=case.source_kind,
            contact=None if number % 6 == 5 and not case.facility else resident(number),
            **downwind_of(city, case, chance),
        )


def sky() -> SimpleUploadedFile:
    picture = BytesIO()
    ImageOps.colorize(Image.linear_gradient("L"), "steelblue", "bisque").save(picture, "JPEG")
    return SimpleUploadedFile("sky.jpg", picture.getvalue())


def report(city: City, number: int, **fields: Any) -> PrivateLink:
    contact = {**resident(number), "email": f"resident{number}@kasumi.example"}
    return residents.report(city.organisation, sender="demo", contact=contact, noticed_at=timezone.now(), **fields)


def keep_a_diary(city: City, case: Case, chance: Random) -> None:
    with city.at(14, 6, 10):
        words = "今朝も強いにおいがしました。工場の煙突から白い煙が出ています。"
        where = downwind_of(city, case, chance)
        link = report(city, 0, smell=Smell.ROTTEN_EGGS, intensity=4, description=words, photos=[sky()], **where)
    with city.at(14, 9):
        services.file_complaint(link.complaint, by=city.staff["intake"], case=case)
        body = "早朝に現地を確認する予定です。においを感じた時刻を、におい日記に記録していただけると助かります。"
        residents.send_message(link.complaint, by=city.staff["officer"], body=body)
    for days_ago, intensity, words in ((10, 4, "北西の風。"), (6, 0, "雨。においなし。"), (3, 3, "30分ほどで消えた。")):
        with city.at(days_ago, 5, 45):
            smell = Smell.ROTTEN_EGGS if intensity else ""
            residents.add_to_report(link, kind=Addition.Kind.DIARY, intensity=intensity, smell=smell, body=words)


def draft_a_reply(city: City, case: Case) -> None:
    findings = "現地を確認したところ、お申出のにおいを確認しました。事業者にフィルターの清掃を求めました。"
    outlook = "清掃の後に、改めて現地を確認します。"
    with city.at(2, 11):
        replies.draft_reply(
            case.complaints.earliest("pk"), by=city.staff["officer"], findings=findings, outlook=outlook
        )


def answer_on_the_spot(city: City) -> None:
    words = "台所の排水口からにおいがする。トラップの水切れの確認を案内した。"
    fields: dict[str, Any] = {"smell": Smell.ROTTEN_EGGS, "description": words, **place(city, "泉町二丁目4-8")}
    with city.at(9, 13):
        services.log_complaint(by=city.staff["intake"], settlement="answered", source_kind="daily_life", **fields)


def send_from_app(city: City, days_ago: int, address: str, smell: str, words: str) -> None:
    key = Open311Key.objects.get(organisation=city.organisation)
    with city.at(days_ago, 12, 20):
        residents.report_through_app(key, service_code="odor", smell=smell, description=words, **place(city, address))


def report_in_the_evening(city: City, near: Case, chance: Random) -> None:
    words, where = "夕方から魚の腐ったようなにおいが続いています。", downwind_of(city, near, chance)
    with city.at(1, 20, 5):
        report(city, 1, smell=Smell.ROTTEN_FISH, intensity=3, description=words, suspected_source="魚粉工場", **where)
