from django.urls import path

from apps.contracts.views import (
    contractors,
    contracts,
    deliveries,
    flags,
    laboratory,
    money,
    monitoring,
    orders,
    panels,
    papers,
)

CONTRACT = "contracts/<int:contract_id>"
CONTRACTOR = "contracts/contractors/<int:contractor_id>"
PAPER = "contracts/papers/<int:paper_id>"
ORDER = "work-orders/<int:work_order_id>"
DELIVERY = "work-orders/deliveries/<int:delivery_id>"

app_name = "contracts"
urlpatterns = [
    path("contracts/", contracts.index, name="list"),
    path("contracts/new/", contracts.new, name="new"),
    path(f"{CONTRACT}/", contracts.detail, name="contract"),
    path(f"{CONTRACT}/edit/", contracts.edit, name="edit_contract"),
    path(f"{CONTRACT}/renew/", contracts.renew, name="renew"),
    path(f"{CONTRACT}/amend/", contracts.amend, name="amend"),
    path(f"{CONTRACT}/records/", contracts.records, name="records"),
    path(f"{CONTRACT}/signed-copy/", contracts.signed_copy, name="signed_copy"),
    path(f"{CONTRACT}/quotations/new/", contracts.add_quotation, name="add_quotation"),
    path("contracts/quotations/<int:quotation_id>/file/", contracts.quotation_file, name="quotation_file"),
    path(f"{CONTRACT}/demand/", papers.demand, name="demand"),
    path(f"{CONTRACT}/cancel/", papers.cancel, name="cancel"),
    path(f"{CONTRACT}/report/", papers.report, name="report"),
    path(f"{PAPER}/", papers.detail, name="paper"),
    path(f"{PAPER}/evidence/", papers.evidence, name="evidence"),
    path(f"{PAPER}/agreement/", papers.agreement, name="agreement"),
    path(f"{PAPER}/answer/", papers.answer, name="answer"),
    path(f"{PAPER}/answer/file/", papers.answer_file, name="answer_file"),
    path(f"{PAPER}/letter/<step>/", papers.steps, name="paper_step"),
    path("contracts/budget/", money.budget, name="budget"),
    path("contracts/budget/edit/", money.set_budget, name="set_budget"),
    path(f"{CONTRACT}/invoices/new/", money.add_invoice, name="add_invoice"),
    path("contracts/invoices/<int:invoice_id>/pay/", money.pay, name="pay"),
    path("contracts/invoices/<int:invoice_id>/strike-out/", money.strike_out, name="strike_out_invoice"),
    path("contracts/contractors/", contractors.index, name="contractors"),
    path("contracts/contractors/new/", contractors.edit, name="add_contractor"),
    path(f"{CONTRACTOR}/", contractors.detail, name="contractor"),
    path(f"{CONTRACTOR}/edit/", contractors.edit, name="edit_contractor"),
    path(f"{CONTRACTOR}/sign-in/", contractors.sign_in, name="sign_in"),
    path(f"{CONTRACTOR}/judges/new/", contractors.add_credential, {"is_licence": True}, name="add_judge"),
    path(
        f"{CONTRACTOR}/registrations/new/", contractors.add_credential, {"is_licence": False}, name="add_registration"
    ),
    path("contracts/qualifications/<int:credential_id>/", contractors.edit_credential, name="edit_credential"),
    path("contracts/qualifications/<int:credential_id>/copy/", contractors.credential_copy, name="credential_copy"),
    path("contracts/orders/", orders.index, name="orders"),
    path("contracts/orders/new/", orders.new, name="new_order"),
    path("contracts/orders/<int:work_order_id>/", orders.detail, name="order"),
    path("contracts/orders/<int:work_order_id>/cancel/", orders.cancel, name="cancel_order"),
    path("contracts/monitoring/", monitoring.plan, name="monitoring"),
    path("contracts/monitoring/new/", monitoring.edit_point, name="add_point"),
    path("contracts/monitoring/<int:monitoring_point_id>/", monitoring.edit_point, name="edit_point"),
    path("contracts/alerts/", flags.index, name="flags"),
    path("contracts/alerts/<int:flag_id>/", flags.settle, name="settle_flag"),
    path("contracts/home/", panels.home, name="home_panel"),
    path("cases/<int:case_id>/work-orders/", panels.case, name="case_panel"),
    path("measurements/<int:measurement_id>/work-order/", panels.measurement, name="measurement_panel"),
    # A contractor opens only these.
    path("work-orders/", laboratory.index, name="contractor_orders"),
    path("work-orders/home/", laboratory.home_panel, name="contractor_home_panel"),
    path(f"{ORDER}/", laboratory.order, name="contractor_order"),
    path(f"{ORDER}/panel-tests/new/", laboratory.start_test, name="start_test"),
    path(f"{ORDER}/panel-tests/deliver/", laboratory.deliver_tests, name="deliver_tests"),
    path("work-orders/demands/<int:paper_id>/", laboratory.demand, name="contractor_demand"),
    path("work-orders/demands/<int:paper_id>/pdf/", laboratory.demand_pdf, name="contractor_demand_pdf"),
    path(f"{ORDER}/pdf/", deliveries.order_sheet, name="order_pdf"),
    path(f"{ORDER}/schedule/", deliveries.schedule, name="schedule"),
    path(f"{ORDER}/upload/", deliveries.upload, name="upload"),
    path(f"{ORDER}/form/", deliveries.blank_form, name="blank_form"),
    path(f"{DELIVERY}/", deliveries.detail, name="delivery"),
    path(f"{DELIVERY}/deliver/", deliveries.deliver, name="deliver"),
    path(f"{DELIVERY}/file/", deliveries.file, name="delivery_file"),
    path(f"{DELIVERY}/certificate/", deliveries.certificate, name="certificate"),
    path("contracts/deliveries/<int:delivery_id>/accept/", deliveries.accept, name="accept"),
    path("contracts/deliveries/<int:delivery_id>/return/", deliveries.send_back, name="return"),
]
