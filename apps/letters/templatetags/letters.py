"""A letter on any app's page: `{% load letters %}`."""

from typing import Any

from django import template
from django.utils.translation import pgettext_lazy

from apps.core.roles import Permission
from apps.letters import reading, selectors
from apps.letters.content import japanese_words
from apps.letters.fonts import unprintable_characters
from apps.letters.forms import DecisionForm
from apps.letters.models import Letter
from apps.letters.sheet import sheet_of
from apps.letters.views.steps import next_step

register = template.Library()

STAGES = [
    (pgettext_lazy("letter stage", "Drafting"), (Letter.State.DRAFT, Letter.State.RETURNED)),
    (pgettext_lazy("letter stage", "Approval"), (Letter.State.SUBMITTED,)),
    (pgettext_lazy("letter stage", "Issue"), (Letter.State.APPROVED,)),
    (pgettext_lazy("letter stage", "Service"), (Letter.State.ISSUED,)),
]


def stages_of(letter: Letter) -> list[tuple[object, bool, bool]]:
    """Each stage's label, whether it is done, and whether the letter is at it."""
    stages = STAGES[:-1] if letter.kind in Letter.NOT_SERVED else STAGES
    now_at = next((place for place, (_, states) in enumerate(stages) if letter.state in states), len(stages))
    return [(label, place < now_at, place == now_at) for place, (label, _) in enumerate(stages)]


def page_values(context: template.Context) -> dict[str, Any]:
    return {name: context.get(name) for name in ("request", "user", "can", "LANGUAGE_CODE")}


@register.inclusion_tag("letters/_panel.html", takes_context=True)
def letter_panel(context: template.Context, letter: Letter, steps_url: str = "", **options: Any) -> dict[str, Any]:
    """`letter_progress`, then the preview."""
    return letter_progress(context, letter, steps_url, **options)


@register.inclusion_tag("letters/_progress.html", takes_context=True)
def letter_progress(
    context: template.Context,
    letter: Letter,
    steps_url: str = "",
    *,
    may_act: bool | None = None,
    is_ready: bool = True,
    decision_form: DecisionForm | None = None,
) -> dict[str, Any]:
    """Its state, its route, its files, and the form of whatever this user can do next.

    `steps_url` is where the page's own `LetterStepView` is mounted. `may_act` says whether the user may take those
    steps (by default, an officer may), and `is_ready=False` holds back submitting and issuing.
    """
    user = context["request"].user
    may_act = user.can(Permission.HANDLE_CASES) if may_act is None else may_act
    may_read = not letter.erased_at and letter.may_be_read_by(user)
    step = next_step(letter) if may_act else None
    if not decision_form and selectors.may_decide(user, letter):
        decision_form = DecisionForm(**DecisionForm.options_for(letter))
    return {
        **page_values(context),
        "letter": letter,
        "stages": stages_of(letter),
        "pending": selectors.pending_approval(letter),
        "deciders": selectors.deciders(letter) if letter.state == Letter.State.SUBMITTED else [],
        "returned": selectors.why_returned(letter),
        "unprintable": unprintable_characters("".join(japanese_words(letter.content))) if letter.is_editable else [],
        "events": list(letter.events.all()),
        "may_read": may_read,
        "may_act": may_act,
        "may_recall": letter.state in (Letter.State.SUBMITTED, Letter.State.APPROVED)
        and selectors.looks_after(user, letter),
        "steps_url": steps_url,
        "step": step,
        "is_held": not is_ready and not letter.is_issued,
        "step_form": step.form(auto_id=f"letter_{letter.pk}_%s") if step else None,
        "decision_form": decision_form,
    }


@register.inclusion_tag("letters/_preview.html", takes_context=True)
def letter_preview(context: template.Context, letter: Letter) -> dict[str, Any]:
    """The letter as it is printed. On an English page, its English reference copy is offered above it."""
    user = context["request"].user
    if letter.erased_at or not letter.may_be_read_by(user):
        return {"letter": letter}
    reading.open_letter(letter, by=user)
    english = sheet_of(letter, "en") if context.get("LANGUAGE_CODE") == "en" else None
    return {"letter": letter, "sheet": sheet_of(letter), "english": english}
