from django.urls import path

from apps.calculators import views

app_name = "calculators"
urlpatterns = [
    path("calculators/", views.index, name="index"),
    path("calculators/substances/", views.substances, name="substances"),
    path("calculators/substances/<slug:key>/", views.substance, name="substance"),
    path("calculators/methods/", views.methods, name="methods"),
    path("calculators/methods/olfactory/", views.olfactory_method, name="olfactory_method"),
    path("calculators/methods/<int:table>/", views.method, name="method"),
    path("calculators/<slug:name>/", views.calculator, name="calculator"),
]
