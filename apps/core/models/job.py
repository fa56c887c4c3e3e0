from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models.base import Owned
from apps.core.models.user import User


class Job(Owned):
    """Work for a worker. This row is the truth: the broker only carries its id."""

    class State(models.TextChoices):
        WAITING = "waiting", pgettext_lazy("job", "Waiting")
        RUNNING = "running", pgettext_lazy("job", "Running")
        DONE = "done", pgettext_lazy("job", "Done")
        FAILED = "failed", pgettext_lazy("job", "Failed")

    task = models.CharField(max_length=200)
    subject_type = models.CharField(max_length=60)
    subject_id = models.PositiveBigIntegerField()
    started_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.WAITING, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    touched_at = models.DateTimeField(help_text="When it was last sent, started or finished.")
    error = models.JSONField(null=True, blank=True)

    IS_LOGGED = False

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Background job")

    def __str__(self) -> str:
        return f"{self.task} {self.subject_id}"

    @property
    def is_finished(self) -> bool:
        return self.state in {self.State.DONE, self.State.FAILED}


class Mail(Owned):
    """A message on its way. The row goes once it is sent, as it may hold a resident's address."""

    recipient = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    is_handed_over = models.BooleanField(default=False, help_text="The mail server may have it already.")

    IS_LOGGED = False

    class Meta:
        verbose_name = _("Mail")

    def __str__(self) -> str:
        return f"mail {self.pk}"
