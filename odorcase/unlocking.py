"""What `odorcase unlock` does."""

from django.db import DatabaseError, transaction

from apps.core.models import User
from apps.core.services import recovery, staff
from odorcalc.refusal import Refusal
from odorcalc.text import Text, text

NO_DATABASE = text(
    "データベースを読めません。サーバーと同じ ODORCASE_DATA_DIR または DATABASE_URL を設定してください。",
    "The database cannot be read. Set ODORCASE_DATA_DIR or DATABASE_URL as the server has it.",
)
NOBODY = text(
    "このアドレスでログインできる職員はいません。アドレスを確かめてください。",
    "No member of staff may sign in with this address. Check it.",
)


def unlock(email: str, *, password: bool, second_factor: bool) -> list[Text]:
    try:
        user = User.objects.filter(email__iexact=email, is_active=True).first() if email.isprintable() else None
    except DatabaseError:
        raise Refusal("", NO_DATABASE) from None
    if user is None:
        raise Refusal(email, NOBODY)
    told = [text(f"{user.name} さんのロックを解除しました。", f"{user.name} is unlocked.")]
    with transaction.atomic():
        recovery.unlock(user, by=None)
        if second_factor:
            recovery.reset_second_factor(user, by=None)
            told.append(text("二段階認証を解除しました。", "The second factor is removed."))
        if password:
            link = staff.password_link(recovery.reset_password(user, by=None))
            told.append(
                text(
                    f"7 日以内に次のリンクでパスワードを決めてください。\n{link}",
                    f"Choose a password at this link, within 7 days:\n{link}",
                )
            )
    return told
