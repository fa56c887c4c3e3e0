"""Django's admin over the same rows: the user's municipality, 50 to a page, the same columns and searched fields."""

from django.contrib import admin
from django.urls import path

from apps.cases.models import Case
from apps.complaints.models import Complaint
from odorcase.urls import urlpatterns as own_patterns

PEERS = {
    "complaint list": "/admin/complaints/complaint/",
    "case list": "/admin/cases/case/",
    "complaint search": "/admin/complaints/complaint/?q=豚舎",
    "case search": "/admin/cases/case/?q=豚舎",
}


class Site(admin.AdminSite):
    enable_nav_sidebar = False

    def has_permission(self, request):
        return request.user.is_authenticated

    def get_app_list(self, request, app_label=None):
        return []


class ReadOnly(admin.ModelAdmin):
    list_per_page = 50
    actions = None
    show_full_result_count = False

    def get_queryset(self, request):
        return super().get_queryset(request).visible_to(request.user)

    def has_view_permission(self, request, record=None):
        return True

    def has_add_permission(self, request, record=None):
        return False

    has_change_permission = has_delete_permission = has_add_permission


site = Site()
site.register(
    Complaint,
    ReadOnly,
    list_display=["number", "received_at", "district", "smell", "intensity", "description", "case", "settlement"],
    list_select_related=["case"],
    list_filter=["smell", "intensity", "channel", "received_at"],
    search_fields=["search_text", "private_search_text", "case__search_text"],
)
site.register(
    Case,
    ReadOnly,
    list_display=["number", "title", "source_kind", "assignee", "opened_on", "ended_on", "state"],
    list_select_related=["assignee"],
    list_filter=["state", "source_kind"],
    search_fields=["search_text", "facility__search_text"],
)
urlpatterns = [path("admin/", site.urls), *own_patterns]
