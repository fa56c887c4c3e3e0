"""Who acts on a day, the Minister or the designated body: Act 13(2), 13(6) and Ordinance 22, 25."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Q

from apps.core.access import public_url
from apps.core.models import Organisation
from apps.licensing.models import Body, Office, Oversight
from apps.licensing.models.kinds import TESTS

MINISTER = "環境大臣"
TREASURY = "国（環境省）"


@dataclass(frozen=True)
class Authority:
    # The lines that stand at the foot of a paper.
    signature: str
    payee: str
    pay_to: str
    body: Body | None = None

    @property
    def name(self) -> str:
        return self.body.name if self.body else MINISTER


def office_of(organisation: Organisation) -> Office:
    """Unsaved, with the defaults, until someone sets it up."""
    return Office.objects.filter(organisation=organisation).first() or Office(organisation=organisation)


def portal_address(organisation: Organisation) -> str:
    return public_url("licensing:portal", organisation.code) if office_of(organisation).portal_is_open else ""


def minister(organisation: Organisation) -> Authority:
    office = office_of(organisation)
    return Authority(f"{MINISTER}　{office.minister}".strip(), TREASURY, office.pay_to)


def body_on(organisation: Organisation, day: date) -> Body | None:
    begun = Body.objects.filter(organisation=organisation, first_day__lte=day)
    return next((body for body in begun if day <= body.acts_until), None)


def is_suspended(body: Body, kind: str, day: date) -> bool:
    suspensions = body.oversight.filter(kind=Oversight.Kind.SUSPENSION, on__lte=day, until__gte=day)
    return suspensions.filter(Q(work="") | Q(work=kind)).exists()


def authority(organisation: Organisation, kind: str, day: date) -> Authority:
    """Work that is suspended falls back to the Minister (an interpretation)."""
    body = body_on(organisation, day)
    if body and (not is_suspended(body, kind, day) if kind in TESTS else body.keeps_licences):
        return Authority(body.signature, body.name, body.pay_to, body)
    return minister(organisation)
