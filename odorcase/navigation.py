"""The menu. Each role sees its own work. What else it may read is folded away."""

from dataclasses import dataclass
from functools import cached_property

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core import sessions
from apps.core.models import User
from apps.core.roles import Permission, Role


@dataclass(frozen=True)
class Entry:
    label: StrOrPromise
    name: str
    permission: Permission = Permission.VIEW_RECORDS
    about: StrOrPromise = ""
    # Whose work it is, where others may read it too.
    work_of: frozenset[Role] = frozenset(Role)
    # The Act gives measuring and measures to mayors, so a prefecture seldom needs these.
    is_municipal: bool = False

    @cached_property
    def url(self) -> str:
        return reverse(self.name)

    def is_work_of(self, user: User) -> bool:
        if self.is_municipal and user.organisation.is_prefecture:
            return False
        return not self.work_of.isdisjoint(user.roles)


OFFICERS = frozenset({Role.OFFICER})
RECORD_KEEPERS = OFFICERS | {Role.AUDITOR}
REVIEWERS = RECORD_KEEPERS | {Role.APPROVER}
MANAGERS = OFFICERS | {Role.APPROVER}
REGISTRARS = RECORD_KEEPERS | {Role.MINISTER}

MENU: list[tuple[StrOrPromise, list[Entry]]] = [
    (
        "",
        [
            Entry(_("Home"), "reports:home", Permission.SIGNED_IN),
            Entry(_("Approvals"), "letters:inbox", Permission.APPROVE),
            Entry(_("Complaints"), "complaints:list", work_of=REVIEWERS | {Role.INTAKE}),
            Entry(_("Cases"), "cases:list"),
            Entry(_("Measurements"), "measurements:list", work_of=RECORD_KEEPERS, is_municipal=True),
            Entry(_("Enforcement"), "enforcement:list", work_of=REVIEWERS, is_municipal=True),
            Entry(_("Letters"), "letters:list", work_of=REVIEWERS),
            Entry(_("Contracts"), "contracts:list", work_of=RECORD_KEEPERS, is_municipal=True),
            Entry(_("Dispersion"), "dispersion:index", work_of=OFFICERS, is_municipal=True),
            Entry(_("Dashboard"), "reports:dashboard", work_of=MANAGERS),
            Entry(_("Yearly returns"), "reports:returns", work_of=MANAGERS),
            Entry(_("Work orders"), "contracts:contractor_orders", Permission.VIEW_ORDERS),
            Entry(_("Sittings"), "licensing:sittings", Permission.VIEW_LICENSING, work_of=REVIEWERS),
            Entry(_("Applications"), "licensing:applications", Permission.VIEW_LICENSING, work_of=RECORD_KEEPERS),
            Entry(_("Licences"), "licensing:licences", Permission.VIEW_LICENSING, work_of=REGISTRARS),
            Entry(_("Fees"), "licensing:fees", Permission.VIEW_LICENSING, work_of=RECORD_KEEPERS),
            Entry(_("Designated body"), "licensing:bodies", Permission.VIEW_LICENSING, work_of=REGISTRARS),
        ],
    ),
    (
        _("Registers"),
        [
            Entry(_("Facilities"), "facilities:list", work_of=OFFICERS | {Role.INTAKE}),
            Entry(_("Regulated areas"), "areas:list", work_of=OFFICERS | {Role.INTAKE, Role.ADMINISTRATOR}),
            Entry(_("Panelists"), "panels:panelists", Permission.DO_LAB_WORK, is_municipal=True),
            Entry(_("Imports"), "imports:list", Permission.IMPORT_FILES),
            Entry(_("Calculators"), "calculators:index", Permission.SIGNED_IN, work_of=OFFICERS),
            Entry(_("Guides"), "guides:index", Permission.SIGNED_IN),
        ],
    ),
    (
        _("Administration"),
        [
            Entry(_("Settings"), "core:settings", Permission.ADMINISTER),
            Entry(_("Audit log"), "core:audit", Permission.AUDIT),
        ],
    ),
]

ADMINISTER = Permission.ADMINISTER
SETTINGS = [
    Entry(_("Staff"), "core:staff", ADMINISTER, _("Invite people, give them roles, and reset a password.")),
    Entry(_("Signing in"), "core:sign_in_rules", ADMINISTER, _("Second factors, and the time until an idle sign-out.")),
    Entry(_("Organisation"), "core:organisation", ADMINISTER, _("Name, office and document-number pattern.")),
    Entry(_("Mayors"), "core:mayors", Permission.SET_UP_CASEWORK, _("Who signs letters, from when to when.")),
    Entry(_("Closed days"), "core:closed_days", ADMINISTER, _("Your own holidays, which deadlines take into account.")),
    Entry(
        _("Letters and approval"),
        "letters:settings",
        Permission.SET_UP_CASEWORK,
        _("Letterhead, seal, standing wording and approval routes."),
    ),
    Entry(
        _("Inspectors' cards"),
        "enforcement:cards",
        Permission.SET_UP_CASEWORK,
        _("Who may inspect a site under Act 20."),
    ),
    Entry(
        _("Complaints desk"),
        "complaints:settings",
        Permission.SET_UP_CASEWORK,
        _("The residents' form, the public map, Open311, retention and erasure."),
    ),
    Entry(
        _("Addresses"), "areas:addresses", Permission.SET_UP_CASEWORK, _("The file in which addresses are looked up.")
    ),
    Entry(
        _("Licensing settings"),
        "licensing:settings",
        Permission.SET_UP_LICENSING,
        _("The Minister's name, the applicants' portal and reminders."),
    ),
    Entry(
        _("Fee schedule"), "licensing:schedule", Permission.SET_UP_LICENSING, _("Each fee, and from when it applies.")
    ),
    Entry(
        _("Organisations in this installation"),
        "core:organisations",
        Permission.ADD_ORGANISATIONS,
        _("Add a municipality, a prefecture or another body."),
    ),
    Entry(_("Background jobs"), "core:jobs", ADMINISTER, _("What the workers are doing, and what failed.")),
]


def links(entries: list[Entry], user: User) -> list[dict[str, StrOrPromise]]:
    permitted = (entry for entry in entries if user.can(entry.permission))
    return [{"label": entry.label, "url": entry.url, "about": entry.about} for entry in permitted]


def page_frame(request: HttpRequest) -> dict[str, object]:
    """Callables, so that a fragment or a public page pays for none of them."""
    user = getattr(request, "user", None)
    for_everyone: dict[str, object] = {"is_demo": settings.DEMO, "largest_upload_mb": settings.LARGEST_UPLOAD_MB}
    if not isinstance(user, User):
        return for_everyone

    def menu() -> dict[str, object]:
        aside = [entry for _title, entries in MENU for entry in entries if not entry.is_work_of(user)]
        own = ((title, [entry for entry in entries if entry.is_work_of(user)]) for title, entries in MENU)
        groups = [(title, found) for title, entries in own if (found := links(entries, user))]
        others = links(aside, user)
        urls = (str(link["url"]) for _title, found in [*groups, ("", others)] for link in found)
        around = (url for url in urls if request.path == url or (url != "/" and request.path.startswith(url)))
        current = max(around, key=len, default="")
        is_aside = any(link["url"] == current for link in others)
        return {"groups": groups, "others": others, "current": current, "is_aside": is_aside}

    return {
        **for_everyone,
        "can": user.permissions,
        "menu": menu,
        "seconds_left": lambda: int(sessions.seconds_left(request, user)),
        "settings_links": lambda: links(SETTINGS, user),
    }
