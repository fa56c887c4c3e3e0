"""Asking for a case's bundle, handing it out, and removing it."""

from collections.abc import Mapping
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.http import FileResponse, Http404
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.cases.models import Case
from apps.cases.selectors import family_ids
from apps.complaints.models import AnonymisedCase, Complaint
from apps.complaints.privacy import Complainants
from apps.complaints.selectors import complaints_of
from apps.complaints.services.viewing import note_viewing
from apps.core import attachments, audit, jobs
from apps.core.models import AuditEntry, User
from apps.core.roles import Permission
from apps.core.text import both
from apps.enforcement.bundle.dossier import Dossier
from apps.enforcement.bundle.sieves import Part, Review
from apps.enforcement.models import Bundle

KEPT = timedelta(days=7)
TASK = "apps.enforcement.tasks.make_bundle"
IN_A_BUNDLE = _("Complaint %(number)s, in a case bundle")


def parts_to_confirm(case: Case) -> list[Part]:
    review = Review(case)
    Dossier(case, review)
    return list(review.parts.values())


def note_complaints(case: Case, by: User) -> None:
    for complaint in complaints_of(case.current):
        note_viewing(complaint, by=by, how=IN_A_BUNDLE)


@transaction.atomic
def order_bundle(case: Case, form: str, *, by: User, decisions: Mapping[str, str | None] | None = None) -> Bundle:
    """For disclosure, `decisions` answers every part by its key: None withholds it, and a text lets it through.

    A text part is printed as the decision gives it. For a file, any text will do.
    """
    by.require(Permission.HANDLE_CASES)
    case = cases.lock(case, by=by).current
    confirmed = _confirmed(case, decisions or {}) if form == Bundle.Form.DISCLOSURE else {}
    bundle = Bundle.objects.create(
        organisation=by.organisation, case=case, form=Bundle.Form(form), made_by=by, confirmed=confirmed
    )
    bundle.job = jobs.start(TASK, bundle, by=by)
    bundle.save()
    return bundle


def _confirmed(case: Case, decisions: Mapping[str, str | None]) -> dict[str, str]:
    keys = [part.key for part in parts_to_confirm(case)]
    if undecided := [key for key in keys if key not in decisions]:
        raise ValidationError(dict.fromkeys(undecided, _("Decide whether this is disclosed.")))
    confirmed = {key: words for key in keys if (words := decisions[key]) is not None}
    Complainants(case).refuse_in(**confirmed)
    return confirmed


def is_available(bundle: Bundle) -> bool:
    return bundle.file is not None and not bundle.file.removed_at and not is_over(bundle)


def is_over(bundle: Bundle) -> bool:
    """Its days are up, or it may hold something that has been erased since it was asked for."""
    since, case = bundle.created_at, bundle.case.current
    if since < timezone.now() - KEPT:
        return True
    # A person who asks to be erased may be named in any case.
    on_request = AuditEntry.objects.filter(
        organisation=bundle.organisation_id,
        created_at__gte=since,
        action=audit.Action.ERASED,
        subject_type=Complaint._meta.label_lower,
        actor__isnull=False,
    )
    ever_held = Complaint.history.filter(case_id__in=family_ids(case)).values("id")
    return (
        on_request.exists()
        or AnonymisedCase.objects.filter(case=case, created_at__gte=since).exists()
        or Complaint.objects.filter(pk__in=ever_held, anonymised_at__gte=since).exists()
    )


def download(bundle: Bundle, *, by: User) -> FileResponse:
    by.require(Permission.HANDLE_CASES)
    if bundle.organisation_id != by.organisation_id or not is_available(bundle):
        raise Http404
    if bundle.form == Bundle.Form.FULL:
        note_complaints(bundle.case, by)
    names = {"number": bundle.case.number, "form": Bundle.Form(bundle.form).label}
    audit.record(audit.Action.EXPORTED, bundle, both(_("The bundle of case %(number)s: %(form)s"), **names), by=by)
    assert bundle.file
    return attachments.serve(bundle.file, is_ours=True)


def remove_those_over() -> None:
    holding = Bundle.objects.filter(Q(file__isnull=False, file__removed_at=None) | ~Q(confirmed={}))
    for bundle in filter(is_over, holding.select_related("file", "case")):
        if bundle.file:
            attachments.remove(bundle.file, by=None)
        Bundle.objects.filter(pk=bundle.pk).update(confirmed={})
