from datetime import timedelta
from io import BytesIO

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone
from PIL import Image

from apps.cases import services as cases
from apps.complaints import services, tasks
from apps.complaints.models import Addition, Complaint, Enclosure, PrivateLink
from apps.complaints.services import desk, residents
from tests.cases.factories import make_case
from tests.complaints.factories import HOME, RESIDENT, make_complaint
from tests.core.factories import run_jobs
from tests.facilities.factories import make_facility

REPORT = HOME | {"smell": "smoke"}


@pytest.fixture
def form(city):
    return reverse("complaints:report", args=[city.code])


def photo(size=(40, 30)):
    exif = Image.Exif()
    exif[0x013B] = "Hanako Ayanokoji"
    exif.get_ifd(0x8825)[2] = (36.0, 6.0, 18.0)
    content = BytesIO()
    Image.new("RGB", size).save(content, "JPEG", exif=exif)
    return SimpleUploadedFile("hanako-home.jpg", content.getvalue())


def mails(mailoutbox):
    tasks.tell_of_endings()
    run_jobs()
    sent, mailoutbox[:] = list(mailoutbox), []
    return sent


def test_a_report_is_followed_from_receipt_to_closing(city, officer, client, form, mailoutbox):
    page = client.post(form, REPORT | RESIDENT | {"description": "自由記述"}, follow=True)
    complaint = Complaint.objects.get()
    private = complaint.link.get_absolute_url()
    assert (complaint.channel, complaint.number in page.text) == ("web", True)
    [receipt] = mails(mailoutbox)
    assert (receipt.to, private in receipt.body, "自由記述" in receipt.body) == ([RESIDENT["email"]], True, False)

    case = services.file_complaint(complaint, by=officer, facility=make_facility(city, "内緒工場"))
    cases.record_visit(case, by=officer, advice="内緒の助言")
    page = client.get(private).text
    assert ("We are looking into it" in page, "visited the area" in page, "内緒" in page) == (True, True, False)
    assert mails(mailoutbox) == []

    cases.close(case, by=officer, outcome="improved", note="内緒", resident_message="装置が直りました。A&B")
    [ending] = mails(mailoutbox)
    assert "装置が直りました。A&B" in ending.body
    assert "装置が直りました。" in client.get(private).text
    assert mails(mailoutbox) == []

    cases.transfer(cases.reopen(case, by=officer, reason="再発"), by=officer, office="県の保健所", note="所管")
    assert "県の保健所" in mails(mailoutbox)[0].body


def test_the_ending_of_the_case_that_took_ours_in_is_mailed_and_the_merge_is_not(city, officer, mailoutbox):
    ours, other = make_case(city), make_case(city)
    make_complaint(city, ours, contact=RESIDENT)
    [receipt] = mails(mailoutbox)
    assert "受け付けました" in receipt.subject
    cases.merge(ours, into=other, by=officer)
    assert mails(mailoutbox) == []
    cases.close(other, by=officer, outcome="improved")
    assert len(mails(mailoutbox)) == 1


@pytest.mark.parametrize(("settlement", "count"), [("referred", 1), ("invalid", 0)])
def test_ending_with_no_case_is_mailed_unless_it_was_no_complaint(city, intake, mailoutbox, settlement, count):
    complaint = make_complaint(city, contact=RESIDENT)
    mails(mailoutbox)
    services.settle(complaint, by=intake, settlement=settlement)
    assert len(mails(mailoutbox)) == count


def test_correcting_the_email_address_kills_the_link_that_went_astray(city, intake, client, mailoutbox):
    complaint = make_complaint(city, contact=RESIDENT)
    astray = PrivateLink.objects.get().get_absolute_url()
    services.change_complaint(complaint, by=intake, contact={"email": "right@example.org"})
    assert client.get(astray).status_code == 404
    assert PrivateLink.objects.get().token in mails(mailoutbox)[-1].body


def test_a_double_click_makes_one_complaint_and_one_mail(client, form, mailoutbox):
    sent = REPORT | RESIDENT | {"nonce": client.get(form).context["form"]["nonce"].value()}
    first, second = (client.post(form, sent | {"photos": photo()}) for _ in range(2))
    assert first.url == second.url
    assert (Complaint.objects.count(), Enclosure.objects.count(), len(mails(mailoutbox))) == (1, 1, 1)


def test_a_photo_loses_its_exif_data_and_its_name(client, form):
    assert Image.open(photo()).getexif().get_ifd(0x8825)
    client.post(form, REPORT | {"photos": photo()})
    stored = Enclosure.objects.get().attachment
    assert not Image.open(BytesIO(stored.read())).getexif()
    assert (b"Hanako" in stored.read(), stored.name) == (False, "photo.jpg")


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("description", lambda: "あ" * 4001),
        ("description", lambda: "a\0b"),
        ("photos", lambda: [photo() for _ in range(4)]),
        ("photos", lambda: SimpleUploadedFile("a.jpg", b"not a picture")),
        ("photos", lambda: SimpleUploadedFile("a.jpg", photo().read() + bytes(10 * 2**20))),
        ("homepage", lambda: "filled in by a program"),
        ("lat", lambda: "nan"),
    ],
)
def test_what_is_too_large_or_unreadable_is_refused_and_the_rest_stays(client, form, field, value):
    page = client.post(form, REPORT | {"name": "残る名前", field: value()})
    assert (list(page.context["form"].errors), "残る名前" in page.text) == ([field], True)
    assert not Complaint.objects.exists()


def test_an_oversized_post_is_refused_before_it_is_read(client, form):
    assert client.post(form, REPORT, CONTENT_LENGTH=str(32 * 2**20)).status_code == 413


def test_the_eleventh_report_in_an_hour_waits_and_a_neighbour_does_not(client, form):
    assert {client.post(form, REPORT).status_code for _ in range(10)} == {302}
    refused = client.post(form, REPORT | {"description": "十一件目"})
    assert (refused.status_code, "十一件目" in refused.text, Complaint.objects.count()) == (429, True, 10)
    assert client.post(form, REPORT, headers={"X-Forwarded-For": "192.0.2.9"}).status_code == 429
    assert client.post(form, REPORT, REMOTE_ADDR="192.0.2.1").status_code == 302
    with time_machine.travel(timezone.now() + timedelta(minutes=61)):
        assert client.post(form, REPORT).status_code == 302


def test_the_diary_and_notes_reach_the_desk_once_and_stay_unread_until_marked(city, intake, client, pages):
    complaint = make_complaint(city, make_case(city), contact=RESIDENT)
    private, home = PrivateLink.objects.get().get_absolute_url(), reverse("complaints:home_panel")
    entry = {"kind": "diary", "diary-at": "2020-06-10T21:30", "diary-intensity": "0", "diary-nonce": "a"}
    for _ in range(2):
        client.post(private, entry)
    assert client.post(private, {"kind": "note"}).context["form"].errors
    assert "また臭います" in client.post(private, {"kind": "note", "note-body": "また臭います"}, follow=True).text
    assert "2 unread" in pages(intake).get(home).text

    seen = pages(intake).get(complaint.get_absolute_url()).context["newest_unread"]
    client.post(private, {"kind": "note", "note-photos": photo()})
    pages(intake).post(reverse("complaints:mark_read", args=[complaint.pk]), {"up_to": seen})
    assert "1 unread" in pages(intake).get(home).text
    assert Addition.objects.get(kind="diary").intensity == 0


def test_the_private_page_cannot_be_asked_who_else_complained(city, officer, client):
    case = make_case(city)
    make_complaint(city, case, contact=RESIDENT)
    link = residents.renew_link(make_complaint(city, case), by=officer)
    guesses = f"{RESIDENT['name']}か、別人か"
    residents.send_message(link.complaint, by=officer, body="綾小路さんからも届いています")
    page = client.post(link.get_absolute_url(), {"kind": "note", "note-body": guesses}, follow=True).text
    assert (guesses in page, "■■■からも届いています" in page) == (True, True)


def test_the_form_can_be_closed_while_links_live_on(city, administrator, client, form):
    private = client.post(form, REPORT).url
    desk.change_desk(by=administrator, takes_reports=False)
    assert (client.post(form, REPORT).status_code, client.get(private).status_code) == (404, 200)


def test_the_public_site_can_be_off_or_alone(city, officer, client, pages, form, settings, mailoutbox):
    settings.PUBLIC_SITE = "off"
    assert (client.get(form).status_code, pages(officer).get("/complaints/").status_code) == (404, 200)
    make_complaint(city, contact=RESIDENT)
    assert "http" not in mails(mailoutbox)[0].body

    settings.PUBLIC_URL = "https://odor.example"
    make_complaint(city, contact=RESIDENT)
    assert "https://odor.example/follow/" in mails(mailoutbox)[0].body

    settings.PUBLIC_SITE = "only"
    assert (client.get(form).status_code, pages(officer).get("/complaints/").status_code) == (200, 404)


def person(number):
    return {"name": f"住民 {number}", "phone": f"090-0000-000{number}"}


@pytest.mark.parametrize(
    ("contacts", "labels"),
    [
        ([person(1), person(2), person(3), None], ["4 complaints"]),
        ([person(1), person(2), person(2), person(2)], []),
        ([person(1), person(2), None, None, None], []),
        ([person(1), {"name": "住民 2"}, {"phone": "09000000002"}, person(2)], []),
    ],
)
def test_the_public_map_never_shows_a_square_with_under_three_reporters(city, administrator, client, contacts, labels):
    url, case = reverse("complaints:public_map", args=[city.code]), make_case(city)
    for contact in contacts:
        make_complaint(city, case, contact=contact, received_at=timezone.now() - timedelta(days=40))
    make_complaint(city, case, contact=person(9))
    assert client.get(url).status_code == 404
    desk.change_desk(by=administrator, shows_map=True)
    page = client.get(url)
    assert [outline["label"] for outline in page.context["outlines"]] == labels
    assert str(HOME["lat"]) not in page.text
