"""A prefecture, and a small town next to the city in which the governor's zone is in force."""

from datetime import date
from typing import Any

from apps.areas import geometry
from apps.areas.models import District, Zone
from apps.areas.services import consultation, designations, zones
from apps.complaints import services as complaints
from apps.core.dates import fiscal_year
from apps.core.models import Mayor, Organisation, User
from apps.core.roles import Role
from apps.facilities import services as facilities
from apps.facilities.models import Operator
from apps.reports.services import share_totals
from odorcalc import Standards
from odorcase.demo import geography
from odorcase.demo.city import City
from odorcase.demo.people import add_user

# Cells of the city's plan that lie just over its boundary.
ZONE_CELLS = [(8, 9), (9, 9), (8, 10), (9, 10)]


def add(city: City) -> None:
    prefecture = Organisation.objects.create(
        kind=Organisation.Kind.PREFECTURE, name="架空県", code="kaku", office="環境部 大気環境課", is_demo=True
    )
    town = Organisation.objects.create(
        name="朝霧町",
        code="asagiri",
        office="住民課",
        address="架空県朝霧町大字朝霧1番地",
        prefecture=prefecture,
        is_demo=True,
    )
    Mayor.objects.create(organisation=prefecture, name="大野 修一")
    Mayor.objects.create(organisation=town, name="原田 道子")
    official = add_user(prefecture, "prefecture", "松本 亮", "大気環境課 主査")
    clerk = add_user(town, "town", "井上 葵", "住民課 主事")
    add_user(town, "approver", "藤田 隆", "住民課長", Role.APPROVER)
    _designate(city, town, official, clerk)
    _work_in_town(city, clerk)
    share_totals(prefecture, by=city.staff["administrator"])


def _designate(city: City, town: Organisation, by: User, clerk: User) -> None:
    year = fiscal_year(city.today) - 3
    with city.at((city.today - date(year, 6, 1)).days) as day:
        draft = designations.start_designation(by=by, reason="朝霧町の中心部を規制地域に指定する（架空の告示）。")
        designations.update_designation(draft, by=by, towns=[town])
        zone = zones.save_zone(Zone(designation=draft), by=by, name="朝霧町中心区域", standards=Standards.for_index(15))
        outline = geometry.to_geojson(geometry.union([geography.cell(*each) for each in ZONE_CELLS]))
        zones.save_district(District(designation=draft), by=by, outline=outline, zone=zone)
        [opinion] = consultation.ask_opinions(draft, by=by, on=day)
    with city.at((city.today - date(year, 7, 1)).days) as day:
        consultation.answer_opinion(opinion, by=clerk, on=day, answer="異議ありません。")
        designations.announce(
            draft, by=by, notice_number="架空県告示第214号", notice_on=day, in_force_on=date(year, 10, 1)
        )


def _work_in_town(city: City, by: User) -> None:
    with city.at(600):
        address = "朝霧町大字朝霧120番地"
        operator = facilities.save_operator(
            Operator(), by=by, name="有限会社見本水産", representative="代表取締役 西村 見本", address=address
        )
        lat, lon = geography.point(9.3, 10.2)
        site: dict[str, Any] = {"name": "見本水産加工場", "industry": "seafood", "jsic": "09", "lat": lat, "lon": lon}
        facilities.register_facility(by=by, operator=operator, address=address, notes="架空の事業場です。", **site)
    for days_ago, source in ((500, "open_burning"), (430, "daily_life"), (330, "open_burning"), (90, "waterway")):
        with city.at(days_ago):
            words = "においの相談があり、対処の方法を案内した。"
            fields: dict[str, Any] = {"source_kind": source, "description": words, "address": "朝霧町大字朝霧"}
            complaints.log_complaint(by=by, settlement="answered", **fields)
