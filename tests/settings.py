import gc
import os

os.environ.setdefault("ODORCASE_SECRET_KEY", "only-for-tests")

from odorcase.settings import *  # noqa: F403

LANGUAGE_CODE = "en"
BASE_URL = PUBLIC_URL = "http://testserver"
MAP_TILES_URL = ""
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.InMemoryStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
WHITENOISE_AUTOREFRESH = True
# Jobs wait in their rows until a test calls `run_jobs`.
CELERY_BROKER_URL = "memory://"

# Looking for garbage as often as Python does takes a tenth of the tests' time.
gc.set_threshold(100_000, 20, 20)
