from django.db.models import QuerySet

from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.letters.models import Approval, Event, Letter, RouteStep, Stationery


def stationery_of(organisation: Organisation) -> Stationery:
    return Stationery.objects.filter(organisation=organisation).first() or Stationery(organisation=organisation)


def route_for(organisation: Organisation, kind: str) -> list[RouteStep]:
    """The kind's own route, or else the common one. Empty means any one approver."""
    steps = RouteStep.objects.filter(organisation=organisation).select_related("approver", "deputy")
    return list(steps.filter(kind=kind) or steps.filter(kind=""))


def pending_approval(letter: Letter) -> Approval | None:
    if letter.state != Letter.State.SUBMITTED:
        return None
    return next((approval for approval in letter.approvals.all() if approval.given_at is None), None)


def drafter_ids(letter: Letter) -> set[int]:
    return {event.by_id for event in letter.events.all() if event.action in Event.DRAFTING}


def looks_after(user: User, letter: Letter) -> bool:
    """Its drafters, and any officer, as people change posts."""
    return user.can(Permission.HANDLE_CASES) or user.pk in drafter_ids(letter)


def may_decide(user: User, letter: Letter) -> bool:
    """Whether the letter waits for this user, to approve it or return it."""
    step = pending_approval(letter)
    if step is None or user.organisation_id != letter.organisation_id or not user.can(Permission.APPROVE):
        return False
    if user.pk in drafter_ids(letter):
        return False
    if step.approver_id:
        return user.pk in (step.approver_id, step.deputy_id)
    # A step that is open to any approver asks for one more pair of eyes.
    return all(approval.given_by_id != user.pk for approval in letter.approvals.all())


def deciders(letter: Letter) -> list[User]:
    colleagues = User.objects.filter(organisation_id=letter.organisation_id).select_related("organisation")
    return [user for user in colleagues if may_decide(user, letter)]


def with_history(letters: QuerySet[Letter]) -> QuerySet[Letter]:
    return letters.select_related("organisation", "drafted_by", "pdf", "job").prefetch_related(
        "approvals__approver", "approvals__deputy", "approvals__given_by", "events__by"
    )


def waiting_for(user: User) -> list[Letter]:
    """What the user may approve now, oldest first."""
    if not user.can(Permission.APPROVE):
        return []
    submitted = Letter.objects.visible_to(user).filter(state=Letter.State.SUBMITTED).order_by("pk")
    return [letter for letter in with_history(submitted) if may_decide(user, letter)]


def back_with(user: User) -> QuerySet[Letter]:
    """The user's own letters whose next step is theirs again: to mend, to issue or to serve."""
    states = [Letter.State.RETURNED, Letter.State.APPROVED, Letter.State.ISSUED]
    own = Letter.objects.visible_to(user).filter(drafted_by=user, state__in=states, erased_at=None)
    return own.exclude(state=Letter.State.ISSUED, kind__in=Letter.NOT_SERVED).order_by("pk")


def why_returned(letter: Letter) -> Event | None:
    """While it is back with its drafter."""
    if letter.state != Letter.State.RETURNED:
        return None
    return letter.events.filter(action=Event.Action.RETURNED).order_by("pk").last()
