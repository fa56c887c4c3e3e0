"""The real settings, with Django's admin added as the peer."""

import os

os.environ.setdefault("ODORCASE_SECRET_KEY", "only-for-the-benchmark-" + "0123456789" * 3)

from odorcase.settings import *  # noqa: F403
from odorcase.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "django.contrib.admin.apps.SimpleAdminConfig"]
ROOT_URLCONF = "benchmarks.national.peer"
ALLOWED_HOSTS = ["testserver"]
