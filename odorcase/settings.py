"""Everything that an installation may set comes from the environment: see docs/operation.md."""

import os
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
import django_stubs_ext
from django.utils.translation import pgettext_lazy

from apps.core.providers import providers_in
from odorcase import environment, paths
from odorcase.monitoring import logs

django_stubs_ext.monkeypatch()
env = os.environ.get

DEMO = env("ODORCASE_DEMO") == "1"
DEBUG = env("ODORCASE_DEBUG") == "1"
DATA_DIR = paths.data_dir(demo=DEMO)
SECRET_KEY = env("ODORCASE_SECRET_KEY") or paths.stored_secret(DATA_DIR)

BASE_URL = environment.address("ODORCASE_BASE_URL", "http://127.0.0.1:8000")
PUBLIC_URL = environment.address("ODORCASE_PUBLIC_URL", BASE_URL)
PUBLIC_SITE = environment.choice("ODORCASE_PUBLIC_SITE", "on", "off", "only")
HTTPS = (PUBLIC_URL if PUBLIC_SITE == "only" else BASE_URL).startswith("https:")
PRODUCTION = environment.choice("ODORCASE_PRODUCTION", str(int(HTTPS)), "0", "1") == "1"
if PRODUCTION:
    environment.require_fit_for_production(secret_key=SECRET_KEY, demo=DEMO, debug=DEBUG, https=HTTPS)

ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *{urlsplit(url).hostname for url in (BASE_URL, PUBLIC_URL)}]
CSRF_TRUSTED_ORIGINS = [BASE_URL, PUBLIC_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = HTTPS
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if HTTPS else None
SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^metrics$"]
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if HTTPS else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
CSRF_FAILURE_VIEW = "apps.core.views.errors.expired_form"

# The demo's city is fictional, so it is not drawn over a real one.
MAP_TILES_URL = env(
    "ODORCASE_MAP_TILES_URL", "" if DEMO else "https://cyberjapandata.gsi.go.jp/xyz/pale/{z}/{x}/{y}.png"
)

# From the top layer down.
OWN_APPS = [
    "reports",
    "imports",
    "enforcement",
    "dispersion",
    "contracts",
    "uploads",
    "panels",
    "complaints",
    "measurements",
    "cases",
    "facilities",
    "calculators",
    "areas",
    "licensing",
    "letters",
    "sheets",
    "guides",
    "core",
]
INSTALLED_APPS = [
    "odorcase",
    *(f"apps.{name}" for name in OWN_APPS),
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "leaflet",
    "rest_framework",
    "simple_history",
]
MIDDLEWARE = [
    "odorcase.monitoring.middleware.RequestMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "apps.core.middleware.SiteMiddleware",
    "django.middleware.common.CommonMiddleware",
    "apps.core.middleware.LimitsMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "apps.core.middleware.StaffMiddleware",
]
ROOT_URLCONF = "odorcase.urls"
WSGI_APPLICATION = "odorcase.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [paths.RESOURCE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "apps.core.templatetags.core"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "odorcase.navigation.page_frame",
            ],
        },
    }
]
FORM_RENDERER = "apps.core.forms.Renderer"

database: dict[str, Any] = dict(dj_database_url.parse(env("DATABASE_URL") or "sqlite://"))
if database["ENGINE"].endswith("sqlite3"):
    if not env("DATABASE_URL"):
        database["NAME"] = DATA_DIR / "odorcase.sqlite3"
    # These are legal records: a commit is on the disk before it is acknowledged, and an erased name is overwritten.
    database["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA secure_delete=ON",
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
    # A new connection reads the whole schema, and begins with no page in its cache.
    database["CONN_MAX_AGE"] = 600
else:
    pool = {"min_size": 1, "max_size": 10}
    database["OPTIONS"] = {"application_name": "odorcase", **database.get("OPTIONS", {}), "pool": pool}
    database["CONN_HEALTH_CHECKS"] = True
DATABASES = {"default": database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True

AUTH_USER_MODEL = "core.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "core:sign_in"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "core:sign_in"
PASSWORD_RESET_TIMEOUT = 7 * 24 * 3600
SESSION_ENGINE = "odorcase.session_store"
SESSION_COOKIE_AGE = 12 * 3600
OIDC_PROVIDERS = providers_in(os.environ)

LANGUAGE_CODE = "ja"
LANGUAGES = [("ja", "日本語"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = sorted((paths.RESOURCE_DIR / "locale").glob("*/"))
FORMAT_MODULE_PATH = "odorcase.formats"
TIME_ZONE = "Asia/Tokyo"

STATIC_URL = "/static/"
STATICFILES_DIRS = [paths.RESOURCE_DIR / "static"]
GUIDES_DIR = paths.RESOURCE_DIR / "docs" / "guides"
WHITENOISE_USE_FINDERS = True
STORAGES = {
    "default": environment.file_storage(demo=DEMO),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
MEDIA_ROOT = DATA_DIR / "files"
FILE_UPLOAD_PERMISSIONS = 0o600
MOST_REQUESTS_A_MINUTE = environment.whole_number("ODORCASE_REQUESTS_A_MINUTE", 6000)
LARGEST_UPLOAD_MB = 200
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000

EMBEDDED_BROKER_SOCKET = paths.broker_socket(DATA_DIR)
CELERY_BROKER_URL = env("REDIS_URL") or f"redis+socket://{EMBEDDED_BROKER_SOCKET}"
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 10}
CELERY_TASK_IGNORE_RESULT = True
# A job whose process is killed comes back at once, without waiting for the sweep.
CELERY_TASK_ACKS_LATE = CELERY_TASK_REJECT_ON_WORKER_LOST = True
# Work goes on while the broker is away: its result is in the database.
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_TIMEZONE = TIME_ZONE

DEFAULT_FROM_EMAIL = env("ODORCASE_MAIL_FROM") or "odorcase@localhost"
EMAIL_HOST = "" if DEMO else env("ODORCASE_SMTP_HOST", "")
EMAIL_PORT = environment.whole_number("ODORCASE_SMTP_PORT", 587)
EMAIL_HOST_USER = env("ODORCASE_SMTP_USER", "")
EMAIL_HOST_PASSWORD = env("ODORCASE_SMTP_PASSWORD", "")
EMAIL_USE_TLS = env("ODORCASE_SMTP_STARTTLS", "1") == "1"
EMAIL_TIMEOUT = 20
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'filebased'}.EmailBackend"
EMAIL_FILE_PATH = DATA_DIR / "mail"

FILTERS_EMPTY_CHOICE_LABEL = pgettext_lazy("filter", "All")

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "apps.core.rest_policy.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["apps.core.rest_policy.HasPermission"],
    "DEFAULT_PARSER_CLASSES": [
        "apps.core.rest_policy.JsonParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "apps.core.rest_policy.Pagination",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "apps.core.rest.answer_exception",
    "NUM_PROXIES": environment.whole_number("ODORCASE_PROXIES", 0),
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "odorcase",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    # Choices stay beside their fields, as many records have a `state` or a `kind` of their own.
    "POSTPROCESSING_HOOKS": [],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LOG_FORMAT = environment.choice("ODORCASE_LOG_FORMAT", "json" if PRODUCTION else "text", "json", "text")
LOGGING = logs.configuration("debug" if DEBUG else LOG_FORMAT)
METRICS_TOKEN = environment.token("ODORCASE_METRICS_TOKEN")
