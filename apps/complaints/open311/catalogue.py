"""The services on offer, and how a request is shown."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.cases.models import Case, Intensity
from apps.complaints.models import Complaint, HealthEffect, Open311Request
from apps.complaints.open311.formats import w3_time
from apps.complaints.selectors import progress
from apps.complaints.smells import Smell

# Clients cache the catalogue until this changes.
CHANGESET = "2026-12-21 00:00"
SERVICES = {
    "odor": (Case.Source.UNKNOWN, _("Odor from an unknown source")),
    "odor-business": (Case.Source.BUSINESS, _("Odor from a factory, farm or shop")),
    "odor-daily-life": (Case.Source.DAILY_LIFE, _("Odor from a home")),
    "odor-open-burning": (Case.Source.OPEN_BURNING, _("Odor from open burning")),
    "odor-waterway": (Case.Source.WATERWAY, _("Odor from a river or a ditch")),
}
# Each code is a field of the complaint.
ATTRIBUTES: dict[str, tuple[str, list[Any]]] = {
    "smell": ("singlevaluelist", Smell.choices),
    "intensity": ("singlevaluelist", Intensity.choices),
    "noticed_at": ("datetime", []),
    "frequency": ("singlevaluelist", Complaint.Frequency.choices),
    "health_effects": ("multivaluelist", HealthEffect.choices),
    "suspected_source": ("string", []),
}


def services() -> list[dict[str, Any]]:
    return [
        {
            "service_code": code,
            "service_name": str(name),
            "description": str(_("Say where it smells, and what it smells like.")),
            "metadata": True,
            "type": "realtime",
            "keywords": "悪臭,におい,odor,smell",
            "group": str(_("Odor")),
        }
        for code, (_kind, name) in SERVICES.items()
    ]


def definition(code: str) -> dict[str, Any]:
    attributes = [
        {
            "variable": True,
            "code": name,
            "datatype": datatype,
            "required": False,
            "datatype_description": "2026-06-10T21:30:00+09:00" if datatype == "datetime" else None,
            "order": order,
            "description": str(Complaint._meta.get_field(name).verbose_name),  # type: ignore[union-attr]
            "values": [{"key": str(key), "name": str(label)} for key, label in choices],
        }
        for order, (name, (datatype, choices)) in enumerate(ATTRIBUTES.items(), start=1)
    ]
    return {"service_code": code, "attributes": attributes}


def shown(request: Open311Request, *, to_its_key: bool) -> dict[str, Any]:
    """Whoever knows only the id learns how the request stands, and not what it said or where."""
    complaint = request.complaint
    sent = request.sent if to_its_key else {}
    case = complaint.current_case
    return {
        "service_request_id": request.reference,
        "status": "closed" if complaint.ended_at else "open",
        "status_notes": progress.status_sentence(complaint),
        "service_name": str(SERVICES[request.service_code][1]),
        "service_code": request.service_code,
        "description": sent.get("description") or None,
        "agency_responsible": f"{request.organisation} {request.organisation.office}".strip(),
        "service_notice": None,
        "requested_datetime": w3_time(complaint.received_at),
        "updated_datetime": w3_time(max(complaint.updated_at, case.updated_at) if case else complaint.updated_at),
        "expected_datetime": None,
        "address": sent.get("address") or None,
        "address_id": None,
        "zipcode": None,
        "lat": sent.get("lat"),
        "long": sent.get("long"),
        "media_url": None,
    }
