from enum import StrEnum

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Role(models.TextChoices):
    INTAKE = "intake", pgettext_lazy("role", "Intake")
    OFFICER = "officer", pgettext_lazy("role", "Officer")
    APPROVER = "approver", pgettext_lazy("role", "Approver")
    ADMINISTRATOR = "administrator", pgettext_lazy("role", "Administrator")
    AUDITOR = "auditor", pgettext_lazy("role", "Auditor")


ROLE_DUTIES = {
    Role.INTAKE: _("logs complaints, and sees who made them"),
    Role.OFFICER: _("handles cases, facilities, measurements and letters, and sees who complained"),
    Role.APPROVER: _("approves or returns letters"),
    Role.ADMINISTRATOR: _("manages staff and settings"),
    Role.AUDITOR: _("reads records and the audit log, and changes nothing"),
}


class Permission(StrEnum):
    SIGNED_IN = "signed_in"
    VIEW_RECORDS = "view_records"
    LOG_COMPLAINTS = "log_complaints"
    SEE_COMPLAINANTS = "see_complainants"
    HANDLE_CASES = "handle_cases"
    ASSIGN_CASES = "assign_cases"
    MANAGE_AREAS = "manage_areas"
    APPROVE = "approve"
    ADMINISTER = "administer"
    SET_UP_CASEWORK = "set_up_casework"
    ADD_ORGANISATIONS = "add_organisations"
    AUDIT = "audit"


ROLES_WITH = {
    Permission.SIGNED_IN: set(Role),
    Permission.VIEW_RECORDS: set(Role),
    Permission.LOG_COMPLAINTS: {Role.INTAKE, Role.OFFICER},
    Permission.SEE_COMPLAINANTS: {Role.INTAKE, Role.OFFICER},
    Permission.HANDLE_CASES: {Role.OFFICER},
    Permission.ASSIGN_CASES: {Role.OFFICER, Role.APPROVER, Role.ADMINISTRATOR},
    Permission.MANAGE_AREAS: {Role.OFFICER, Role.ADMINISTRATOR},
    Permission.APPROVE: {Role.APPROVER},
    Permission.ADMINISTER: {Role.ADMINISTRATOR},
    Permission.SET_UP_CASEWORK: {Role.ADMINISTRATOR},
    Permission.ADD_ORGANISATIONS: {Role.ADMINISTRATOR},
    Permission.AUDIT: {Role.AUDITOR, Role.ADMINISTRATOR},
}

# The rest is the work of a local government, which a laboratory or the licensing office does not do.
IN_EVERY_ORGANISATION = {Permission.SIGNED_IN, Permission.ADMINISTER, Permission.ADD_ORGANISATIONS, Permission.AUDIT}
