from django.urls import path

from apps.letters.views import approval, register, settings

app_name = "letters"
urlpatterns = [
    path("letters/", register.register, name="list"),
    path("letters/<int:letter_id>/", register.detail, name="detail"),
    path("letters/<int:letter_id>/pdf/", register.pdf, name="pdf"),
    path("letters/<int:letter_id>/english/", register.english, name="english"),
    path("letters/<int:letter_id>/word/", register.word, name="word"),
    path("letters/<int:letter_id>/recall/", approval.recall, name="recall"),
    path("approvals/", approval.inbox, name="inbox"),
    path("approvals/<int:letter_id>/", approval.decide, name="decide"),
    path("settings/letters/", settings.overview, name="settings"),
    path("settings/letters/stationery/", settings.stationery, name="stationery"),
    path("settings/letters/wording/", settings.wording, name="wording"),
    path("settings/letters/route/", settings.route, name="route"),
]
