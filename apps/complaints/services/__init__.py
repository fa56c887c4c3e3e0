from apps.complaints.services.filing import file_complaint, settle, split_case
from apps.complaints.services.intake import change_complaint, log_complaint, receive
from apps.complaints.services.viewing import note_viewing

__all__ = ["change_complaint", "file_complaint", "log_complaint", "note_viewing", "receive", "settle", "split_case"]
