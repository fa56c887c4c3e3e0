"""Rate limits for what anyone may send. They are kept in the database, which every web process shares."""

from dataclasses import dataclass
from datetime import timedelta

from django.utils import timezone
from django.utils.crypto import salted_hmac

from apps.complaints.models import Use

HOUR = timedelta(hours=1)


class TooManyError(Exception):
    pass


@dataclass(frozen=True)
class Allowance:
    name: str
    an_hour: int

    def use(self, who: object) -> None:
        key = salted_hmac(f"allowance {self.name}", str(who), algorithm="sha256").hexdigest()
        if Use.objects.filter(key=key, at__gt=timezone.now() - HOUR).count() >= self.an_hour:
            raise TooManyError
        Use.objects.create(key=key)


# Refused forms count here too, since their photos were decoded.
POSTS_FROM_AN_ADDRESS = Allowance("posts", 100)
REPORTS_FROM_AN_ADDRESS = Allowance("reports", 10)
REPORTS_FOR_A_MAILBOX = Allowance("mailbox", 10)
REPORTS_TO_AN_OFFICE = Allowance("office", 500)
ADDITIONS_TO_A_COMPLAINT = Allowance("additions", 30)
REQUESTS_WITH_A_KEY = Allowance("open311", 500)


def forget_old_uses() -> None:
    Use.objects.filter(at__lte=timezone.now() - HOUR).delete()
