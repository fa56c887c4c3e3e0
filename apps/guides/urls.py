from django.urls import path

from apps.guides import views

app_name = "guides"
urlpatterns = [
    path("guides/", views.index, name="index"),
    path("guides/<slug:name>/", views.guide, name="guide"),
]
