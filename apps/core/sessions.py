"""When a member of staff's session begins and ends."""

from datetime import timedelta
from time import time

from django.contrib import messages
from django.contrib.auth import login, logout
from django.http import HttpRequest
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core import audit
from apps.core.models import User

LONGEST_SESSION = timedelta(hours=12)
TIME_FOR_THE_CODE = timedelta(minutes=10)
# Use is written down no more often than this, which spares most requests a write.
USE_NOTED_EVERY_S = 30
AWAITED = "awaited"


def begin(request: HttpRequest, user: User, how: StrOrPromise) -> None:
    request.session.pop(AWAITED, None)
    login(request, user)
    request.session["began_at"] = request.session["used_at"] = time()
    audit.record(audit.Action.SIGNED_IN, user, audit.joined(user.name, how), by=user)


def end(request: HttpRequest, why: StrOrPromise = "") -> None:
    if isinstance(user := request.user, User):
        audit.record(audit.Action.SIGNED_OUT, user, audit.joined(user.name, why), by=user)
    logout(request)


def await_code(request: HttpRequest, user: User) -> None:
    """The first factor was right. Nobody is signed in until the second is too."""
    logout(request)
    request.session[AWAITED] = {"user": user.pk, "stamp": user.get_session_auth_hash(), "since": time()}


def awaited_user(request: HttpRequest) -> User | None:
    awaited = request.session.get(AWAITED)
    if not awaited or time() - awaited["since"] > TIME_FOR_THE_CODE.total_seconds():
        return None
    user = User.objects.filter(pk=awaited["user"], is_active=True, second_factor__isnull=False).first()
    return user if user and constant_time_compare(user.get_session_auth_hash(), awaited["stamp"]) else None


def moment(request: HttpRequest, user: User, name: str) -> float:
    return request.session.get(name) or (user.last_login.timestamp() if user.last_login else 0)


def seconds_left(request: HttpRequest, user: User) -> float:
    idle_at = moment(request, user, "used_at") + 60 * user.organisation.idle_minutes
    return min(idle_at, moment(request, user, "began_at") + LONGEST_SESSION.total_seconds()) - time()


def is_by_hand(request: HttpRequest) -> bool:
    """A person opens pages and sends forms. What a page fetches by itself says nothing of who is at the screen."""
    opens_a_page = "text/html" in request.headers.get("Accept", "") and "HX-Request" not in request.headers
    return opens_a_page or request.method not in {"GET", "HEAD"}


def keep_or_end(request: HttpRequest, user: User) -> None:
    if user.access_reset_at and moment(request, user, "began_at") < user.access_reset_at.timestamp():
        logout(request)
    elif seconds_left(request, user) <= 0:
        end(request, _("Timed out"))
        messages.info(request, _("Your time ran out, and you were signed out. Sign in again to go on."))
    elif is_by_hand(request) and time() - moment(request, user, "used_at") > USE_NOTED_EVERY_S:
        request.session["used_at"] = time()
