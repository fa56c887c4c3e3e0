from typing import Any

from rest_framework.routers import SimpleRouter

from apps.licensing.api import applications, bodies, fees, office, register, sittings
from apps.licensing.api.base import OfficeViewSet

VIEWSETS: dict[str, type[OfficeViewSet[Any]]] = {
    "settings": office.SettingsViewSet,
    "sheets": office.SheetViewSet,
    "batches": office.BatchViewSet,
    "batch-parts": office.BatchPartViewSet,
    "sittings": sittings.SittingViewSet,
    "venues": sittings.VenueViewSet,
    "people": applications.PersonViewSet,
    "applications": applications.ApplicationViewSet,
    "papers": applications.PaperViewSet,
    "certificates": applications.CertificateViewSet,
    "licences": register.LicenceViewSet,
    "copies": register.CopyViewSet,
    "reminders": register.ReminderViewSet,
    "revocations": register.RevocationViewSet,
    "misconduct-reports": register.MisconductViewSet,
    "fee-rates": fees.RateViewSet,
    "bills": fees.BillViewSet,
    "entries": fees.EntryViewSet,
    "bank-lines": fees.BankLineViewSet,
    "bodies": bodies.BodyViewSet,
    "oversight": bodies.OversightViewSet,
    "inspector-cards": bodies.CardViewSet,
}

router = SimpleRouter()
for prefix, viewset in VIEWSETS.items():
    router.register(f"licensing/{prefix}", viewset, f"licensing-{prefix}")
