from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, ImageDraw

from apps.core import exports
from apps.core.models import Organisation, User
from apps.core.roles import Role
from apps.licensing.models import Body, BodyPaper, Sitting
from apps.licensing.services import bodies, office, sheets
from apps.licensing.services.papers import PHOTO_PX
from odorcase.demo.city import City
from odorcase.demo.people import add_user

# By the start of their mail addresses.
STAFF = {
    "clerk": ("松本 由紀", "試験係", Role.OFFICER),
    "examiner": ("井上 正人", "試験委員長", Role.APPROVER),
    "minister": ("木村 浩", "環境省 担当官", Role.MINISTER),
    "secretary": ("清水 智子", "総務係", Role.ADMINISTRATOR),
    "inspector": ("林 昭", "監事", Role.AUDITOR),
}


@dataclass
class Office:
    organisation: Organisation
    staff: dict[str, User]
    body: Body

    def bring_in(self, kind: str, name: str, rows: exports.Rows, sitting: Sitting | None = None) -> None:
        clerk, file = self.staff["clerk"], SimpleUploadedFile(name, exports.as_csv(rows))
        sheets.store(sheets.upload(kind, by=clerk, file=file, sitting=sitting), by=clerk)


@cache
def _picture(is_portrait: bool) -> bytes:
    image, saved = Image.new("RGB", PHOTO_PX, "#d5e0ec" if is_portrait else "white"), BytesIO()
    draw = ImageDraw.Draw(image)
    if is_portrait:
        draw.ellipse((126, 130, 346, 400), fill="#7d8ca0")
        draw.ellipse((20, 430, 452, 950), fill="#7d8ca0")
    else:
        draw.text((236, 354), "FICTIONAL PAPER", fill="gray", anchor="mm", font_size=40)
    image.save(saved, "JPEG")
    return saved.getvalue()


def scan(*, is_portrait: bool = False) -> SimpleUploadedFile:
    return SimpleUploadedFile("見本.jpg", _picture(is_portrait))


def found_office(city: City) -> Office:
    organisation = Organisation.objects.create(
        kind=Organisation.Kind.LICENSING_OFFICE,
        name="臭気判定士試験事務局",
        code="judges",
        address="架空都中央区港町二丁目3番4号",
        phone="000-000-0100",
        is_demo=True,
    )
    staff = {key: add_user(organisation, key, *person) for key, person in STAFF.items()}
    with city.at(400) as day:
        settings = {"minister": "大空 太郎", "pay_to": "申請書に収入印紙を貼ってください。", "portal_is_open": True}
        office.change_settings(by=staff["secretary"], **settings)
        office.adopt_statutory_fees(by=staff["secretary"], first_day=day)
        return Office(organisation, staff, _designate(staff["minister"], day))


def _designate(by: User, day: date) -> Body:
    body = bodies.enter_application(
        by=by,
        name="一般社団法人 架空におい技術協会",
        legal_form=Body.Form.ASSOCIATION,
        address="架空都中央区港町二丁目3番4号",
        representative="会長　青山 薫",
        pay_to="架空銀行 港町支店 普通 0000000\nシヤ）カクウニオイギジユツキヨウカイ",
        applied_on=day - timedelta(days=60),
    )
    bodies.add_papers(body, by=by, papers={kind: [scan()] for kind in BodyPaper.Kind.values})
    findings = "実施計画と直近の財務諸表を審査し、基準に適合すると認めた。"
    bodies.review(body, by=by, plan_is_sound=True, has_means=True, accounts_are_apart=True, findings=findings)
    conditions = "試験及び嗅覚検査の結果を、合格発表の後速やかに環境大臣に報告すること。"
    bodies.designate(body, by=by, first_day=day, last_day=day + timedelta(days=1825), conditions=conditions)
    return bodies.announce(body, by=by, announced_on=day, gazette="第0000号")
