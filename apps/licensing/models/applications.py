from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models import Attachment, Searchable, Tracked
from apps.licensing.models.kinds import TEST_CHOICES, TESTS, Kind
from apps.licensing.models.licences import Licence
from apps.licensing.models.people import PAST_DAY, Person, validate_kana
from apps.licensing.models.sittings import Sitting, Venue


class Application(Searchable, Tracked):
    class State(models.TextChoices):
        RECEIVED = "received", pgettext_lazy("application", "Received")
        COMPLETED = "completed", pgettext_lazy("application", "Completed")
        REFUSED = "refused", pgettext_lazy("application", "Refused")
        WITHDRAWN = "withdrawn", pgettext_lazy("application", "Withdrawn")

    class Loss(models.TextChoices):
        TORN = "torn", _("Torn")
        SOILED = "soiled", _("Soiled")
        LOST = "lost", _("Lost")

    TONES = {"received": "info", "completed": "good", "refused": "bad"}
    LIVE = (State.RECEIVED, State.COMPLETED)

    number = models.CharField(max_length=20, editable=False)
    kind = models.CharField(_("Application for"), max_length=20, choices=Kind)
    person = models.ForeignKey(Person, models.PROTECT, related_name="applications")
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.RECEIVED, db_index=True)
    applied_on = models.DateField(_("Applied on"), validators=PAST_DAY)
    is_on_paper = models.BooleanField(default=False)
    # The person's name, birthday and address as they stood on the form.
    entries = models.JSONField(default=dict, blank=True)
    decided_on = models.DateField(_("Decided on"), null=True, blank=True)
    # The lines at the foot of a notice of refusal.
    decided_by = models.TextField(blank=True)
    # A Text: why it was refused or withdrawn.
    reason = models.JSONField(null=True, blank=True)

    sitting = models.ForeignKey(Sitting, models.PROTECT, null=True, blank=True, related_name="applications")
    venue = models.ForeignKey(
        Venue, models.PROTECT, null=True, blank=True, related_name="applications", verbose_name=_("Venue")
    )
    seat = models.PositiveIntegerField(_("Seat number"), null=True, blank=True)

    licence = models.ForeignKey(Licence, models.PROTECT, null=True, blank=True, related_name="applications")
    hardship = models.TextField(_("What kept the holder from renewing in time"), blank=True, max_length=600)
    hardship_began_on = models.DateField(_("The hardship began on"), null=True, blank=True, validators=PAST_DAY)
    hardship_ended_on = models.DateField(_("The hardship ended on"), null=True, blank=True, validators=PAST_DAY)
    loss = models.CharField(_("What happened to the licence"), max_length=10, choices=Loss, blank=True)
    new_name = models.CharField(_("New name"), max_length=60, blank=True)
    new_kana = models.CharField(_("New name in kana"), max_length=100, blank=True, validators=[validate_kana])
    new_domicile = models.CharField(_("New prefecture of the family register"), max_length=60, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = pgettext_lazy("licensing", "Application")
        constraints = [models.UniqueConstraint(fields=["sitting", "seat"], name="one_candidate_a_seat")]

    def __str__(self) -> str:
        return f"{self.number} {self.get_kind_display()}"

    def get_absolute_url(self) -> str:
        return reverse("licensing:application", args=[self.pk])

    def searched_texts(self) -> list[str]:
        return [self.number, self.seat_number]

    @property
    def is_for_test(self) -> bool:
        return self.kind in TESTS

    @property
    def is_open(self) -> bool:
        return self.state == self.State.RECEIVED

    @property
    def is_admitted(self) -> bool:
        return self.is_for_test and self.state == self.State.COMPLETED

    @property
    def seat_number(self) -> str:
        return f"{self.seat:04d}" if self.seat else ""

    @property
    def state_label(self) -> str:
        return str(_("Admitted") if self.is_admitted else self.get_state_display())

    @property
    def tone(self) -> str:
        return self.TONES.get(self.state, "plain")


class Paper(Tracked):
    """Sent with an application. The newest of its kind counts. With no file, the office holds the original."""

    class Kind(models.TextChoices):
        PHOTO = "photo", _("Photo, 6 × 4 cm")
        PROOF_OF_AGE = "proof_of_age", _("Proof of age")
        REGISTER_RECORD = "register_record", _("Family register or residence record")
        PROOF_OF_HARDSHIP = "proof_of_hardship", _("Proof of the hardship")
        OLD_LICENCE = "old_licence", _("The present licence, handed in")
        CERTIFICATE = "certificate", _("A certificate that the office has no record of")

    class State(models.TextChoices):
        SENT = "sent", pgettext_lazy("paper", "Not yet checked")
        ACCEPTED = "accepted", pgettext_lazy("paper", "Accepted")
        REJECTED = "rejected", pgettext_lazy("paper", "Sent back")

    TONES = {"sent": "warn", "accepted": "good", "rejected": "bad"}

    application = models.ForeignKey(Application, models.PROTECT, related_name="papers")
    kind = models.CharField(_("Kind of paper"), max_length=20, choices=Kind)
    file = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")
    taken_on = models.DateField(_("The photo was taken on"), null=True, blank=True, validators=PAST_DAY)
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.SENT)
    remark = models.CharField(_("What is wrong with it"), max_length=300, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Paper sent with an application")

    def __str__(self) -> str:
        return self.get_kind_display()

    @property
    def tone(self) -> str:
        return self.TONES[self.state]


class Result(Tracked):
    ODORS_LABELS = RETESTS_LABELS = {True: "○", False: "×"}

    application = models.OneToOneField(Application, models.PROTECT, related_name="result")
    is_absent = models.BooleanField(_("Absent"), default=False)
    # In the order of `marking.SUBJECTS`.
    marks = models.JSONField(_("Marks"), default=list, blank=True)
    # Whether each of the five standard odors was told rightly, and then each retest of a single miss.
    odors = models.JSONField(_("Standard odors"), default=list, blank=True)
    retests = models.JSONField(_("Retests"), default=list, blank=True)
    # The imported row's other columns, by their headings.
    extras = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Result of a sitting")

    def __str__(self) -> str:
        return f"result {self.pk}"


class Certificate(Tracked):
    """Form 8 or 10. One with no application was issued before these records began."""

    person = models.ForeignKey(Person, models.PROTECT, related_name="certificates")
    application = models.OneToOneField(Application, models.PROTECT, null=True, blank=True, related_name="certificate")
    kind = models.CharField(_("Examination or smell test"), max_length=20, choices=TEST_CHOICES)
    number = models.CharField(_("Certificate number"), max_length=30)
    held_on = models.DateField(_("Day of the sitting"), validators=PAST_DAY)
    issued_on = models.DateField(null=True, blank=True)
    name = models.CharField(max_length=60, blank=True)
    issuer = models.TextField(blank=True)
    is_struck_out = models.BooleanField(_("Entered by mistake"), default=False)

    class Meta:
        ordering = ["-held_on", "-pk"]
        verbose_name = _("Certificate of passing")

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.number}"
