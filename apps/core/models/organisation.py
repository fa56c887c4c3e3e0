import re
from typing import ClassVar

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from apps.core.dates import era_year

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


def validate_number_pattern(pattern: str) -> None:
    names = PLACEHOLDER.findall(pattern)
    stray_brace = {"{", "}", "｛", "｝"} & set(PLACEHOLDER.sub("", pattern))
    if names.count("number") != 1 or set(names) - {"number", "year", "era_year"} or stray_brace:
        raise ValidationError(
            _("Write {number} once, where the serial number goes. The only other marks are {year} and {era_year}.")
        )


class Organisation(models.Model):
    class Kind(models.TextChoices):
        MUNICIPALITY = "municipality", _("Municipality")
        PREFECTURE = "prefecture", _("Prefecture")
        LICENSING_OFFICE = "licensing_office", _("Licensing office")
        LABORATORY = "laboratory", _("Laboratory")

    kind = models.CharField(_("Kind of organisation"), max_length=20, choices=Kind, default=Kind.MUNICIPALITY)
    name = models.CharField(_("Name of the organisation"), max_length=100)
    code = models.SlugField(
        _("Short name for web addresses"),
        unique=True,
        help_text=_("Letters, digits and hyphens. It is part of the address of the pages for residents."),
    )
    office = models.CharField(_("Office in charge"), max_length=100, blank=True)
    address = models.CharField(_("Address"), max_length=200, blank=True)
    phone = models.CharField(_("Telephone"), max_length=30, blank=True)
    email = models.EmailField(_("Email address"), blank=True)
    document_number_pattern = models.CharField(
        _("Document-number pattern"),
        max_length=60,
        default="第{number}号",
        validators=[validate_number_pattern],
        help_text=_(
            "{number} is the serial number, which starts again each April. "
            "{era_year} is the fiscal year in the Japanese era, and {year} in the Western calendar."
        ),
    )
    # The grant by which a prefecture's zones reach a town or village: Act 3.
    prefecture = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="towns",
        limit_choices_to={"kind": "prefecture"},
        verbose_name=_("Prefecture that designates its areas"),
        help_text=_("For a town or village. A city designates its own areas."),
    )
    closes_at_year_end = models.BooleanField(_("Closed from 29 December to 3 January"), default=True)
    first_response_days = models.PositiveSmallIntegerField(
        _("Working days to a first response"),
        default=3,
        help_text=_("The office's own target for a new case. The Act sets none."),
    )
    requires_second_factor = models.BooleanField(
        _("Everyone must sign in with a second factor"),
        default=False,
        help_text=_("Whoever has none is led to set one up, and can open nothing else until then."),
    )
    idle_minutes = models.PositiveSmallIntegerField(
        _("Minutes without use before signing out"),
        default=30,
        validators=[MinValueValidator(5), MaxValueValidator(480)],
        help_text=_("From 5 to 480. Typing and clicking count as use."),
    )
    runs_installation = models.BooleanField(default=False, editable=False)
    is_demo = models.BooleanField(default=False, editable=False)

    objects: ClassVar[models.Manager["Organisation"]] = models.Manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Organisation")
        constraints = [
            models.UniqueConstraint(
                fields=["runs_installation"], condition=models.Q(runs_installation=True), name="one_first_organisation"
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_local_government(self) -> bool:
        return self.kind in {self.Kind.MUNICIPALITY, self.Kind.PREFECTURE}

    @property
    def is_prefecture(self) -> bool:
        return self.kind == self.Kind.PREFECTURE

    @property
    def head_title(self) -> str:
        """As it is printed on a letter, such as 見附市長 or 愛知県知事."""
        return self.name + ("知事" if self.is_prefecture else "長")

    def document_number(self, serial: int, fiscal_year: int) -> str:
        values = {"number": serial, "year": fiscal_year, "era_year": era_year(fiscal_year)}
        return PLACEHOLDER.sub(lambda mark: str(values[mark[1]]), self.document_number_pattern)
