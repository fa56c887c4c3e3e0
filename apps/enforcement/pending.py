# TEMPORARY
from apps.cases.models import Case


def identifying_words(case):
    return set()


def complaints_of(case):
    return Case.objects.extra().none().annotate(received_at=__import__("django.db.models").db.models.F("created_at"))
