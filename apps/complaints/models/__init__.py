from apps.complaints.models.complaint import Complaint, ComplaintQuerySet, HealthEffect
from apps.complaints.models.desk import AnonymisedCase, Desk, Open311Key, Open311Request
from apps.complaints.models.resident import Addition, Complainant, Enclosure, PrivateLink, Reply

__all__ = [
    "Addition",
    "AnonymisedCase",
    "Complainant",
    "Complaint",
    "ComplaintQuerySet",
    "Desk",
    "Enclosure",
    "HealthEffect",
    "Open311Key",
    "Open311Request",
    "PrivateLink",
    "Reply",
]
