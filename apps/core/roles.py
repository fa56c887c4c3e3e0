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
    MINISTER = "minister", pgettext_lazy("role", "Minister")


COMMON_DUTIES = {
    Role.ADMINISTRATOR: _("manages staff and settings"),
    Role.AUDITOR: _("reads records and the audit log, and changes nothing"),
}
CASEWORK_DUTIES = {
    Role.INTAKE: _("logs complaints, and sees who made them"),
    Role.OFFICER: _("handles cases, facilities, measurements and letters, and sees who complained"),
    Role.APPROVER: _("approves or returns letters"),
    **COMMON_DUTIES,
}
# The roles that each kind of organisation can give.
DUTIES_BY_KIND = {
    "municipality": CASEWORK_DUTIES,
    "prefecture": CASEWORK_DUTIES,
    "licensing_office": {
        Role.OFFICER: _("runs sittings, applications, licences and fees"),
        Role.APPROVER: _("approves results before they are published"),
        Role.MINISTER: _("acts for the Minister: revokes licences and oversees the designated body"),
        **COMMON_DUTIES,
    },
    "laboratory": {Role.OFFICER: _("works on orders and delivers their results"), **COMMON_DUTIES},
}


class Permission(StrEnum):
    SIGNED_IN = "signed_in"
    VIEW_RECORDS = "view_records"
    LOG_COMPLAINTS = "log_complaints"
    SEE_COMPLAINANTS = "see_complainants"
    HANDLE_CASES = "handle_cases"
    ASSIGN_CASES = "assign_cases"
    MANAGE_AREAS = "manage_areas"
    IMPORT_FILES = "import_files"
    APPROVE = "approve"
    ADMINISTER = "administer"
    SET_UP_CASEWORK = "set_up_casework"
    ADD_ORGANISATIONS = "add_organisations"
    AUDIT = "audit"
    VIEW_LICENSING = "view_licensing"
    RUN_LICENSING = "run_licensing"
    SET_UP_LICENSING = "set_up_licensing"
    PUBLISH_RESULTS = "publish_results"
    ACT_FOR_MINISTER = "act_for_minister"
    VIEW_ORDERS = "view_orders"
    DELIVER_RESULTS = "deliver_results"
    # Panels and deliveries, which a local government and a laboratory work on alike.
    VIEW_LAB_WORK = "view_lab_work"
    DO_LAB_WORK = "do_lab_work"


Grants = dict[Permission, set[Role]]

STAFF = set(Role) - {Role.MINISTER}
EVERYWHERE: Grants = {
    Permission.SIGNED_IN: set(Role),
    Permission.ADMINISTER: {Role.ADMINISTRATOR},
    Permission.ADD_ORGANISATIONS: {Role.ADMINISTRATOR},
    Permission.AUDIT: {Role.AUDITOR, Role.ADMINISTRATOR},
}
LAB_WORK: Grants = {Permission.VIEW_LAB_WORK: STAFF, Permission.DO_LAB_WORK: {Role.OFFICER}}
LOCAL_GOVERNMENT: Grants = EVERYWHERE | {
    **LAB_WORK,
    Permission.VIEW_RECORDS: STAFF,
    Permission.LOG_COMPLAINTS: {Role.INTAKE, Role.OFFICER},
    Permission.SEE_COMPLAINANTS: {Role.INTAKE, Role.OFFICER},
    Permission.HANDLE_CASES: {Role.OFFICER},
    Permission.ASSIGN_CASES: {Role.OFFICER, Role.APPROVER, Role.ADMINISTRATOR},
    Permission.MANAGE_AREAS: {Role.OFFICER, Role.ADMINISTRATOR},
    Permission.IMPORT_FILES: {Role.OFFICER, Role.ADMINISTRATOR},
    Permission.APPROVE: {Role.APPROVER},
    Permission.SET_UP_CASEWORK: {Role.ADMINISTRATOR},
}
LICENSING_OFFICE: Grants = EVERYWHERE | {
    Permission.VIEW_LICENSING: set(Role),
    Permission.RUN_LICENSING: {Role.OFFICER},
    Permission.SET_UP_LICENSING: {Role.ADMINISTRATOR},
    Permission.IMPORT_FILES: {Role.OFFICER},
    Permission.PUBLISH_RESULTS: {Role.APPROVER},
    Permission.ACT_FOR_MINISTER: {Role.MINISTER},
}
LABORATORY: Grants = EVERYWHERE | {
    **LAB_WORK,
    Permission.VIEW_ORDERS: STAFF,
    Permission.DELIVER_RESULTS: {Role.OFFICER},
}
GRANTS_BY_KIND = {
    "municipality": LOCAL_GOVERNMENT,
    "prefecture": LOCAL_GOVERNMENT,
    "licensing_office": LICENSING_OFFICE,
    "laboratory": LABORATORY,
}
