"""The imported register, and what has happened to its licences."""

from datetime import date, timedelta

from django.contrib.auth.hashers import make_password
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.core import exports
from apps.licensing import rules
from apps.licensing.models import Account, Licence, Person, Revocation
from apps.licensing.services import bodies, misconduct, people, reminders, revocations, sheets
from odorcase.demo.city import City
from odorcase.demo.licensing.office import Office, scan

HEADINGS = ["免状番号", "氏名", "フリガナ", "生年月日", "初回交付年月日", "有効期限", "本籍地", "住所"]
# By key: the licence's number, its holder, and the days from today to its expiry.
JUDGES = {
    "valid": ("1201", "香川 京子", "カガワ キョウコ", 900),
    "lapsing": ("1202", "森 修一", "モリ シュウイチ", 25),
    "revoked": ("1203", "黒田 隆", "クロダ タカシ", 700),
    "expired": ("1204", "早川 由美", "ハヤカワ ユミ", -120),
    "renewable": ("1205", "石井 健太郎", "イシイ ケンタロウ", 150),
    "accused": ("1206", "岡田 勇", "オカダ イサム", 1100),
    "deceased": ("1207", "藤原 静江", "フジワラ シズエ", 500),
    "recent": ("1208", "西村 彩", "ニシムラ アヤ", 1500),
}
# Those whom a visitor can sign in to the portal as.
IN_THE_PORTAL = {"花村 葵": "hanamura", "小林 翔太": "kobayashi", "森 修一": "mori"}


def _leave_a_preview(office: Office, today: date) -> None:
    """A list whose word for a status has to be asked about."""
    expires_on = today + timedelta(days=400)
    days = [date(1979, 8, 3), rules.months_before(expires_on, 60), expires_on]
    rows: list[list[object]] = [
        ["免状番号", "氏名", "生年月日", "交付年月日", "有効期限", "状態", "勤務先"],
        ["1101", "見本 一郎", *days, "現役", "見本環境分析センター"],
        ["1102", "見本 春子", *days, "有効", "見本市役所"],
    ]
    sheets.upload("judges", by=office.staff["clerk"], file=SimpleUploadedFile("支部の名簿.csv", exports.as_csv(rows)))


def bring_in(city: City, office: Office) -> dict[str, Licence]:
    rows: list[list[object]] = [list(HEADINGS)]
    for place, (number, name, kana, days_left) in enumerate(JUDGES.values(), 1):
        expires_on, born_on = city.today + timedelta(days=days_left), date(1958 + 3 * place, place, 2 * place)
        issued_on = rules.months_before(expires_on, 120)
        rows.append([number, name, kana, born_on, issued_on, expires_on, "架空県", f"架空県香澄市緑町{place}番地"])
    with city.at(200):
        office.bring_in("judges", "臭気判定士名簿.csv", rows)
    with city.at(3):
        _leave_a_preview(office, city.today)
    licences = Licence.objects.filter(organisation=office.organisation).select_related("person")
    by_number = {licence.number: licence for licence in licences}
    return {key: by_number[number] for key, (number, *_rest) in JUDGES.items()}


def add_events(city: City, office: Office) -> None:
    licences, minister = city.records["licences"], office.staff["minister"]
    with city.at(70):
        revocation = _call_hearing(city, office, licences["revoked"], held_days_ago=45)
    with city.at(30):
        revocations.record_hearing(
            revocation,
            by=minister,
            served_on=city.day(63),
            heard_on=city.day(45),
            presided_by="環境省 審理官 原田 進",
            hearing_record="本人は事実を認めた。主宰者は、取消しが相当との意見である。",
        )
        revocations.revoke(revocation, by=minister, reasons=f"{revocation.facts}これは測定に関する不正の行為に当たる。")
    licences["revoked"].refresh_from_db()
    # It has been held, so that a visitor can record it and decide.
    with city.at(25):
        _call_hearing(city, office, licences["accused"], held_days_ago=2)
    with city.at(9) as day:
        people.record_death(licences["deceased"].person, by=office.staff["clerk"], on=city.day(15))
        holder = {"name": minister.name, "post": minister.title, "born_on": date(1980, 7, 7)}
        card = bodies.issue_card(by=minister, valid_until=day + timedelta(days=365), **holder)
        details = "答案と帳簿の保管状況を検査した。指摘事項はない。"
        bodies.record_inspection(office.body, by=minister, on=day, card=card, details=details)
        details = "手数料の還付の件数と、還付までの日数。"
        bodies.demand_report(office.body, by=minister, details=details, until=day + timedelta(days=30))
    with city.at(1, 7):
        reminders.remind(office.organisation)
    for person in Person.objects.filter(organisation=office.organisation, name__in=IN_THE_PORTAL).order_by("-pk"):
        email = f"{IN_THE_PORTAL[person.name]}@mail.example"
        people.change_person(person, by=office.staff["clerk"], email=email)
        Account.objects.create(
            organisation=office.organisation, person=person, email=email, password=make_password(None)
        )


def _call_hearing(city: City, office: Office, licence: Licence, held_days_ago: int) -> Revocation:
    minister = office.staff["minister"]
    report = misconduct.enter_report(
        by=minister,
        sender="架空市",
        trustee="架空環境分析株式会社",
        judge_name=licence.person.name,
        licence_number=licence.number,
        cancelled_on=city.day(90),
        reason="パネル4名で行った判定試験を、6名で行ったものとして報告した。",
        contract=scan(),
    )
    return revocations.call_hearing(
        licence,
        by=minister,
        report=report,
        ground=Revocation.Ground.MISCONDUCT,
        facts=report.reason,
        hearing_at=city.moment(held_days_ago, 14),
        hearing_place="架空合同庁舎 第2会議室",
        hearing_office="環境省 担当室（架空都中央区官庁街1番）",
    )
