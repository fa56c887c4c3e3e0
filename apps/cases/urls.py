from django.urls import path

from apps.cases.views import fieldwork, managing, reading

app_name = "cases"
urlpatterns = [
    path("cases/", reading.case_list, name="list"),
    path("cases/new/", managing.create, name="create"),
    path("cases/hand-over/", managing.hand_over, name="hand_over"),
    path("cases/<int:case_id>/", reading.detail, name="detail"),
    path("cases/<int:case_id>/edit/", managing.edit, name="edit"),
    path("cases/<int:case_id>/assign/", managing.assign, name="assign"),
    path("cases/<int:case_id>/close/", managing.close, name="close"),
    path("cases/<int:case_id>/transfer/", managing.transfer, name="transfer"),
    path("cases/<int:case_id>/merge/", managing.merge, name="merge"),
    path("cases/<int:case_id>/undo-merge/", managing.undo_merge, name="undo_merge"),
    path("cases/<int:case_id>/reopen/", managing.reopen, name="reopen"),
    path("cases/<int:case_id>/visits/new/", fieldwork.add_visit, name="add_visit"),
    path("cases/<int:case_id>/notes/new/", fieldwork.add_note, name="add_note"),
    path("cases/<int:case_id>/reminders/new/", fieldwork.add_reminder, name="add_reminder"),
    path("cases/visits/<int:visit_id>/", fieldwork.edit_visit, name="edit_visit"),
    path("cases/reminders/<int:deadline_id>/done/", fieldwork.finish_reminder, name="finish_reminder"),
    path("cases/entries/<int:entry_id>/files/<int:attachment_id>/", reading.attachment, name="attachment"),
    path("cases/about/<int:facility_id>/", reading.facility_panel, name="facility_panel"),
]
