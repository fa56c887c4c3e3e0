from django.urls import path

from apps.panels.views import register, running, sheets, starting

app_name = "panels"
urlpatterns = [
    path("panelists/", register.panelists, name="panelists"),
    path("panelists/new/", register.add_panelist, name="add_panelist"),
    path("panelists/<int:panelist_id>/", register.panelist, name="panelist"),
    path("panelists/<int:panelist_id>/edit/", register.edit_panelist, name="edit_panelist"),
    path("panelists/<int:panelist_id>/screenings/new/", register.add_screening, name="add_screening"),
    path("screenings/<int:screening_id>/strike-out/", register.strike_out_screening, name="strike_out_screening"),
    path("samples/<int:sample_id>/panel-tests/", starting.sample_panel, name="sample_panel"),
    path("samples/<int:sample_id>/panel-tests/new/", starting.new, name="new"),
    path("samples/<int:sample_id>/panel-tests/paper/", starting.paper, name="paper"),
    path("panel-tests/", running.tests, name="tests"),
    path("panel-tests/sheets/", sheets.sheets, name="sheets"),
    path("panel-tests/sheets/screening/", sheets.screening_sheet, name="screening_sheet"),
    path("panel-tests/<int:panel_test_id>/", running.test, name="test"),
    path("panel-tests/<int:panel_test_id>/draw/", running.draw, name="draw"),
    path("panel-tests/<int:panel_test_id>/begin/", running.begin, name="begin"),
    path("panel-tests/<int:panel_test_id>/answer/", running.answer, name="answer"),
    path("panel-tests/<int:panel_test_id>/finish/", running.finish, name="finish"),
    path("panel-tests/<int:panel_test_id>/stop/", running.stop, name="stop"),
]
