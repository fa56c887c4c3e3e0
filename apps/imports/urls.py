from django.urls import path

from apps.imports import views
from apps.imports.models import Import

app_name = "imports"
urlpatterns = [
    path("imports/", views.index, name="list"),
    *(path(f"imports/{kind}/", views.new, {"kind": kind}, name=f"new_{kind}") for kind in Import.Kind),
    *(path(f"imports/{kind}/form/", views.form_file, {"kind": kind}, name=f"form_{kind}") for kind in Import.Kind),
    path("imports/<int:import_id>/", views.detail, name="detail"),
    path("imports/<int:import_id>/columns/", views.columns, name="columns"),
    path("imports/<int:import_id>/dates/", views.dates, name="dates"),
    path("imports/<int:import_id>/values/", views.values, name="values"),
    path("imports/<int:import_id>/discard/", views.discard, name="discard"),
    path("imports/<int:import_id>/undo/", views.undo, name="undo"),
    path("imports/<int:import_id>/report/", views.report, name="report"),
    path("imports/<int:import_id>/original/", views.original, name="original"),
    path("complaints/<int:complaint_id>/imported/", views.complaint_panel, name="complaint_panel"),
]
