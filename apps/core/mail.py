from apps.core import jobs
from apps.core.models import Mail, Organisation
from apps.core.tasks import deliver_mail


def send(organisation: Organisation, recipient: str, subject: str, body: str) -> None:
    """A worker sends it, once the transaction has committed."""
    one_line = " ".join(subject.split())
    mail = Mail.objects.create(organisation=organisation, recipient=recipient, subject=one_line, body=body)
    jobs.start(deliver_mail, mail, by=None)


def discard_unsent(organisation: Organisation, recipient: str) -> None:
    Mail.objects.filter(organisation=organisation, recipient__iexact=recipient).delete()
