"""Cases of every kind. Later parts add their complaints, measurements and measures."""

from random import Random
from typing import NamedTuple

from django.utils import timezone

from apps.cases import services
from apps.cases.models import Case, Visit
from odorcase.demo.areas import place
from odorcase.demo.city import City

Source = Case.Source
Outcome = Case.Outcome


class Story(NamedTuple):
    title: str
    source: Source
    # A facility's key, or an address.
    where: str
    smell: str
    advice: str


def business(facility: str, title: str, smell: str, advice: str) -> Story:
    return Story(title, Source.BUSINESS, facility, smell, advice)


BURNING = Story("畑での野焼き", Source.OPEN_BURNING, "山田8", "草木を燃やす煙", "焼却をやめ、収集に出すよう伝えた。")
DRAIN = Story("側溝の下水臭", Source.WATERWAY, "本町二丁目3", "どぶのようなにおい", "道路管理課に清掃を依頼した。")
STOVE = Story(
    "住宅の薪ストーブの煙", Source.DAILY_LIFE, "桜台一丁目6", "焦げたにおい", "乾いた薪を使うようお願いした。"
)
UNKNOWN = Story("夜間の薬品のようなにおい", Source.UNKNOWN, "東町一丁目1", "", "")
RESTAURANT = business(
    "restaurant", "飲食店の排気のにおい", "焼けた油のにおい", "フィルターの清掃と排気の向きの変更を助言した。"
)
PIG_FARM = business("pig_farm", "豚舎と堆肥舎のにおい", "し尿のにおい", "堆肥の切り返しの時間帯を見直すよう助言した。")

# By key: days ago, and the story.
CURRENT = {
    "paint_shop": (900, business("paint_shop", "塗装工場のシンナー臭", "シンナーのにおい", "活性炭の交換を助言した。")),
    "fishmeal": (420, business("fishmeal", "魚粉工場の腐敗臭", "魚の腐ったにおい", "原料を屋内で保管するよう求めた。")),
    "changed_hands": (
        200,
        business("changed_hands", "操業再開後の強いにおい", "鼻をつくにおい", "脱臭装置の点検を求めた。"),
    ),
    "pig_farm": (60, PIG_FARM),
    "restaurant": (40, RESTAURANT),
    "rendering": (
        25,
        business("rendering", "化製工場の早朝のにおい", "腐敗臭と刺激臭", "搬入口の扉を閉めるよう求めた。"),
    ),
    "outside": (
        15,
        business("outside", "規制地域外の事業場のにおい", "発酵したようなにおい", "シートで覆うよう助言した。"),
    ),
    "unknown": (12, UNKNOWN),
    "burning": (8, BURNING),
    "daily_life": (5, STOVE),
    "waterway": (3, DRAIN),
}
NOT_YET_VISITED = {"unknown", "daily_life", "waterway"}
PAST = [BURNING, RESTAURANT, STOVE, BURNING, DRAIN, PIG_FARM, UNKNOWN, BURNING]
PAST_COUNT = 24
PAST_OUTCOMES = {Source.OPEN_BURNING: Outcome.STOPPED, Source.UNKNOWN: Outcome.NOT_CONFIRMED}


def add(city: City) -> None:
    chance = Random(1971)
    past = {f"past_{n}": (1080 - 41 * n + chance.randrange(15), PAST[n % len(PAST)]) for n in range(PAST_COUNT)}
    for key, (days_ago, story) in sorted((past | CURRENT).items(), key=lambda item: -item[1][0]):
        officer = city.staff["second_officer" if key in {"outside", "burning"} or key[-1] in "147" else "officer"]
        where = story.where[:-1] + str(chance.randint(1, 9)) if key in past else story.where
        at = {"facility": city.facilities[story.where]} if story.source == Source.BUSINESS else place(city, where)
        with city.at(days_ago, 9, 30):
            by = city.staff["intake"] if key == "waterway" else officer
            city.cases[key] = services.open_case(by=by, title=story.title, source_kind=story.source, **at)
        if key not in NOT_YET_VISITED:
            visit(city, city.cases[key], story, days_ago - chance.randint(0, 2), chance)
    with city.at(20, 16):
        note = "扉の自動閉鎖装置を見積もり中とのこと。敷地境界で測定することを伝えた。"
        services.add_note(city.cases["rendering"], by=city.staff["officer"], about="call_source", body=note)
    with city.at(6, 15):
        title = "フィルターの清掃後に再確認する"
        services.add_reminder(city.cases["restaurant"], by=city.staff["officer"], title=title, due_on=city.today)


def visit(city: City, case: Case, story: Story, days_ago: int, chance: Random) -> None:
    lat, lon = case.place or (0, 0)
    with city.at(days_ago, 14, chance.randrange(0, 60, 5)):
        services.record_visit(
            case,
            by=case.assignee or city.staff["officer"],
            visited_at=timezone.now(),
            lat=round(lat - 0.0007, 6),
            lon=round(lon + 0.0005, 6),
            intensity=chance.choice([3, 3, 4]) if story.smell else 0,
            smell=story.smell,
            wind=Visit.Wind.LIGHT,
            wind_from_deg=Visit.Bearing.NW,
            spoke_to="現場責任者" if case.facility else "",
            advice=story.advice,
        )


def close_finished(city: City) -> None:
    for number in range(PAST_COUNT):
        case = city.cases[f"past_{number}"]
        outcome = PAST_OUTCOMES.get(Source(case.source_kind), Outcome.IMPROVED)
        close(city, case, (city.today - case.opened_on).days - 16 - number, outcome)
    close(city, city.cases["paint_shop"], 700, Outcome.IMPROVED)


def close(city: City, case: Case, days_ago: int, outcome: Outcome) -> None:
    case.refresh_from_db()
    if case.is_open:
        with city.at(days_ago, 16, 30):
            message = "現地を確認し、対応を終えました。においが続くときは、改めてご連絡ください。"
            services.close(case, by=city.staff["officer"], outcome=outcome, resident_message=message)
