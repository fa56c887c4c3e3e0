"""The papers that the office prints. They carry the entries that the Ordinance's forms need, in layouts of our own."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core.roles import Permission
from apps.letters import pdf
from apps.licensing import models
from apps.licensing.models import Application, Kind, LedgerEntry, Oversight, Revocation, Sitting

MINISTER = Permission.ACT_FOR_MINISTER


class OfficialForm(NamedTuple):
    number: int
    title: str
    article: str
    # The certificates that go with it.
    certificates: str = ""


FORMS = {
    Kind.EXAMINATION: OfficialForm(7, "臭気判定士試験受験申請書", "第19条"),
    Kind.SMELL_TEST: OfficialForm(9, "嗅覚検査受検申請書", "第21条において準用する同規則第19条"),
    Kind.FIRST_LICENCE: OfficialForm(2, "臭気判定士免状交付申請書", "第13条", "臭気判定士試験及び嗅覚検査の合格証書"),
    Kind.RENEWAL: OfficialForm(3, "臭気判定士免状更新申請書", "第14条第1項", "嗅覚検査の合格証書"),
    Kind.REISSUE: OfficialForm(4, "臭気判定士免状再交付申請書", "第15条第1項"),
    Kind.REWRITING: OfficialForm(5, "臭気判定士免状書換え申請書", "第16条第1項"),
}


@dataclass(frozen=True)
class Document:
    title: StrOrPromise
    model: Any
    # Which records have such a paper.
    exists: Q = field(default_factory=Q)
    # The path to the person who may fetch it in the portal.
    owner: str = ""
    # How many go into one file of a batch.
    part_size: int = 50
    # The staff who may fetch it.
    reader: Permission = Permission.VIEW_LICENSING

    def records(self) -> QuerySet[Any]:
        return self.model.objects.filter(self.exists)


# Each is drawn by templates/licensing/print/KEY.html.
DOCUMENTS = {
    "notice": Document(_("Notice of the sitting"), Sitting),
    "attendance": Document(_("Attendance list"), models.Venue, part_size=1),
    "passing": Document(_("List of passing numbers"), Sitting, Q(state=Sitting.State.PUBLISHED)),
    "form": Document(_("Application form"), Application, owner="person"),
    "ticket": Document(
        _("Admission ticket"), Application, Q(state=Application.State.COMPLETED, seat__isnull=False), "person"
    ),
    "refusal": Document(_("Notice of refusal"), Application, Q(state=Application.State.REFUSED), "person"),
    "bill": Document(_("Bill for a fee"), models.Bill, owner="application__person"),
    "receipt": Document(
        _("Receipt for a fee"),
        LedgerEntry,
        Q(kind=LedgerEntry.Kind.PAYMENT, reverses=None, reversal=None),
        "bill__application__person",
    ),
    "certificate": Document(_("Certificate of passing"), models.Certificate, Q(application__isnull=False), "person"),
    "licence": Document(
        _("Odor judge's licence"),
        models.LicenceCopy,
        Q(application__isnull=False, replaced_on=None, licence__ending=""),
    ),
    "reminder": Document(_("Reminder to renew"), models.RenewalReminder),
    "hearing": Document(_("Notice of the hearing"), Revocation),
    "revocation": Document(_("Notice of revocation"), Revocation, Q(state=Revocation.State.REVOKED)),
    "body-form": Document(_("Application for designation"), models.Body),
    "designation": Document(_("Designation and its announcement"), models.Body, Q(first_day__isnull=False)),
    "body-refusal": Document(_("Notice of refusal"), models.Body, Q(state=models.Body.State.REFUSED)),
    "oversight": Document(_("Paper of oversight"), Oversight),
    "card": Document(_("Inspector's identity card"), models.InspectorCard, Q(returned_on=None), reader=MINISTER),
}


def render(key: str, records: Sequence[Any]) -> bytes:
    context = {"title": DOCUMENTS[key].title, "template": f"licensing/print/{key}.html", "records": records}
    return pdf.render_pdf("licensing/print/_pages.html", context, stylesheets=("css/licensing-print.css",))


def file_name(key: str, number: int) -> str:
    return f"{DOCUMENTS[key].title} {number}.pdf"


def papers_of(application: Application) -> list[tuple[str, int, StrOrPromise]]:
    """The key, the record and the title of each paper that an application has given rise to."""
    paths = {
        "ticket": "pk",
        "certificate": "application",
        "licence": "application",
        "refusal": "pk",
        "form": "pk",
        "bill": "application",
        "receipt": "bill__application",
    }
    return [
        (key, pk, DOCUMENTS[key].title)
        for key, path in paths.items()
        for pk in DOCUMENTS[key].records().filter(**{path: application.pk}).values_list("pk", flat=True)
    ]
