from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.contracts import guards
from apps.contracts.api import contract_serializers as s
from apps.contracts.filters import ContractFilters, ContractorFilters
from apps.contracts.models import Budget, Contract, Contractor, Credential, Invoice, Paper
from apps.contracts.services import billing, contractors, contracts, papers
from apps.contracts.views.papers import agreement_response
from apps.core.conditions import ConditionSerializer
from apps.core.rest import PDF, RecordViewSet
from apps.core.rest_policy import JsonParser
from apps.core.roles import Permission

WITH_FILES = [JsonParser, MultiPartParser]
DRAFTED = {201: s.ContractPaperSerializer}


class ContractorViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, RecordViewSet[Contractor]):
    queryset = Contractor.objects.prefetch_related("credentials")
    serializer_class = s.ContractorSerializer
    filterset_class = ContractorFilters

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = contractors.save_contractor(
            serializer.instance, by=self.user, **serializer.validated_data
        )

    perform_update = perform_create

    @extend_schema(request=s.ContractorSignInSerializer)
    @action(detail=True, methods=["post"], url_path="sign-in", write_permission=Permission.SET_UP_CASEWORK)
    def sign_in(self, request: Request, pk: str) -> Response:
        """Lets a laboratory see this contractor's orders. Null ends that."""
        contractor = self.get_object()
        return self.answer(
            contractors.grant_sign_in(contractor, by=self.user, **self.validated(s.ContractorSignInSerializer))
        )


class CredentialViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, RecordViewSet[Credential]):
    """Registrations and judges' licences. A copy of the certificate is sent as `file`."""

    queryset = Credential.objects.all()
    serializer_class = s.QualificationSerializer
    filterset_fields = ["kind"]
    parser_classes = WITH_FILES

    def perform_create(self, serializer: Any) -> None:
        given, credential = serializer.validated_data, serializer.instance
        named = given.pop("contractor", None)
        contractor = credential.contractor if credential else named
        serializer.instance = contractors.save_credential(contractor, credential, by=self.user, **given)

    perform_update = perform_create


class ContractViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, RecordViewSet[Contract]):
    """A new contract is a draft, with its paper. It is concluded when that paper is issued."""

    queryset = Contract.objects.select_related("contractor").prefetch_related("quotations", "papers")
    serializer_class = s.ContractSerializer
    filterset_class = ContractFilters
    parser_classes = WITH_FILES

    def perform_create(self, serializer: Any) -> None:
        given = serializer.validated_data | ({"renews": None} if serializer.instance else {})
        serializer.instance = contracts.save_contract(serializer.instance, by=self.user, **given)

    perform_update = perform_create

    def drafted(self, paper: Paper) -> Response:
        return Response(s.ContractPaperSerializer(paper).data, status=201)

    @extend_schema(request=s.QuotationSerializer, responses={201: s.ContractSerializer})
    @action(detail=True, methods=["post"])
    def quotations(self, request: Request, pk: str) -> Response:
        contract = self.get_object()
        contracts.record_quotation(contract, by=self.user, **self.validated(s.QuotationSerializer))
        return self.answer(contract, 201)

    @extend_schema(request=s.ContractRecordsSerializer)
    @action(detail=True, methods=["post"])
    def records(self, request: Request, pk: str) -> Response:
        contract = self.get_object()
        return self.answer(
            contracts.keep_records(contract, by=self.user, **self.validated(s.ContractRecordsSerializer))
        )

    @extend_schema(request=s.ContractAmendmentSerializer, responses=DRAFTED)
    @action(detail=True, methods=["post"])
    def amend(self, request: Request, pk: str) -> Response:
        contract, given = self.get_object(), self.validated(s.ContractAmendmentSerializer)
        return self.drafted(contracts.draft_amendment(contract, by=self.user, **given))

    @extend_schema(request=s.ContractDemandSerializer, responses=DRAFTED)
    @action(detail=True, methods=["post"])
    def demand(self, request: Request, pk: str) -> Response:
        contract, given = self.get_object(), self.validated(s.ContractDemandSerializer)
        return self.drafted(papers.draft_demand(contract, by=self.user, **given))

    @extend_schema(request=s.ContractCancellationSerializer, responses=DRAFTED)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Drafts the notice. The contract ends when it is served."""
        contract, given = self.get_object(), self.validated(s.ContractCancellationSerializer)
        return self.drafted(papers.draft_cancellation(contract, by=self.user, **given))

    @extend_schema(request=None, responses=DRAFTED)
    @action(detail=True, methods=["post"])
    def report(self, request: Request, pk: str) -> Response:
        """Drafts the report to the Minister again, after a withdrawal."""
        return self.drafted(papers.draft_report(self.get_object(), by=self.user))


class PaperViewSet(RecordViewSet[Paper]):
    """A refused step answers 400, with a message under the key of each unmet condition. Letters approve."""

    queryset = Paper.objects.select_related("letter")
    serializer_class = s.ContractPaperSerializer
    filterset_fields = ["kind"]
    parser_classes = WITH_FILES

    @extend_schema(responses=ConditionSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def conditions(self, request: Request, pk: str) -> Response:
        paper = self.get_object()
        found = guards.paper_conditions(paper) if paper.letter.is_editable else []
        return Response([ConditionSerializer(each).data for each in found])

    @extend_schema(responses=PDF)
    @action(detail=True)
    def agreement(self, request: Request, pk: str) -> HttpResponse:
        """The contract or the amendment, laid out for signing."""
        return agreement_response(self.get_object())

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: str) -> Response:
        return self.answer(papers.submit(self.get_object(), by=self.user))

    @extend_schema(request=s.ContractPaperIssueSerializer)
    @action(detail=True, methods=["post"])
    def issue(self, request: Request, pk: str) -> Response:
        paper, given = self.get_object(), self.validated(s.ContractPaperIssueSerializer)
        return self.answer(papers.issue(paper, by=self.user, **given))

    @extend_schema(request=s.ContractPaperServiceSerializer)
    @action(detail=True, methods=["post"])
    def serve(self, request: Request, pk: str) -> Response:
        paper, given = self.get_object(), self.validated(s.ContractPaperServiceSerializer)
        return self.answer(papers.serve(paper, by=self.user, **given))

    @extend_schema(request=s.ContractPaperWithdrawalSerializer)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        paper, given = self.get_object(), self.validated(s.ContractPaperWithdrawalSerializer)
        return self.answer(papers.withdraw(paper, by=self.user, **given))

    @extend_schema(request=s.ContractorAnswerSerializer)
    @action(detail=True, methods=["post"], url_path="answer", url_name="answer")
    def record_answer(self, request: Request, pk: str) -> Response:
        paper, given = self.get_object(), self.validated(s.ContractorAnswerSerializer)
        return self.answer(papers.record_answer(paper, by=self.user, **given))


class InvoiceViewSet(mixins.CreateModelMixin, RecordViewSet[Invoice]):
    queryset = Invoice.objects.prefetch_related("orders")
    serializer_class = s.ContractInvoiceSerializer

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = billing.record_invoice(by=self.user, **serializer.validated_data)

    @extend_schema(request=s.ContractPaymentSerializer)
    @action(detail=True, methods=["post"])
    def pay(self, request: Request, pk: str) -> Response:
        invoice, given = self.get_object(), self.validated(s.ContractPaymentSerializer)
        return self.answer(billing.record_payment(invoice, by=self.user, **given))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="strike-out")
    def strike_out(self, request: Request, pk: str) -> Response:
        return self.answer(billing.strike_out_invoice(self.get_object(), by=self.user))


class BudgetViewSet(mixins.CreateModelMixin, RecordViewSet[Budget]):
    """Sending a year again changes its budget."""

    queryset = Budget.objects.all()
    serializer_class = s.ContractBudgetSerializer

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = contracts.set_budget(by=self.user, **serializer.validated_data)
