from django.db.models import Model

from apps.core.models import AuditEntry, Organisation, Owned, User
from odorcalc.text import Text

Action = AuditEntry.Action


def record(action: Action, subject: Owned | User | Organisation, summary: Text, *, by: User | None) -> AuditEntry:
    """Logs for the subject's owner. Keep residents' details out of the summary."""
    return AuditEntry.objects.create(
        organisation_id=subject.pk if isinstance(subject, Organisation) else subject.organisation_id,
        actor=by,
        action=action,
        subject_type=subject._meta.label_lower,
        subject_id=subject.pk,
        summary=summary,
    )


def entries_about(subject: Model) -> list[AuditEntry]:
    entries = AuditEntry.objects.filter(subject_type=subject._meta.label_lower, subject_id=subject.pk)
    return list(entries.select_related("actor"))
