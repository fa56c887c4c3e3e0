import re
import unicodedata
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.forms import not_in_future
from apps.core.models import Owned, Searchable, Tracked
from apps.core.search import search_key
from apps.licensing.keys import bank_name_key

ANY_DAY: list[Any] = [MinValueValidator(date(1900, 1, 1)), MaxValueValidator(date(2200, 1, 1))]
PAST_DAY: list[Any] = [ANY_DAY[0], not_in_future]


def validate_kana(words: str) -> None:
    if not re.fullmatch(r"[ぁ-ゖァ-ヺー・ ]+", unicodedata.normalize("NFKC", words)):
        raise ValidationError(_("Write the reading in katakana or hiragana, as on your bank account."))


class Person(Searchable, Tracked):
    """An applicant or a holder."""

    name = models.CharField(_("Full name"), max_length=60)
    kana = models.CharField(_("Name in kana"), max_length=100, blank=True, validators=[validate_kana])
    born_on = models.DateField(_("Date of birth"), validators=PAST_DAY)
    domicile = models.CharField(_("Prefecture of the family register, or nationality"), max_length=60, blank=True)
    postal_code = models.CharField(_("Postal code"), max_length=10, blank=True)
    address = models.CharField(_("Home address"), max_length=200, blank=True)
    phone = models.CharField(_("Telephone"), max_length=30, blank=True)
    email = models.EmailField(_("Email address"), blank=True)
    language = models.CharField(
        _("Language of mail"), max_length=2, choices=[("ja", "日本語"), ("en", "English")], default="ja"
    )
    sentence_ended_on = models.DateField(
        _("End of a sentence under the Act"),
        null=True,
        blank=True,
        validators=ANY_DAY,
        help_text=_("Only after a sentence for an offence under the Offensive Odor Control Law."),
    )
    died_on = models.DateField(_("Died, or declared missing, on"), null=True, blank=True, validators=PAST_DAY)
    # The columns of an imported register that no field took.
    extras = models.JSONField(default=dict, blank=True)
    name_key = models.CharField(max_length=200, editable=False, blank=True)
    kana_key = models.CharField(max_length=200, editable=False, blank=True, db_index=True)
    # People of the same name and birthday whom a clerk has found to be someone else.
    distinct_from = models.ManyToManyField("self", blank=True)
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="joined")

    class Meta:
        ordering = ["kana_key", "pk"]
        verbose_name = _("Applicant or holder")
        indexes = [models.Index(fields=["born_on"])]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.fold_names()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("licensing:person", args=[self.pk])

    def fold_names(self) -> None:
        self.name_key, self.kana_key = search_key(self.name)[:200], bank_name_key(self.kana)[:200]
        self.fill_search_keys()

    def searched_texts(self) -> list[str]:
        return [self.name, self.kana, self.email, self.phone]


class Account(Owned):
    """A person's sign-in to the portal. It is no staff user, and opens nothing but that person's record."""

    person = models.OneToOneField(Person, models.PROTECT, related_name="account")
    email = models.EmailField()
    password = models.CharField(max_length=128)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "email"], name="one_account_an_address")]

    def __str__(self) -> str:
        return f"account {self.pk}"
