from django.urls import path

from apps.reports.views import dashboard, home, returns, search

app_name = "reports"
urlpatterns = [
    path("", home.home, name="home"),
    path("search/", search.search, name="search"),
    path("dashboard/", dashboard.dashboard, name="dashboard"),
    path("dashboard/records/", dashboard.records, name="dashboard_records"),
    path("returns/", returns.own, name="returns"),
    path("returns/records/", returns.records, name="return_records"),
    path("returns/check/", returns.check, name="check"),
    path("returns/close/", returns.close, name="close"),
    path("returns/reopen/", returns.reopen, name="reopen"),
    path("returns/earlier/", returns.earlier, name="earlier"),
    path("returns/share/", returns.share, name="share"),
    path("returns/municipalities/", returns.municipalities, name="municipalities"),
]
