"""Mail to applicants and holders, in their own language."""

from django.utils import translation
from django_stubs_ext import StrOrPromise

from apps.core import mail
from apps.core.access import public_url
from apps.core.models import Organisation
from apps.core.text import display
from apps.licensing.models import Person


def write_to(
    organisation: Organisation, email: str, subject: StrOrPromise, message: StrOrPromise, link: str, **values: object
) -> None:
    words = str(message) % {name: display(value) for name, value in values.items()}
    signature = " ".join(filter(None, [organisation.name, organisation.office, organisation.phone]))
    body = "\n\n".join(filter(None, [words, link, signature]))
    mail.send(organisation, email, f"[{organisation.name}] {subject}", body)


def tell(person: Person, subject: StrOrPromise, message: StrOrPromise, **values: object) -> bool:
    """False where the person has no address. `subject` and `message` are lazy."""
    if not person.email or person.died_on:
        return False
    organisation = person.organisation
    link = public_url("licensing:portal", organisation.code) if hasattr(person, "account") else ""
    with translation.override(person.language):
        write_to(organisation, person.email, subject, message, link, **values)
    return True
