from django.urls import path

from apps.measurements.views import listing, panels, results, samples, verdicts

app_name = "measurements"

urlpatterns = [
    path("measurements/", listing.results, name="list"),
    path("measurements/changes/", listing.changes, name="changes"),
    path("measurements/samples/", listing.samples, name="samples"),
    path("measurements/samples/new/", samples.new, name="new"),
    path("measurements/samples/<int:sample_id>/", samples.detail, name="sample"),
    path("measurements/samples/<int:sample_id>/edit/", samples.edit, name="edit_sample"),
    path("measurements/samples/<int:sample_id>/judge/", samples.judge, name="judge"),
    path("measurements/samples/<int:sample_id>/handovers/new/", samples.hand_over, name="hand_over"),
    path("measurements/samples/<int:sample_id>/files/new/", samples.add_files, name="add_files"),
    path("measurements/samples/<int:sample_id>/original/", samples.original, name="original"),
    path("measurements/samples/<int:sample_id>/report/", samples.sample_report, name="report"),
    path("measurements/samples/<int:sample_id>/results/new/", results.enter, name="enter"),
    path("measurements/samples/<int:sample_id>/analyses/new/", results.analyse, name="analyse"),
    path("measurements/handovers/<int:handover_id>/strike-out/", samples.strike_handover, name="strike_handover"),
    path("measurements/files/<int:sample_file_id>/", samples.file, name="file"),
    path("measurements/files/<int:sample_file_id>/strike-out/", samples.strike_file, name="strike_file"),
    path("measurements/<int:measurement_id>/", verdicts.measurement, name="measurement"),
    path("measurements/<int:measurement_id>/correct/", results.correct, name="correct"),
    path("measurements/<int:measurement_id>/void/", results.void, name="void"),
    path("measurements/verdicts/<int:verdict_id>/", verdicts.detail, name="verdict"),
    path("measurements/verdicts/<int:verdict_id>/seen/", verdicts.acknowledge, name="acknowledge"),
    path("measurements/verdicts/<int:verdict_id>/advice/", verdicts.advice, name="advice"),
    path("measurements/home-panel/", panels.home, name="home_panel"),
    path("measurements/cases/<int:case_id>/", panels.of_case, name="case_panel"),
    path("measurements/cases/<int:case_id>/report/", panels.case_report, name="case_report"),
    path("measurements/facilities/<int:facility_id>/", panels.of_facility, name="facility_panel"),
    path("measurements/facilities/<int:facility_id>/trends/", panels.trends, name="trends"),
    path("measurements/designations/<int:designation_id>/", panels.failing_under, name="failing_under"),
]
