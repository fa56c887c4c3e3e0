"""The least that an app needs to own a letter: a page with its panel, and its steps."""

from django.http import HttpResponse
from django.template import engines
from django.urls import path

from apps.core.access import allow
from apps.core.pages import get_visible
from apps.core.roles import Permission
from apps.letters.models import Letter
from apps.letters.views.steps import LetterStepView
from odorcase import urls


class Steps(LetterStepView):
    def get_letter(self):
        return get_visible(self.request, Letter, self.kwargs["letter_id"])


@allow(Permission.VIEW_RECORDS)
def page(request, letter_id):
    template = engines["django"].from_string("{% load letters %}{% letter_panel letter request.path %}")
    return HttpResponse(template.render({"letter": get_visible(request, Letter, letter_id)}, request))


urlpatterns = [
    path("owner/<int:letter_id>/", page),
    path("owner/<int:letter_id>/<step>/", allow(Permission.HANDLE_CASES)(Steps.as_view())),
    *urls.urlpatterns,
]
