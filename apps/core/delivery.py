"""Handing a mail to the mail server, once.

SMTP cannot be part of a transaction. So a mail is marked first, and one that is found marked waits for a person.
"""

from smtplib import SMTPRecipientsRefused, SMTPResponseException
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.utils.crypto import salted_hmac
from django.utils.encoding import punycode
from django.utils.translation import gettext_lazy as _

from apps.core import jobs
from apps.core.models import Job, Mail
from apps.core.storage.folder import is_lack_of_space
from apps.core.text import both
from odorcalc.refusal import Refusal

TEMPORARY_CODES = range(400, 500)
REFUSED = _("The mail server refused the mail with code %(code)s. Check its settings, then run it again.")
IN_DOUBT = _(
    "The work was interrupted while the mail server was taking this mail. It has probably gone, so it was not sent "
    "again. If you run it again, the recipient may get it twice."
)


def deliver(job: Job, mail: Mail) -> None:
    if mail.is_handed_over:
        with transaction.atomic():
            _mark(mail, is_handed_over=False)
            jobs.fail(job, both(IN_DOUBT))
        return
    # The server's own words are left out, as they would put the address in the log.
    try:
        _hand_over(mail)
    except SMTPRecipientsRefused as refusal:
        if any(code in TEMPORARY_CODES for code, _words in refusal.recipients.values()):
            raise ConnectionError from None
        mail.delete()
        raise Refusal("recipient", both(_("The mail server refused the recipient's address."))) from None
    except SMTPResponseException as refusal:
        if refusal.smtp_code in TEMPORARY_CODES:
            raise ConnectionError from None
        raise Refusal("", both(REFUSED, code=refusal.smtp_code)) from None


def _hand_over(mail: Mail) -> None:
    reply_to = [mail.organisation.email] if mail.organisation.email else []
    headers = {"Message-ID": message_id(mail)}
    message = EmailMessage(mail.subject, mail.body, to=[mail.recipient], reply_to=reply_to, headers=headers)
    with get_connection() as server:
        if not _mark(mail, is_handed_over=True):
            return  # erased meanwhile
        try:
            server.send_messages([message])
        except OSError as error:
            if isinstance(error, SMTPRecipientsRefused | SMTPResponseException) or is_lack_of_space(error):
                _mark(mail, is_handed_over=False)
                raise
            raise ConnectionError from None  # the line broke, perhaps after the server had taken it
        mail.delete()


def _mark(mail: Mail, *, is_handed_over: bool) -> int:
    return Mail.objects.filter(pk=mail.pk).update(is_handed_over=is_handed_over)


def message_id(mail: Mail) -> str:
    """The same when a person sends it again, so that mail systems can drop the copy."""
    key = salted_hmac("mail", f"{mail.pk} {mail.created_at.timestamp()}", algorithm="sha256").hexdigest()[:32]
    return f"<{key}@{punycode(urlsplit(settings.PUBLIC_URL).hostname or '')}>"
