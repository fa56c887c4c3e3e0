from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Kind(models.TextChoices):
    """What a person applies and pays for."""

    EXAMINATION = "examination", _("Examination")
    SMELL_TEST = "smell_test", _("Smell test")
    FIRST_LICENCE = "first_licence", _("First licence")
    RENEWAL = "renewal", pgettext_lazy("licence", "Renewal")
    REISSUE = "reissue", pgettext_lazy("licence", "Reissue")
    REWRITING = "rewriting", pgettext_lazy("licence", "Rewriting")


TESTS = (Kind.EXAMINATION, Kind.SMELL_TEST)
TEST_CHOICES = [(kind.value, kind.label) for kind in TESTS]
