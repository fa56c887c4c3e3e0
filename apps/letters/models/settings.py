from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models import Attachment, Tracked, User
from apps.core.roles import Permission
from apps.letters.models.letter import Letter


class Stationery(Tracked):
    letterhead = models.TextField(
        _("Letterhead"), max_length=300, blank=True, help_text=_("Printed above the number on a letter's first page.")
    )
    contact = models.TextField(
        _("Contact box"),
        max_length=500,
        blank=True,
        help_text=_("Printed at the end. Left empty, it gives the office's name, address and telephone."),
    )
    seal = models.ForeignKey(
        Attachment, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Official seal")
    )

    class Meta:
        verbose_name = _("Letterhead and seal")
        constraints = [models.UniqueConstraint(fields=["organisation"], name="one_stationery")]

    def __str__(self) -> str:
        return str(self._meta.verbose_name)


class StandingWording(Tracked):
    kind = models.CharField(_("Kind of paper"), max_length=30, choices=Letter.Kind)
    japanese = models.TextField(
        _("Standing wording"),
        max_length=2000,
        blank=True,
        help_text=_("Added after the text of each new draft of this kind, exactly as you type it."),
    )
    english = models.TextField(
        _("The same in English"),
        max_length=4000,
        blank=True,
        help_text=_("For the English reference copy. Left empty, the copy shows the Japanese."),
    )

    class Meta:
        verbose_name = _("Standing wording")
        constraints = [models.UniqueConstraint(fields=["organisation", "kind"], name="one_wording_a_kind")]

    def __str__(self) -> str:
        return self.get_kind_display()


class RouteStep(Tracked):
    """A step of one kind's approval route or, with no kind, of the route common to the others."""

    kind = models.CharField(_("Kind of paper"), max_length=30, choices=Letter.Kind, blank=True)
    position = models.PositiveSmallIntegerField()
    title = models.CharField(_("Post on the route"), max_length=100)
    approver = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Who approves")
    )
    deputy = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Deputy when absent")
    )

    class Meta:
        ordering = ["kind", "position"]
        verbose_name = _("Step of an approval route")
        constraints = [models.UniqueConstraint(fields=["organisation", "kind", "position"], name="one_route_step")]

    def __str__(self) -> str:
        return self.title

    def clean(self) -> None:
        for field, person in {"approver": self.approver, "deputy": self.deputy}.items():
            if person and not (person.organisation_id == self.organisation_id and person.can(Permission.APPROVE)):
                raise ValidationError({field: _("Choose a colleague who has the approver's role.")})
        if self.deputy and self.approver in (None, self.deputy):
            raise ValidationError({"deputy": _("A deputy stands in for someone else. Choose who approves, too.")})
