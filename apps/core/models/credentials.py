"""What a user proves themselves with, besides a password, and the count of tries."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models.user import User


class ApiToken(models.Model):
    """Acts as its user, within its scopes. Only its hash is kept."""

    class Scope(models.TextChoices):
        READ = "read", pgettext_lazy("scope", "Read records")
        WRITE = "write", pgettext_lazy("scope", "Add and change records")
        COMPLAINANTS = "complainants", pgettext_lazy("scope", "See who complained")

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(_("What it is for"), max_length=100)
    sha256 = models.CharField(max_length=64, unique=True)
    scopes = models.JSONField(default=list)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    last_used_on = models.DateField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("API token")

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()

    @property
    def scope_labels(self) -> list[str]:
        return [str(scope.label) for scope in self.Scope if scope in self.scopes]


class SecondFactor(models.Model):
    """An authenticator app (RFC 6238), and the hashes of the recovery codes that are left."""

    user = models.OneToOneField(User, models.CASCADE, related_name="second_factor")
    secret = models.CharField(max_length=64)
    # A code works once, so its 30-second step and all before it are spent.
    last_step = models.PositiveBigIntegerField()
    recovery_hashes = models.JSONField(default=list)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"second factor of user {self.user_id}"


class ProviderAccount(models.Model):
    """Who a user is at an OpenID Connect provider. An address can pass to someone else, and a subject cannot."""

    user = models.ForeignKey(User, models.CASCADE, related_name="provider_accounts")
    issuer = models.CharField(max_length=255)
    subject = models.CharField(max_length=255)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["issuer", "subject"], name="one_user_for_a_subject"),
            models.UniqueConstraint(fields=["issuer", "user"], name="one_subject_for_a_user"),
        ]

    def __str__(self) -> str:
        return f"{self.subject} at {self.issuer}"


class Use(models.Model):
    """One use of a rate limit's allowance. Who used it is kept as a keyed hash, until the next day's sweep."""

    key = models.CharField(max_length=64)
    counts_until = models.DateTimeField(db_index=True)

    class Meta:
        indexes = [models.Index(fields=["key", "counts_until"])]

    def __str__(self) -> str:
        return f"use {self.pk}"
