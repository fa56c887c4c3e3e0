from smtplib import SMTPRecipientsRefused
from urllib.parse import urlsplit

from celery import shared_task
from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore
from django.core.mail import EmailMessage
from django.utils.crypto import salted_hmac
from django.utils.encoding import punycode
from django.utils.translation import gettext_lazy as _

from apps.core import jobs, rates
from apps.core.models import Job, Mail
from apps.core.storage import contents
from apps.core.text import both
from odorcalc.refusal import Refusal


@shared_task
def sweep(after_restart: bool = False) -> None:
    jobs.send_lost(after_restart=after_restart)


@shared_task
def forget_expired() -> None:
    rates.forget_old_uses()
    SessionStore.clear_expired()


@shared_task
def finish_erasures() -> None:
    contents.finish_erasures()


def message_id(mail: Mail) -> str:
    """SMTP cannot be part of a transaction, so a mail goes again if its worker dies just after sending it.

    The copy has the same id, by which mail systems drop it.
    """
    key = salted_hmac("mail", f"{mail.pk} {mail.created_at.timestamp()}", algorithm="sha256").hexdigest()[:32]
    return f"<{key}@{punycode(urlsplit(settings.PUBLIC_URL).hostname or '')}>"


@jobs.repeatable_job_task
def deliver_mail(job: Job) -> None:
    for mail in Mail.objects.filter(pk=job.subject_id).select_related("organisation"):
        reply_to = [mail.organisation.email] if mail.organisation.email else []
        headers = {"Message-ID": message_id(mail)}
        try:
            EmailMessage(mail.subject, mail.body, to=[mail.recipient], reply_to=reply_to, headers=headers).send()
        except SMTPRecipientsRefused:
            # The server's own words would put the address in the log.
            mail.delete()
            raise Refusal("recipient", both(_("The mail server refused the recipient's address."))) from None
        mail.delete()
