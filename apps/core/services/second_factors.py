"""Codes from an authenticator app (RFC 6238), and recovery codes for the day the app is lost."""

import secrets
import unicodedata
from time import time

import pyotp
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.models import SecondFactor, User
from apps.core.services.tokens import digest
from apps.core.text import both

STEP_S = 30
RECOVERY_CODES = 10
# No 0, 1, i, l or o, which are misread on paper. Sixteen of these hold 79 bits.
RECOVERY_LETTERS = "23456789abcdefghjkmnpqrstuvwxyz"
WRONG_CODE = _("This code is wrong or was already used. Type the next one, and check the clock of the device.")


def factor_of(user: User) -> SecondFactor | None:
    return SecondFactor.objects.filter(user=user).first()


def new_secret() -> str:
    return pyotp.random_base32()


def address_for_the_app(user: User, secret: str) -> str:
    return pyotp.TOTP(secret).provisioning_uri(user.email, issuer_name="odorcase")


def plain(code: str) -> str:
    """As it was meant, though typed through a Japanese input method."""
    return "".join(each for each in unicodedata.normalize("NFKC", code).lower() if each.isascii() and each.isalnum())


def step_of(code: str, secret: str) -> int:
    """0 for a wrong code. The steps on either side pass too, for a slow hand or clock."""
    app, now = pyotp.TOTP(secret), int(time() // STEP_S)
    steps = (step for step in (now + 1, now, now - 1) if constant_time_compare(app.generate_otp(step), plain(code)))
    return next(steps, 0)


def give_recovery_codes(factor: SecondFactor) -> list[str]:
    def group() -> str:
        return "".join(secrets.choice(RECOVERY_LETTERS) for _letter in range(4))

    codes = ["-".join(group() for _group in range(4)) for _code in range(RECOVERY_CODES)]
    factor.recovery_hashes = [digest(plain(code)) for code in codes]
    factor.save()
    return codes


@transaction.atomic
def set_up(secret: str, code: str, *, by: User) -> list[str]:
    """Returns the recovery codes, which cannot be shown again."""
    step = step_of(code, secret)
    if not step:
        raise ValidationError({"code": WRONG_CODE})
    factor, is_new = SecondFactor.objects.get_or_create(user=by, defaults={"secret": secret, "last_step": step})
    if not is_new:
        raise ValidationError(_("You already have a second factor. Remove it before you set up another."))
    audit.record(audit.Action.CHANGED, by, both(_("Set up a second factor")), by=by)
    return give_recovery_codes(factor)


@transaction.atomic
def spend_code(user: User, code: str) -> bool:
    """Whether it is the app's code or a recovery code. Either works once."""
    factor = SecondFactor.objects.select_for_update().filter(user=user).first()
    if factor is None:
        return False
    if (step := step_of(code, factor.secret)) > factor.last_step:
        factor.last_step = step
    elif (hashed := digest(plain(code))) in factor.recovery_hashes:
        factor.recovery_hashes.remove(hashed)
        audit.record(audit.Action.CHANGED, user, both(_("Used a recovery code")), by=user)
    else:
        return False
    factor.save()
    return True


@transaction.atomic
def renew_recovery_codes(*, by: User) -> list[str]:
    audit.record(audit.Action.CHANGED, by, both(_("Made new recovery codes")), by=by)
    return give_recovery_codes(SecondFactor.objects.select_for_update().get(user=by))


@transaction.atomic
def remove(*, by: User) -> None:
    SecondFactor.objects.filter(user=by).delete()
    audit.record(audit.Action.CHANGED, by, both(_("Removed the second factor")), by=by)
