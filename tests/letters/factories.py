"""Letters at each stage. Steps happen at the present time: use time_machine to put them on other days."""

from django.utils import timezone

from apps.core import attachments
from apps.core.models import Job
from apps.core.roles import Role
from apps.letters import content, services
from apps.letters.models import Letter
from odorcalc.text import text
from tests.core.factories import make_user


def make_content(measure="脱臭装置を設置すること。", **parts):
    defaults = {
        "addressee": ["試験市本町1番1号", "株式会社試験化成", "代表取締役　髙﨑 一郎"],
        "body": [text("下記のとおり勧告します。", "We recommend the following.")],
        "items": [content.section(text("勧告の内容", "Measures"), measure)],
    }
    return content.compose(text("改善勧告書", "Recommendation"), **defaults | parts)


def make_letter(officer, kind=Letter.Kind.RECOMMENDATION, words=None, **options):
    return services.draft(kind, words or make_content(), by=officer, **{"subject": "試験化成 本社工場"} | options)


def approve(letter, approver=None):
    """Takes a draft or a submitted letter through the default route."""
    letter.refresh_from_db()
    if letter.state != Letter.State.SUBMITTED:
        services.submit(letter, by=letter.drafted_by)
    return services.approve(letter, by=approver or make_user(letter.organisation, Role.APPROVER))


def give_pdf(letter):
    """Stands in for the worker, where a test does not read the PDF and should not wait for one."""
    pdf = attachments.store(b"%PDF-1.7\n", "letter.pdf", organisation=letter.organisation, by=None)
    Letter.objects.filter(pk=letter.pk).update(pdf=pdf)
    letter.refresh_from_db()
    Job.objects.filter(pk=letter.job_id).update(state=Job.State.DONE)
    return letter


def issue(letter):
    return services.issue(approve(letter), by=letter.drafted_by, on=timezone.localdate())


def serve(letter):
    return services.serve(give_pdf(issue(letter)), by=letter.drafted_by, on=timezone.localdate(), method="hand")
