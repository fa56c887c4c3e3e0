from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.models import User
from apps.core.roles import Permission
from apps.letters import selectors
from apps.letters.models import Approval, Event, Letter, RouteStep
from apps.letters.services.common import lock, lock_own, log
from apps.letters.workflow import LETTER_WORKFLOW


@transaction.atomic
def submit(letter: Letter, *, by: User, comment: str = "") -> Letter:
    """Starts the route from its first step. A later change to the route does not touch this letter."""
    lock(letter, by)
    route = selectors.route_for(letter.organisation, letter.kind) or [RouteStep()]
    _require_someone_at_each_step(route, drafters={by.pk, *selectors.drafter_ids(letter)})
    LETTER_WORKFLOW.move(letter, Letter.State.SUBMITTED, by=by)
    log(letter, Event.Action.SUBMITTED, by, comment)
    Approval.objects.bulk_create(
        Approval(
            organisation_id=letter.organisation_id,
            letter=letter,
            position=position,
            title=step.title,
            approver=step.approver,
            deputy=step.deputy,
        )
        for position, step in enumerate(route, start=1)
    )
    return letter


@transaction.atomic
def recall(letter: Letter, *, by: User) -> Letter:
    """A drafter takes the letter back, as when its route has changed or an approver has left."""
    LETTER_WORKFLOW.move(lock_own(letter, by), Letter.State.DRAFT, by=by)
    letter.approvals.all().delete()
    log(letter, Event.Action.RECALLED, by)
    return letter


@transaction.atomic
def approve(letter: Letter, *, by: User, comment: str = "", digest: str | None = None) -> Letter:
    """`digest` names the text that the approver read. If the letter now says something else, nothing is approved."""
    step = _step_to_decide(letter, by)
    if digest not in (None, letter.digest):
        raise ValidationError(_("The text was changed after you opened it. Read it again first."), code="changed")
    step.given_by, step.given_at, step.digest = by, timezone.now(), letter.digest
    step.save()
    log(letter, Event.Action.APPROVED_AS_DEPUTY if step.by_deputy else Event.Action.APPROVED, by, comment)
    if selectors.pending_approval(letter) is None:
        LETTER_WORKFLOW.move(letter, Letter.State.APPROVED, by=by)
    return letter


@transaction.atomic
def send_back(letter: Letter, *, by: User, comment: str) -> Letter:
    _step_to_decide(letter, by)
    if not comment.strip():
        raise ValidationError({"comment": _("Say what the drafter should change.")})
    LETTER_WORKFLOW.move(letter, Letter.State.RETURNED, by=by)
    letter.approvals.all().delete()
    log(letter, Event.Action.RETURNED, by, comment)
    return letter


def _step_to_decide(letter: Letter, by: User) -> Approval:
    by.require(Permission.APPROVE)
    step = selectors.pending_approval(lock(letter, by))
    if step is None:
        raise ValidationError(_("This letter is not waiting for approval."), code="not-waiting")
    if by.pk in selectors.drafter_ids(letter):
        raise ValidationError(_("You drafted or edited this letter, so another approver must decide."), code="drafter")
    if not selectors.may_decide(by, letter):
        raise ValidationError(_("This letter is waiting for another approver."), code="not-your-turn")
    return step


def _require_someone_at_each_step(route: list[RouteStep], *, drafters: set[int]) -> None:
    for step in route:
        named = [person for person in (step.approver, step.deputy) if person]
        if named and not any(person.can(Permission.APPROVE) and person.pk not in drafters for person in named):
            raise ValidationError(
                _(
                    "Nobody can approve at the step “%(title)s”: its approver drafted this letter or no longer "
                    "approves. Ask an administrator to name a deputy or change the route."
                ),
                code="no-approver",
                params={"title": step.title},
            )
