"""Reading the environment, and refusing what must not reach production."""

import os
from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from odorcalc.text import text

# As Django's own deployment check has them.
SHORTEST_SECRET = 50
FEWEST_DIFFERENT_CHARACTERS = 5
PLACEHOLDERS = ("insecure", "changeme", "change-me", "change_me", "example")
SHORTEST_TOKEN = 20
MAKE_SECRET = "openssl rand -hex 32"


class BadSetting(ImproperlyConfigured):
    def __init__(self, name: str, japanese: str, english: str) -> None:
        super().__init__(f"{name}: {english}")
        self.name, self.message = name, text(japanese, english)


def choice(name: str, default: str, *others: str) -> str:
    value, allowed = os.environ.get(name) or default, sorted({default, *others})
    if value not in allowed:
        listed = ", ".join(allowed)
        raise BadSetting(
            name, f"{listed} のいずれかを指定してください。", f"It is {value!r}. Set it to one of: {listed}."
        )
    return value


def whole_number(name: str, default: int) -> int:
    value = os.environ.get(name) or str(default)
    if not value.isdecimal():
        raise BadSetting(name, "整数で指定してください。", f"It is {value!r}. Set it to a whole number.")
    return int(value)


def address(name: str, default: str) -> str:
    value = (os.environ.get(name) or default).rstrip("/")
    try:
        is_address = urlsplit(value).scheme in {"http", "https"} and urlsplit(value).hostname
    except ValueError:
        is_address = False
    if not is_address:
        raise BadSetting(name, "https://ホスト名 の形で指定してください。", "Write it as https://host.")
    return value


def token(name: str) -> str:
    value = os.environ.get(name, "")
    if 0 < len(value) < SHORTEST_TOKEN:
        raise _guessable(name, SHORTEST_TOKEN)
    return value


def _guessable(name: str, shortest: int) -> BadSetting:
    return BadSetting(
        name,
        f"推測されるおそれがあります。{shortest} 文字以上のランダムな値にしてください（例: {MAKE_SECRET}）。",
        f"It could be guessed. Set it to {shortest} or more random characters, such as from: {MAKE_SECRET}",
    )


def file_storage(*, demo: bool) -> dict[str, Any]:
    """A bucket is named in full, so that the S3 library never looks for an address or credentials by itself."""
    if demo or not os.environ.get("ODORCASE_S3_BUCKET"):
        return {"BACKEND": "apps.core.storage.folder.FolderStorage"}
    for name in ("ODORCASE_S3_URL", "ODORCASE_S3_ACCESS_KEY", "ODORCASE_S3_SECRET_KEY"):
        if not os.environ.get(name):
            raise BadSetting(name, "ODORCASE_S3_BUCKET と併せて指定してください。", "ODORCASE_S3_BUCKET needs it too.")
    options = {
        "bucket_name": os.environ["ODORCASE_S3_BUCKET"],
        "endpoint_url": address("ODORCASE_S3_URL", ""),
        "region_name": os.environ.get("ODORCASE_S3_REGION") or "us-east-1",
        "access_key": os.environ["ODORCASE_S3_ACCESS_KEY"],
        "secret_key": os.environ["ODORCASE_S3_SECRET_KEY"],
        "security_token": None,
        "session_profile": None,
    }
    return {"BACKEND": "apps.core.storage.bucket.BucketStorage", "OPTIONS": options}


def require_fit_for_production(*, secret_key: str, demo: bool, debug: bool, https: bool) -> None:
    if demo:
        raise BadSetting(
            "--demo",
            "デモは誰でもログインできるため、本番環境では起動しません。"
            "見本として公開するには ODORCASE_PRODUCTION=0 を指定してください。",
            "Anyone can sign in to the demo, so production does not run it. To show it, set ODORCASE_PRODUCTION=0.",
        )
    if debug:
        raise BadSetting(
            "ODORCASE_DEBUG",
            "エラー画面に記録の内容が表示されるため、本番環境では外してください。",
            "Its error pages show the records. Unset it in production.",
        )
    if not https:
        raise BadSetting(
            "ODORCASE_BASE_URL",
            "本番環境では https のアドレスを指定してください。",
            "Production needs an https address.",
        )
    is_placeholder = any(word in secret_key.lower() for word in PLACEHOLDERS)
    if is_placeholder or len(secret_key) < SHORTEST_SECRET or len(set(secret_key)) < FEWEST_DIFFERENT_CHARACTERS:
        raise _guessable("ODORCASE_SECRET_KEY", SHORTEST_SECRET)
