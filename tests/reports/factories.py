from apps.complaints.models import Complaint
from apps.core.models import Attachment
from apps.imports.models import Import, ImportedComplaint
from apps.reports.years import midnight


def make_imported(organisation, received_on, *, inside=None, **fields):
    """A finished complaint about a business, as an import stores it."""
    complaint = Complaint.objects.create(
        organisation=organisation,
        number=f"旧{received_on}",
        received_at=midnight(received_on),
        source_kind="business",
        settlement=Complaint.Settlement.EARLIER,
        settled_at=midnight(fields.get("ended_on") or received_on),
        was_in_regulated_area=inside,
    )
    file = Attachment.objects.create(organisation=organisation, name="台帳.csv", size=0)
    batch = Import.objects.create(organisation=organisation, kind="complaints", name=file.name, file=file)
    fields |= {"row": 2, "fingerprint": complaint.pk}
    return ImportedComplaint.objects.create(organisation=organisation, batch=batch, complaint=complaint, **fields)
