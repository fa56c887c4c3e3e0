from typing import Any, NoReturn

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models import Owned, Searchable, Tracked, User
from apps.licensing.models.applications import Application
from apps.licensing.models.kinds import Kind

MOST_YEN = 999_999_999


class FeeRate(Tracked):
    kind = models.CharField(_("Fee for"), max_length=20, choices=Kind)
    yen = models.PositiveIntegerField(_("Amount (yen)"), validators=[MinValueValidator(1), MaxValueValidator(MOST_YEN)])
    first_day = models.DateField(_("For applications made from"))

    class Meta:
        ordering = ["-first_day", "pk"]
        verbose_name = _("Fee in the schedule")
        constraints = [models.UniqueConstraint(fields=["organisation", "kind", "first_day"], name="one_rate_a_day")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.first_day}"


class Bill(Owned):
    application = models.OneToOneField(Application, models.PROTECT, related_name="bill")
    reference = models.CharField(_("Payment reference"), max_length=12)
    yen = models.PositiveIntegerField(_("Amount (yen)"))
    # Who receives it, and how to pay them, as on the day of the application.
    payee = models.CharField(_("Paid to"), max_length=100)
    pay_to = models.TextField(blank=True)
    # The sum of its entries, kept under the office's lock: more than nought is owed, and less is to be refunded.
    balance_yen = models.BigIntegerField(default=0, db_index=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Bill for a fee")
        constraints = [models.UniqueConstraint(fields=["organisation", "reference"], name="one_bill_a_reference")]

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return reverse("licensing:bill", args=[self.pk])

    @property
    def overpaid_yen(self) -> int:
        return max(0, -self.balance_yen)

    @property
    def balance_label(self) -> str:
        if not self.balance_yen:
            return str(_("Nothing due"))
        return str(_("Still to be paid") if self.balance_yen > 0 else _("To be refunded"))

    @property
    def tone(self) -> str:
        return "warn" if self.balance_yen > 0 else "info" if self.balance_yen else "good"


class BankLine(Searchable, Tracked):
    """Money that a bank's statement shows as received."""

    # Begins the fingerprint of a line whose import was undone.
    UNDONE = "undone-"

    paid_on = models.DateField(_("Date"))
    yen = models.PositiveIntegerField(_("Amount (yen)"))
    payer = models.CharField(_("Payer"), max_length=200)
    memo = models.CharField(max_length=200, blank=True)
    fingerprint = models.CharField(max_length=64)
    # The statement's transaction number and balance, which tell two like transfers apart.
    bank_figures = models.JSONField(default=dict, blank=True)
    # What no bill has been given yet, kept under the office's lock.
    unmatched_yen = models.PositiveIntegerField(db_index=True)
    set_aside = models.CharField(_("Why it is no fee"), max_length=200, blank=True)
    # The imported row's other columns, by their headings.
    extras = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["-paid_on", "-pk"]
        verbose_name = _("Bank line")
        constraints = [models.UniqueConstraint(fields=["organisation", "fingerprint"], name="one_bank_line")]

    def __str__(self) -> str:
        return f"{self.paid_on} {self.payer}"

    def get_absolute_url(self) -> str:
        return reverse("licensing:bank_line", args=[self.pk])

    def searched_texts(self) -> list[str]:
        return [self.payer, self.memo]


class LedgerEntry(Owned):
    """Never changed. A reversal is an entry of the same kind with the opposite amount."""

    class Kind(models.TextChoices):
        CHARGE = "charge", pgettext_lazy("ledger", "Billed")
        PAYMENT = "payment", pgettext_lazy("ledger", "Received")
        REFUND = "refund", pgettext_lazy("ledger", "Refunded")

    class Method(models.TextChoices):
        TRANSFER = "transfer", _("Bank transfer")
        CASH = "cash", _("Cash")
        STAMPS = "stamps", _("Revenue stamps")

    bill = models.ForeignKey(Bill, models.PROTECT, related_name="entries")
    kind = models.CharField(_("Kind of entry"), max_length=10, choices=Kind)
    yen = models.IntegerField(_("Amount (yen)"))
    on = models.DateField(_("Date"), db_index=True)
    method = models.CharField(_("Means of payment"), max_length=10, choices=Method, blank=True)
    receipt_number = models.CharField(max_length=20, blank=True)
    bank_line = models.ForeignKey(BankLine, models.PROTECT, null=True, blank=True, related_name="entries")
    reverses = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="reversal")
    remark = models.CharField(_("Remark on the entry"), max_length=200, blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Ledger entry")

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.yen:,}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A ledger entry is reversed, never edited.")
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("A ledger entry is reversed, never deleted.")

    @property
    def owed_yen(self) -> int:
        """What it adds to its bill's balance."""
        return -self.yen if self.kind == self.Kind.PAYMENT else self.yen

    @property
    def stands(self) -> bool:
        return not self.reverses_id and not hasattr(self, "reversal")

    @property
    def can_be_reversed(self) -> bool:
        """A fee stays due while its application stands."""
        return self.stands and not (self.kind == self.Kind.CHARGE and self.bill.application.state in Application.LIVE)

    @property
    def has_receipt(self) -> bool:
        return self.kind == self.Kind.PAYMENT and self.stands
