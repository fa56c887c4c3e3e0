from apps.core.models.attachment import Attachment
from apps.core.models.audit import AuditEntry
from apps.core.models.base import Located, Owned, OwnedQuerySet, Tracked
from apps.core.models.credentials import ApiToken, ProviderAccount, SecondFactor, Use
from apps.core.models.job import Job, Mail
from apps.core.models.office import ClosedDay, Counter, Mayor
from apps.core.models.organisation import Organisation
from apps.core.models.searchable import Searchable
from apps.core.models.user import User

__all__ = [
    "ApiToken",
    "Attachment",
    "AuditEntry",
    "ClosedDay",
    "Counter",
    "Job",
    "Located",
    "Mail",
    "Mayor",
    "Organisation",
    "Owned",
    "OwnedQuerySet",
    "ProviderAccount",
    "Searchable",
    "SecondFactor",
    "Tracked",
    "Use",
    "User",
]
