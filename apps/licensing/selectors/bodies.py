from datetime import date

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.conditions import Condition
from apps.core.models import Owned
from apps.licensing.models import Body, BodyPaper, Sitting
from apps.licensing.selectors.authority import office_of
from apps.licensing.wording import act, ordinance


def designation_conditions(body: Body) -> list[Condition]:
    missing = [str(kind.label) for kind in BodyPaper.Kind if not body.papers.filter(kind=kind).exists()]
    review = reverse("licensing:review_body", args=[body.pk])

    def found(field: str, article: str) -> Condition:
        label = Body._meta.get_field(field).verbose_name  # type: ignore[union-attr]
        return Condition(field.replace("_", "-"), label, getattr(body, field), article, mend_url=review)

    return [
        Condition(
            "legal-form",
            _("It is a general incorporated association or foundation"),
            body.legal_form != Body.Form.OTHER,
            act("13(2)", "第13条第2項"),
        ),
        Condition(
            "papers",
            _("All six kinds of papers are in"),
            not missing,
            ordinance("23(2)", "第23条第2項"),
            _("Missing: %(papers)s") % {"papers": " / ".join(missing)} if missing else "",
            reverse("licensing:add_body_papers", args=[body.pk]),
        ),
        found("accounts_are_apart", ordinance("23(3)", "第23条第3項")),
        found("plan_is_sound", act("13(2)(i)", "第13条第2項第1号")),
        found("has_means", act("13(2)(ii)", "第13条第2項第2号")),
        minister_is_named(body),
    ]


def minister_is_named(record: Owned) -> Condition:
    label = _("The Minister's name is entered, for the paper to bear it")
    is_named = bool(office_of(record.organisation).minister)
    return Condition("issuer", label, is_named, mend_url=reverse("licensing:settings"))


def rival(body: Body, first_day: date, last_day: date | None) -> Body | None:
    """Another body that is designated on any of those days."""
    others = Body.objects.filter(organisation=body.organisation_id, first_day__lte=last_day or date.max)
    return next((other for other in others.exclude(pk=body.pk) if other.acts_until >= first_day), None)


def unreported_sittings(body: Body) -> QuerySet[Sitting]:
    published = Sitting.objects.filter(organisation=body.organisation_id, state=Sitting.State.PUBLISHED, report=None)
    return published.filter(held_on__range=(body.first_day, body.acts_until)) if body.first_day else published.none()
