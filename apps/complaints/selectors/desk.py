from django.conf import settings

from apps.complaints.models import Desk, PrivateLink
from apps.core.access import public_url
from apps.core.models import Organisation


def desk_of(organisation: Organisation) -> Desk:
    """The defaults, unsaved, until the organisation has settings of its own."""
    return Desk.objects.filter(organisation=organisation).first() or Desk(organisation=organisation)


def has_public_site() -> bool:
    """Here, or on another host."""
    return settings.PUBLIC_SITE != "off" or settings.PUBLIC_URL != settings.BASE_URL


def address_of(link: PrivateLink) -> str:
    return public_url("complaints:follow", link.token) if has_public_site() else ""
