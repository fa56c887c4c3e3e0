from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from apps.core.access import Request, allow, before_sign_in
from apps.core.pages import Link
from apps.core.roles import Permission
from apps.enforcement import reminders

TITLE = _("Reminders of deadlines")


@allow(Permission.HANDLE_CASES)
def preferences(request: Request) -> HttpResponse:
    user, asked = request.user, request.POST.get("do")
    if asked == "make-feed":
        context = {
            "title": _("Your calendar feed"),
            "intro": _("Add this address to your calendar as a subscription. It cannot be shown again."),
            "label": _("Address of the feed"),
            "secret": reminders.make_feed(by=user),
            "back": Link(TITLE, request.path),
        }
        return render(request, "core/secret.html", context)
    if asked == "stop-feed":
        reminders.stop_feed(by=user)
    elif asked in {"start-mail", "stop-mail"}:
        reminders.choose_mail(asked == "start-mail", by=user)
    else:
        page = {"title": TITLE, "subscription": reminders.subscription_of(user), "days": reminders.MAILED_WORKING_DAYS}
        return render(request, "enforcement/reminders.html", page)
    messages.success(request, _("Your reminders are changed."))
    return redirect(request.path)


@before_sign_in
@never_cache
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    owner = reminders.feed_owner(secret)
    if owner is None:
        raise Http404
    return HttpResponse(reminders.feed_for(owner), content_type="text/calendar; charset=utf-8")
