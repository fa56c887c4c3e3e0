"""Kasumi's regulated areas: an old notice, the tightening that is in force, and a change that is being heard."""

from datetime import date
from typing import Any

from apps.areas import geometry
from apps.areas.models import Designation, District, LocalRule, Zone
from apps.areas.selectors.addresses import locate
from apps.areas.services import consultation, designations, uploads, zones
from apps.areas.services.address_files import upload_addresses
from apps.areas.services.local_rules import save_local_rule
from apps.core.dates import fiscal_year
from apps.core.models import User
from odorcalc import Standards
from odorcase.demo import geography
from odorcase.demo.city import City

# Each zone's use districts, and its standards under the first notice.
ZONES = {
    "第1種区域": ("LR", Standards.for_index(15)),
    "第2種区域": ("CQ", Standards.for_index(15)),
    "第3種区域": ("IX", Standards.for_index(18)),
    "農業集落区域": ("F", Standards.for_intensity("2.5")),
}
YEAR = 365


def place(city: City, address: str) -> dict[str, Any]:
    """The address, `lat` and `lon` of a place such as 栄町二丁目5-12. Blocks run from 1 to 9."""
    found = locate(city.organisation, address)
    if found is None:
        raise LookupError(f"Kasumi has no {address}")
    return {"address": f"香澄市{address}", "lat": found[0], "lon": found[1]}


def add(city: City) -> None:
    officer, year = city.staff["officer"], fiscal_year(city.today)
    with city.at(6 * YEAR):
        upload_addresses(_address_file(), "位置参照情報（架空）.csv", by=city.staff["administrator"])
        first = _enter_first_notice(officer, date(year - 14, 4, 1))
        save_local_rule(
            LocalRule(),
            by=officer,
            name="香澄市畜産環境指導指針",
            kind=LocalRule.Kind.GUIDELINE,
            standards=Standards.for_index(18),
            zones=[first.zones.get(name="農業集落区域")],
            first_day=date(year - 10, 4, 1),
        )
    with city.at((city.today - date(year - 5, 10, 1)).days) as day:
        change = designations.start_designation(
            by=officer, reason="住居系の地域で苦情が続いているため、基準を強化する。"
        )
        zones.save_zone(change.zones.get(name="第1種区域"), by=officer, standards=Standards.for_index(12))
        city.records["designation"] = designations.announce(
            change, by=officer, notice_number="香澄市告示第87号", notice_on=day, in_force_on=date(year - 4, 4, 1)
        )
    _draft_change(city, officer, date(year + 1, 10, 1))


def _address_file() -> bytes:
    rows = [
        f"{each.prefecture},{each.city},{each.town},{each.block},{each.lat},{each.lon},1"
        for each in geography.addresses()
    ]
    return "\r\n".join(["都道府県名,市区町村名,大字・丁目名,街区符号・地番,緯度,経度,住居表示フラグ", *rows]).encode(
        "cp932"
    )


def _enter_first_notice(by: User, in_force_on: date) -> Designation:
    draft = designations.start_designation(by=by, is_transcript=True)
    uploads.add_map(draft, {"香澄市域（架空）.geojson": geography.boundary_file()}, by=by, purpose="boundary")
    uploads.add_map(draft, {"用途地域（架空）.geojson": geography.districts_file()}, by=by)
    zone_of_use: dict[str, int] = {}
    for name, (letters, standards) in ZONES.items():
        zone = zones.save_zone(Zone(designation=draft), by=by, name=name, standards=standards)
        zone_of_use |= {geography.USES[letter]: zone.pk for letter in letters}
    zones.assign_districts(
        draft, {each.pk: zone_of_use[each.properties["用途地域"]] for each in draft.districts.all()}, by=by
    )
    notice_on = in_force_on.replace(month=3)
    return designations.announce(
        draft, by=by, notice_number="香澄市告示第31号", notice_on=notice_on, in_force_on=in_force_on
    )


def _draft_change(city: City, by: User, in_force_on: date) -> None:
    with city.at(150) as day:
        request = consultation.record_request(
            by=by,
            requester="朝霧町長",
            addressee="香澄市長",
            asks="designate",
            content="香澄市下新田の事業場からのにおいについて、隣接する本町の住民から苦情があるため、同地区を規制地域に指定されたい。",
            requested_on=day,
        )
    with city.at(40) as day:
        reason = "商業系・準工業の地域で住宅が増えたため基準を強化し、あわせて下新田地区を規制地域に加える。"
        draft = designations.start_designation(by=by, reason=reason, in_force_on=in_force_on)
        zone = zones.save_zone(draft.zones.get(name="第2種区域"), by=by, standards=Standards.for_index(13))
        outline = geometry.to_geojson(geography.cell(*geography.TOWNS["下新田"][0]))
        zones.save_district(District(designation=draft), by=by, outline=outline, zone=zone)
        answer = "下新田地区を第2種区域に加える変更案を作成し、手続を進めています。"
        consultation.answer_request(request, by=by, on=day, answer=answer, designation=draft)
        [opinion] = consultation.ask_opinions(draft, by=by, on=day, mayor="朝霧町長")
        consultation.ask_opinions(draft, by=by, on=day, mayor="夕凪市長")
    with city.at(21) as day:
        consultation.answer_opinion(opinion, by=by, on=day, answer="異議ありません。早期の施行を希望します。")
    city.records["draft_designation"] = draft
