import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.contracts.checking import check
from apps.contracts.models import Contract, Contractor, Flag, WorkOrder
from apps.contracts.services import deliveries
from apps.core.models import Organisation, User
from apps.measurements.models import Measurement
from tests.contracts.factories import HEADER, deliver, issue, place, row, scan
from tests.letters.factories import approve
from tests.panels.factories import make_panel
from tests.uploads.sheets import sheet

TERM = {"first_day": "2026-04-01", "last_day": "2027-03-31"}


def results(*rows):
    return SimpleUploadedFile("results.csv", sheet(*rows or [row()], header=HEADER))


def sent(client, url, data=None):
    """The page that an accepted form leads to."""
    response = client.post(url, data or {})
    assert response.status_code == 302, response.context["form"].errors
    return response["Location"]


@pytest.mark.slow
def test_from_an_empty_register_to_a_paid_invoice(officer, case, pages, clock):
    office = pages(officer)
    page = sent(office, "/contracts/contractors/new/", {"kind": "company", "name": "<i>分析</i>", "address": "市内"})
    licence = {"judge": "香川 京子", "number": "1234", "valid_from": "2023-04-01", "valid_until": "2028-03-31"}
    sent(office, f"{page}judges/new/", licence | {"file": scan()})
    assert "<i>分析" not in office.get(page).text
    contractor = Contractor.objects.get()

    terms = {"title": "測定", "contractor": contractor.pk, "officer": officer.pk, "pricing": "unit", **TERM}
    line = {"description_2": "臭気指数", "work_2": "odor-index", "unit_yen_2": "４０，０００円"}
    refused = office.post("/contracts/new/", terms | line)
    assert (refused.context["form"].errors.keys(), "臭気指数" in refused.text) == ({"quantity_2"}, True)
    page = sent(office, "/contracts/new/", terms | line | {"quantity_2": "3"})
    sent(office, f"{page}edit/", terms | line | {"quantity_2": "5", "reason_for_choice": "唯一の事業者"})
    sent(
        office, f"{page}quotations/new/", {"contractor": contractor.pk, "quoted_on": "2026-05-20", "net_yen": "200,000"}
    )
    contract = Contract.objects.get()
    paper = contract.papers.get()
    sent(office, f"{paper.steps_url}submit/")
    approve(paper.letter)
    assert sent(office, f"{paper.steps_url}issue/", {"on": "2026-06-01"}) == page
    sent(office, f"{page}records/", {"officer": officer.pk, "file": scan()})
    assert office.get(f"{page}signed-copy/").status_code == 200

    need = f"/contracts/orders/new/?case={case.pk}&work=odor-index&kinds=boundary&planned_on=2026-06-10"
    assert "Order from them" in office.get(need).text
    assert "Order from them" not in office.get(need.replace("odor-index", "substances")).text
    particulars = {"due_on": "2026-06-24", "judge": contractor.judges[0].pk}
    assert "¥220,000 is left" in office.post(f"{need}&contract={contract.pk}", particulars | {"quantity_2": 6}).text
    sent(office, f"{need}&contract={contract.pk}", particulars | {"quantity_2": 1})
    order = WorkOrder.objects.get()
    clock(6, 12)
    office = pages(officer)
    delivery = sent(office, f"/work-orders/{order.pk}/upload/", {"file": results(), "judge": order.judge_id})
    sent(office, f"{delivery}deliver/")
    accepted = sent(office, f"/contracts/deliveries/{order.deliveries.get().pk}/accept/", {"quantity_2": 1})
    assert "Exceeds" in office.get(accepted).text

    bill = {"orders": order.pk, "number": "A-1", "received_on": "2026-06-12", "total_yen": "44,000"}
    sent(office, f"{page}invoices/new/", bill)
    sent(office, f"/contracts/invoices/{contract.invoices.get().pk}/pay/", {"paid_on": "2026-06-12"})
    assert "¥176,000" in office.get(page).text
    sent(office, "/contracts/budget/edit/", {"total_yen": "300000"})
    assert "¥80,000" in office.get("/contracts/budget/").text
    assert office.get("/contracts/budget/?export=csv").text.endswith("Total,44000,0,0,176000,220000\r\n")


@pytest.mark.slow
def test_an_amendment_and_a_renewal_start_from_the_terms_as_they_stand(officer, contract, pages):
    office, page = pages(officer), contract.get_absolute_url()

    def as_shown(url):
        form = office.get(url).context["form"]
        return {field.name: getattr(value, "pk", value) for field in form if (value := field.value()) is not None}

    assert "Nothing was changed" in office.post(f"{page}amend/", as_shown(f"{page}amend/") | {"body": "増量"}).text
    sent(office, f"{page}amend/", as_shown(f"{page}amend/") | {"body": "増量", "quantity_3": 2})
    issue(contract.papers.last())
    sent(office, f"{page}renew/", as_shown(f"{page}renew/"))
    renewal = contract.renewals.get()
    assert (renewal.fiscal_year, renewal.net_yen) == (2027, 210_020)


@pytest.mark.slow
def test_ending_a_licence_puts_an_alert_on_the_home_page_until_it_is_dealt_with(officer, contract, case, pages):
    office, order = pages(officer), place(contract, case)
    licence = {"judge": "香川 京子", "number": "1234", "valid_from": "2023-04-01", "valid_until": "2028-03-31"}
    sent(
        office,
        f"/contracts/qualifications/{order.judge_id}/",
        licence | {"ended_on": "2026-06-01", "was_revoked": "on"},
    )
    assert "was revoked" in office.get("/contracts/home/").text
    assert "Name another judge" in office.get(f"/cases/{case.pk}/work-orders/").text
    for flag in Flag.objects.all():
        sent(office, f"/contracts/alerts/{flag.pk}/", {"settlement": "解除を起案"})
    assert office.get("/contracts/home/").text == ""


@pytest.mark.slow
def test_a_contractor_starts_a_panel_test_from_its_order(contract, case, analyst, pages, api):
    order = place(contract, case)
    given = {"point_name": "北側", "sampled_at": "2026-06-01T10:00", "tested_on": "2026-06-01", "first_dilution": 10}
    given |= {"judge": order.judge_id, "panelists": [each.pk for each in make_panel(analyst)]}
    page = sent(pages(analyst), f"/work-orders/{order.pk}/panel-tests/new/", given)
    assert "Inject 300 mL" in pages(analyst).get(page).text
    url = f"/api/v1/contractor-orders/{order.pk}/panel-tests/"
    assert api(analyst).post(url, given | {"kind": "outlet"}).data.keys() == {"kind"}
    started = api(analyst).post(url, given | {"kind": "boundary"}).data
    assert (
        api(analyst).post(f"/api/v1/panel-tests/{started['id']}/begin/", {"set_number": 1}).data["state"] == "answering"
    )


@pytest.mark.slow
@pytest.mark.parametrize("work", ["odor-index", "substances"])
def test_the_demos_sample_sheet_can_be_delivered_at_once(officer, contract, case, pages, settings, work):
    settings.DEMO, order = True, place(contract, case, work=work)
    content = pages(officer).get(f"/work-orders/{order.pk}/form/?of=sample").content
    assert check(deliveries.receive(order, content, "sample.xlsx", by=officer, judge=order.judge)).is_whole


def test_an_administrator_invites_a_contractors_first_user(city, administrator, contractor, pages):
    Organisation.objects.filter(pk=city.pk).update(runs_installation=True)
    shown = pages(administrator).post(
        f"{contractor.get_absolute_url()}sign-in/", {"name": "分析 一", "email": "a@lab.example"}
    )
    invited = User.objects.get(email="a@lab.example")
    contractor.refresh_from_db()
    assert (contractor.laboratory, invited.organisation.kind) == (invited.organisation, "laboratory")
    assert "Link for signing in" in shown.text


@pytest.mark.slow
def test_the_whole_way_through_the_api(officer, case, contractor, analyst, api, clock):
    office, laboratory = api(officer), api(analyst)

    def post(client, path, data=None, **options):
        response = client.post(f"/api/v1/{path}/", data, **options)
        assert response.status_code in {200, 201}, response.data
        return response.data

    line = {"number": 1, "description": "臭気指数", "work": "odor-index", "quantity": 2, "unit_yen": 40_000}
    draft = post(office, "contracts", {"title": "測定", "contractor": contractor.pk, "lines": [line], **TERM})
    contract, paper = draft["id"], draft["papers"][0]
    assert office.post(f"/api/v1/contract-papers/{paper}/submit/").data.keys() == {"choice"}
    assert office.patch(f"/api/v1/contracts/{contract}/", {"lines": [line | {"unit_yen": 0.5}]}).status_code == 400
    assert office.patch(f"/api/v1/contracts/{contract}/", {"lines": [{"number": 1}]}).status_code == 400
    assert (
        office.patch(f"/api/v1/contracts/{contract}/", {"reason_for_choice": "唯一"}).data["price"]["total"] == 88_000
    )
    post(
        office,
        f"contracts/{contract}/quotations",
        {"contractor": contractor.pk, "quoted_on": "2026-06-01", "net_yen": 80_000},
    )
    post(office, f"contract-papers/{paper}/submit")
    approve(Contract.objects.get().papers.get().letter)
    post(office, f"contract-papers/{paper}/issue", {"on": "2026-06-01"})

    need = {"work": "odor-index", "kinds": ["boundary"], "planned_on": "2026-06-10"}
    assert [each["why_not"] for each in office.get("/api/v1/work-orders/offers/", need).data] == [[]]
    given = need | {"contract": contract, "case": case.pk, "quantities": {"1": 1}, "due_on": "2026-06-24"}
    order = post(office, "work-orders", given)["id"]
    seen = post(
        laboratory, f"contractor-orders/{order}/schedule", {"planned_on": "2026-06-10", "planned_time": "10:30"}
    )
    assert (seen["state"], "case" in seen) == ("scheduled", False)

    clock(6, 12)

    def upload(*rows):
        data = {"file": results(*rows), "judge": seen["judges"][0]["id"]}
        return post(laboratory, f"contractor-orders/{order}/upload", data, format="multipart")["id"]

    wrong = upload(row(order="2026-0002"))
    assert len(laboratory.get(f"/api/v1/deliveries/{wrong}/check/").data["problems"]) == 1
    assert laboratory.post(f"/api/v1/deliveries/{wrong}/deliver/").status_code == 400
    delivery = upload()
    post(laboratory, f"deliveries/{delivery}/deliver")
    assert laboratory.post(f"/api/v1/deliveries/{delivery}/accept/").status_code == 403
    post(office, f"deliveries/{delivery}/accept")
    assert Measurement.objects.get().sample.case == case

    bill = {"contract": contract, "orders": [order], "number": "1", "received_on": "2026-06-12", "total_yen": 44_000}
    post(office, f"contract-invoices/{post(office, 'contract-invoices', bill)['id']}/pay", {"paid_on": "2026-06-12"})
    assert post(office, "contract-budgets", {"fiscal_year": 2026, "total_yen": 100_000})["left_yen"] == 12_000
    assert office.get(f"/api/v1/contracts/{contract}/").data["balance"]["left"] == 44_000
    post(office, "monitoring-points", {"facility": case.facility_id, "name": "北側", "first_day": "2026-04-01"})
    assert office.get("/api/v1/monitoring-points/summary/").data[0]["exceedances"] == 1

    demand = post(office, f"contracts/{contract}/demand", {"body": "記録", "due_on": "2026-06-30"})["id"]
    issue(Contract.objects.get().papers.get(pk=demand))
    assert post(laboratory, f"contractor-demands/{demand}/answer", {"answer": "別添"})["answered_on"] == "2026-06-12"
    ended = office.patch(f"/api/v1/qualifications/{seen['judge']}/", {"ended_on": "2026-06-12"})
    assert ended.status_code == 200
    (alert,) = office.get("/api/v1/qualification-alerts/").data["results"]
    assert post(office, f"qualification-alerts/{alert['id']}/settle", {"settlement": "確認"})["settled_on"]


def test_whoever_accepts_a_delivery_is_told_what_it_holds(contract, case, analyst, officer, pages, clock):
    order = place(contract, case)
    clock(6, 15)
    delivery = deliver(order, analyst, row())
    assert "Samples in the sheet: 1. Results: 1." in pages(officer).get(delivery.get_absolute_url()).text
