from datetime import date

import pytest

from apps.licensing.models import BodyPaper
from tests.core.factories import run_jobs
from tests.licensing.factories import photo, scan, table

ROOT = "/api/v1/licensing/"
TODAY = "2026-06-10"


@pytest.fixture
def post(api):
    def send(user, path, status=(200, 201), **body):
        response = api(user).post(f"{ROOT}{path}/", body, format="multipart" if "file" in body else "json")
        assert response.status_code in status, response.data
        return response.json()

    return send


def test_a_sitting_from_its_plan_to_its_certificates(desk, api, post):
    clerk = desk.clerk
    plan = {"kind": "examination", "title": "第1回", "held_on": TODAY, "closes_on": TODAY, "apply_to": "事務局"}
    sitting = post(clerk, "sittings", **plan)["id"]
    venue = post(clerk, "venues", sitting=sitting, name="東", address="架空県", starts_at="10:00", seats=5)["id"]
    post(clerk, f"sittings/{sitting}/announce", announced_on="2026-06-01")
    person = post(clerk, "people", name="森 修一", born_on="1980-01-01")["id"]
    application = post(clerk, "applications", person=person, kind="examination", venue=venue)
    path = f"applications/{application['id']}"
    assert sorted(post(clerk, f"{path}/complete", status=[400])) == ["fee", "photo", "proof-of-age"]
    post(clerk, f"{path}/papers", kind="photo", file=photo(), taken_on=TODAY)
    post(clerk, f"{path}/papers", kind="proof_of_age")
    post(clerk, f"bills/{application['bill']}/payments", yen=18_000, on=TODAY, method="cash")
    assert all(each["met"] for each in api(clerk).get(f"{ROOT}{path}/conditions/").json())
    assert post(clerk, f"{path}/complete")["seat"] == 1
    assert list(post(clerk, f"{path}/result", status=[400], marks=[80, 80, 80, 80, 101])) == ["practice"]
    assert post(clerk, f"{path}/result", marks=[80] * 5)["result"]["marks"] == [80] * 5
    version = post(clerk, f"sittings/{sitting}/submit")["version"]
    post(clerk, f"sittings/{sitting}/publish", status=[403], version=version)
    post(desk.approver, f"sittings/{sitting}/publish", version=version)
    assert api(clerk).get(f"{ROOT}sittings/{sitting}/tally/").json()["passing_seats"] == ["0001"]
    totals = api(clerk).get(f"{ROOT}entries/totals/", {"first": TODAY, "last": TODAY}).json()
    assert (totals["by_method"]["cash"]["net"], totals["owed_after"]) == (18_000, 0)


def test_a_register_is_previewed_stored_and_asked_about_a_day(desk, api, post):
    rows = [["免状番号", "氏名", "生年月日", "交付日", "有効期限"], [5, "森 修一", "1980/1/1", "2023/4/1", "2028/4/1"]]
    sheet, client = post(desk.clerk, "sheets", kind="judges", file=table(rows))["id"], api(desk.clerk)
    assert client.get(f"{ROOT}sheets/{sheet}/preview/").json()["rows"][0]["name"] == "森 修一"
    post(desk.clerk, f"sheets/{sheet}/confirm")
    run_jobs()
    [licence] = client.get(f"{ROOT}licences/", {"q": "第5号"}).json()["results"]
    answers = [
        client.get(f"{ROOT}licences/{licence['id']}/standing/", {"on": on}) for on in ("2028-04-01", "2028-04-02")
    ]
    assert [answer.json()["is_licensed"] for answer in answers] == [True, False]


def test_the_minister_designates_a_body_and_revokes_a_licence(desk, post, today_is):
    minister = desk.minister
    entries = {"name": "協会", "legal_form": "association", "address": "架空県", "representative": "会長"}
    body = f"bodies/{post(minister, 'bodies', applied_on=TODAY, **entries)['id']}"
    for kind in BodyPaper.Kind.values:
        post(minister, f"{body}/papers", kind=kind, file=scan())
    post(minister, f"{body}/review", plan_is_sound=True, has_means=True, accounts_are_apart=True)
    assert post(minister, f"{body}/designate", first_day=TODAY)["state"] == "designated"
    demand = post(minister, f"{body}/demands", details="件数", until="2026-07-01")["id"]
    assert post(desk.clerk, f"oversight/{demand}/record-answer", answer="3件")["answered_on"] == TODAY

    licence = desk.licence()
    notice = {"licence": licence.pk, "ground": "offence", "facts": "罪", "hearing_place": "室", "hearing_office": "省"}
    post(desk.clerk, "revocations", status=[403], hearing_at="2026-06-24T10:00", **notice)
    revocation = f"revocations/{post(minister, 'revocations', hearing_at='2026-06-24T10:00', **notice)['id']}"
    today_is(2026, 6, 24)
    post(
        minister,
        f"{revocation}/hearing",
        served_on=TODAY,
        heard_on="2026-06-24",
        presided_by="原",
        hearing_record="記録",
    )
    post(minister, f"{revocation}/revoke", reasons="理由")
    licence.refresh_from_db()
    assert licence.ended_on == date(2026, 6, 24)
