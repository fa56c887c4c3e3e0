from django.urls import path

from apps.uploads import views

app_name = "uploads"
urlpatterns = [
    path("measurements/uploads/", views.index, name="list"),
    path("measurements/uploads/new/", views.new, name="new"),
    path("measurements/uploads/template/", views.template, name="template"),
    path("measurements/uploads/sample-sheet/", views.sample_sheet, name="sample_sheet"),
    path("measurements/uploads/<int:upload_id>/", views.detail, name="detail"),
    path("measurements/uploads/<int:upload_id>/discard/", views.discard, name="discard"),
    path("measurements/uploads/<int:upload_id>/columns/", views.columns, name="columns"),
    path("measurements/uploads/<int:upload_id>/words/", views.words, name="words"),
    path("measurements/uploads/<int:upload_id>/undo/", views.undo, name="undo"),
    path("measurements/uploads/<int:upload_id>/report/", views.report, name="report"),
    path("measurements/uploads/<int:upload_id>/original/", views.original, name="original"),
    path("measurements/uploads/<int:upload_id>/problems/", views.problem_report, name="problems"),
]
