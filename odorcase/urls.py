"""Each app's `urls` holds its whole paths, and its `api.router` is served under /api/v1/."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from django.conf import settings
from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import DefaultRouter

from odorcase.health import healthz
from odorcase.monitoring.metrics import metrics


def app_modules(name: str) -> list[ModuleType]:
    modules = (f"apps.{app}.{name}" for app in settings.OWN_APPS)
    return [import_module(module) for module in modules if find_spec(module)]


router = DefaultRouter()
router.include_format_suffixes = False
for api in app_modules("api"):
    router.registry.extend(api.router.registry)

api_patterns = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
    *router.urls,
]
handler500 = "odorcase.errors.server_error"
urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("metrics", metrics, name="metrics"),
    path("api/v1/", include((api_patterns, "api"))),
    *(path("", include(urls)) for urls in app_modules("urls")),
]
