from apps.complaints.selectors.desk import desk_of
from apps.complaints.selectors.people import contact_of, identifying_words, masked, without_complainants
from apps.complaints.selectors.records import complaints_for, complaints_of, counted

__all__ = [
    "complaints_for",
    "complaints_of",
    "contact_of",
    "counted",
    "desk_of",
    "identifying_words",
    "masked",
    "without_complainants",
]
