"""One complaint: its page, its files, its private link and its printed record."""

from django import forms
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.areas.selectors import applied_at
from apps.cases.models import Entry, Visit
from apps.cases.selectors import timeline
from apps.cases.services.retention import masking
from apps.complaints import selectors, services
from apps.complaints.forms.intake import MessageForm
from apps.complaints.models import Complaint, Enclosure
from apps.complaints.selectors.desk import address_of, has_public_site
from apps.complaints.selectors.people import spellings
from apps.complaints.services import residents, viewing
from apps.complaints.views.intake import back_to_list
from apps.core import attachments
from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.letters.pdf import pdf_response, render_pdf


def get_complaint(request: Request, complaint_id: int) -> Complaint:
    return get_visible(request, selectors.complaints_for(request.user), complaint_id)


def zone_sentence(complaint: Complaint) -> object:
    if complaint.point is None or complaint.anonymised_at:
        return ""
    return applied_at(complaint.organisation, complaint.point, timezone.localdate(complaint.received_at)).sentence


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, complaint_id: int) -> HttpResponse:
    complaint = get_complaint(request, complaint_id)
    sees = request.user.can(Permission.SEE_COMPLAINANTS) and not complaint.anonymised_at
    point = complaint.point if sees else complaint.rough_point
    additions = list(complaint.additions.select_related("by").prefetch_related("enclosures__attachment"))
    context = {
        "title": str(complaint),
        "back": back_to_list(),
        "complaint": complaint,
        "case": complaint.current_case,
        "sees": sees,
        "zone": zone_sentence(complaint),
        "points": [{"lat": point[0], "lon": point[1], "kind": "complaint"}] if point else [],
        "additions": additions,
        "newest_unread": max((each.pk for each in additions if not each.read_at), default=None),
        "replies": complaint.replies.select_related("letter"),
    }
    if sees:
        services.note_viewing(complaint, by=request.user)
        link = getattr(complaint, "link", None)
        context |= {
            "contact": selectors.contact_of(complaint),
            "enclosures": complaint.enclosures.filter(addition=None).select_related("attachment"),
            "link": address_of(link) if link else "",
            "has_public_site": has_public_site(),
        }
    return render(request, "complaints/detail.html", context)


@allow(Permission.SEE_COMPLAINANTS)
def enclosure(request: Request, enclosure_id: int) -> HttpResponseBase:
    found = get_visible(request, Enclosure, enclosure_id)
    services.note_viewing(found.complaint, by=request.user, how=viewing.IN_A_FILE)
    return attachments.serve(found.attachment)


class ReadForm(forms.Form):
    up_to = forms.IntegerField(min_value=0, max_value=2**62)


@allow(Permission.LOG_COMPLAINTS)
@require_POST
def mark_read(request: Request, complaint_id: int) -> HttpResponse:
    complaint, form = get_complaint(request, complaint_id), ReadForm(request.POST)
    if form.is_valid():
        residents.mark_read(complaint, by=request.user, **form.cleaned_data)
    return redirect(complaint)


@allow(Permission.LOG_COMPLAINTS)
def message(request: Request, complaint_id: int) -> HttpResponse:
    complaint = get_complaint(request, complaint_id)
    form = MessageForm.of(request)
    return form_page(
        request,
        form,
        lambda: residents.send_message(complaint, by=request.user, **form.changes),
        title=_("Tell the complainant how it stands"),
        action=_("Send the message"),
        back=back_to(complaint),
        done=_("The message is on their private page."),
    )


@allow(Permission.SEE_COMPLAINANTS)
def renew_link(request: Request, complaint_id: int) -> HttpResponse:
    complaint = get_complaint(request, complaint_id)
    return form_page(
        request,
        Form.of(request),
        lambda: residents.renew_link(complaint, by=request.user).complaint,
        title=_("Make a private link"),
        intro=_("On it the complainant follows progress, adds to the complaint and keeps a smell diary."),
        warning=_("The present link stops working.") if hasattr(complaint, "link") else "",
        action=_("Make a new link"),
        back=back_to(complaint),
    )


def printed(complaint: Complaint, *, is_full: bool) -> HttpResponse:
    case = complaint.current_case
    everyone = selectors.identifying_words(case) if case else set()
    own = spellings([selectors.contact_of(complaint)])
    mask = masking(everyone - own if is_full else everyone)
    entries = list(timeline(case))[::-1] if case else []
    context = {
        "complaint": complaint,
        "case": case,
        "is_full": is_full and not complaint.anonymised_at,
        "contact": selectors.contact_of(complaint) if is_full else None,
        "zone": zone_sentence(complaint),
        "source": mask(case.title) if case else "",
        "handling": [(entry, [(label, mask(words)) for label, words in typed_in(entry)]) for entry in entries],
        "today": timezone.localdate(),
    }
    language = "en" if translation.get_language() == "en" else "ja"
    pdf = render_pdf(
        "complaints/print/record.html", context, language=language, stylesheets=("css/complaints-print.css",)
    )
    return pdf_response(pdf, f"{_('Complaint record')} {complaint.number}.pdf")


def typed_in(entry: Entry) -> list[tuple[object, str]]:
    """A timeline entry's words, each with its label."""
    found: list[tuple[object, str]] = [("", entry.body)]
    if visit := entry.visit:
        wind = " ".join(filter(None, (visit.get_wind_from_deg_display(), visit.get_wind_display())))
        found += [(_("Strength"), visit.get_intensity_display() or ""), (_("Wind"), wind)]
        found += [(f.verbose_name, getattr(visit, f.name)) for f in visit._meta.fields if f.name in Visit.TEXTS]
    return [(label, words) for label, words in found if words]


@allow(Permission.VIEW_RECORDS)
def record(request: Request, complaint_id: int) -> HttpResponse:
    return printed(get_complaint(request, complaint_id), is_full=False)


@allow(Permission.SEE_COMPLAINANTS)
def full_record(request: Request, complaint_id: int) -> HttpResponse:
    complaint = get_complaint(request, complaint_id)
    services.note_viewing(complaint, by=request.user, how=viewing.ON_PAPER)
    return printed(complaint, is_full=True)
