from django.urls import path

from apps.core.views import account, entry, organisations, oversight, staff

app_name = "core"
urlpatterns = [
    path("sign-in/", entry.sign_in, name="sign_in"),
    path("sign-in/demo/", entry.demo_sign_in, name="demo_sign_in"),
    path("sign-out/", entry.sign_out, name="sign_out"),
    path("language/", entry.language, name="language"),
    path("setup/<str:key>/", entry.first_run, name="first_run"),
    path("welcome/<int:user_id>/<str:key>/", entry.choose_password, name="choose_password"),
    path("account/", account.account, name="account"),
    path("account/password/", account.change_password, name="change_password"),
    path("account/tokens/new/", account.create_token, name="create_token"),
    path("account/tokens/<int:api_token_id>/revoke/", account.revoke_token, name="revoke_token"),
    path("settings/", organisations.settings_index, name="settings"),
    path("settings/organisation/", organisations.own, name="organisation"),
    path("settings/organisations/", organisations.organisations, name="organisations"),
    path("settings/organisations/new/", organisations.add, name="add_organisation"),
    path("settings/mayors/", organisations.mayors, name="mayors"),
    path("settings/mayors/new/", organisations.edit_mayor, name="add_mayor"),
    path("settings/mayors/<int:mayor_id>/", organisations.edit_mayor, name="edit_mayor"),
    path("settings/closed-days/", organisations.closed_days, name="closed_days"),
    path("settings/closed-days/<int:closed_day_id>/remove/", organisations.remove_closed_day, name="remove_closed_day"),
    path("settings/staff/", staff.members, name="staff"),
    path("settings/staff/invite/", staff.invite, name="invite"),
    path("settings/staff/<int:user_id>/", staff.edit, name="edit_member"),
    path("settings/staff/<int:user_id>/reset/", staff.reset_password, name="reset_password"),
    path("settings/jobs/", oversight.job_list, name="jobs"),
    path("jobs/<int:job_id>/", oversight.job, name="job"),
    path("jobs/<int:job_id>/retry/", oversight.retry_job, name="retry_job"),
    path("audit/", oversight.audit_log, name="audit"),
]
