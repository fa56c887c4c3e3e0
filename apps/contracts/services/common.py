from typing import TypeVar

from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile

from apps.contracts.models import Contract, WorkOrder
from apps.core import attachments
from apps.core.models import Attachment, Organisation, Owned, User
from apps.core.ownership import require_own
from apps.core.roles import Permission

Record = TypeVar("Record", bound=Owned)


def refreshed(record: Record) -> Record:
    """Locks the row, and brings the caller's own object up to date with it."""
    record.refresh_from_db(from_queryset=type(record)._base_manager.select_for_update())
    return record


def lock_own(record: Record, by: User) -> Record:
    require_own(by, record)
    return refreshed(record)


def lock_order(order: WorkOrder, by: User) -> WorkOrder:
    """For either side. Whatever changes an order holds its contract's lock first, as the money is counted there."""
    by.require(Permission.DO_LAB_WORK)
    if not WorkOrder.objects.visible_to(by).filter(pk=order.pk).exists():
        raise PermissionDenied
    contract = Contract.objects.select_for_update().get(pk=order.contract_id)
    refreshed(order).contract = contract
    return order


def kept(upload: UploadedFile | None, organisation: Organisation, by: User) -> Attachment | None:
    return attachments.store_upload(upload, organisation=organisation, by=by) if upload else None
