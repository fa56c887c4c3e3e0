from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.core import audit, jobs
from apps.core.models import Job, Mail, Organisation, User
from apps.core.roles import Permission
from apps.core.tasks import deliver_mail
from apps.core.text import both


def send(organisation: Organisation, recipient: str, subject: str, body: str) -> None:
    """A worker sends it, once the transaction has committed."""
    one_line = " ".join(subject.split())
    mail = Mail.objects.create(organisation=organisation, recipient=recipient, subject=one_line, body=body)
    jobs.start(deliver_mail, mail, by=None)


def discard_unsent(organisation: Organisation, recipient: str) -> None:
    Mail.objects.filter(organisation=organisation, recipient__iexact=recipient).delete()


def is_stopped(job: Job) -> bool:
    return job.task == deliver_mail.name and job.state == Job.State.FAILED


def described(job: Job) -> dict[str, object]:
    """Only a colleague is named: an administrator may not learn a resident's address."""
    mail = Mail.objects.filter(pk=job.subject_id).first()
    if mail is None:
        return {}
    colleague = User.objects.filter(organisation=job.organisation_id, email__iexact=mail.recipient).first()
    return {"subject": mail.subject, "recipient": colleague or _("Someone outside the organisation")}


@transaction.atomic
def give_up(job: Job, *, by: User) -> None:
    by.require(Permission.ADMINISTER)
    job = Job.objects.visible_to(by).select_for_update().get(pk=job.pk)
    if not is_stopped(job):
        raise ValidationError(_("This is not a mail that has stopped."))
    summary = both(_("It was decided not to send this mail again."))
    Mail.objects.filter(pk=job.subject_id).delete()
    job.state, job.error = Job.State.DONE, summary
    job.save()
    audit.record(audit.Action.REMOVED, job, summary, by=by)
