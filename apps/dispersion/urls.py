from django.urls import URLPattern, path

from apps.dispersion.views import files, panels, runs, sampling, searches, sensors, values, weather


def file_patterns(folder: str, kind: str) -> list[URLPattern]:
    one = f"dispersion/{folder}/files/<int:{kind}_file_id>/"
    return [
        path(one, files.detail, name=f"{kind}_file"),
        path(f"{one}original/", files.original, name=f"{kind}_original"),
        path(f"{one}columns/", files.layout, name=f"{kind}_layout"),
        path(f"{one}confirm/", files.confirm, name=f"{kind}_confirm"),
        path(f"{one}good-rows/", files.good_rows, name=f"{kind}_good_rows"),
        path(f"{one}withdraw/", files.withdraw, name=f"{kind}_withdraw"),
    ]


app_name = "dispersion"
urlpatterns = [
    path("dispersion/", panels.index, name="index"),
    path("dispersion/panels/home/", panels.home_panel, name="home_panel"),
    path("dispersion/panels/cases/<int:case_id>/", panels.case_panel, name="case_panel"),
    path("dispersion/panels/complaints/<int:complaint_id>/", panels.complaint_panel, name="complaint_panel"),
    path("dispersion/panels/samples/<int:sample_id>/", panels.sample_panel, name="sample_panel"),
    path("dispersion/sources/", searches.search_list, name="searches"),
    path("dispersion/sources/new/", searches.new, name="new_search"),
    path("dispersion/sources/<int:search_id>/", searches.detail, name="search"),
    path("dispersion/sources/<int:search_id>/progress/", searches.progress, name="search_progress"),
    path("dispersion/sources/<int:search_id>/cancel/", searches.cancel, name="cancel_search"),
    path("dispersion/sources/<int:search_id>/geojson/", searches.geojson, name="search_geojson"),
    path("dispersion/maps/", runs.run_list, name="runs"),
    path("dispersion/maps/new/", runs.new, name="new_run"),
    path("dispersion/maps/<int:run_id>/", runs.detail, name="run"),
    path("dispersion/maps/<int:run_id>/what-if/", runs.what_if, name="what_if"),
    path("dispersion/maps/<int:run_id>/progress/", runs.progress, name="run_progress"),
    path("dispersion/maps/<int:run_id>/cancel/", runs.cancel, name="cancel_run"),
    path("dispersion/maps/<int:run_id>/geojson/", runs.geojson, name="run_geojson"),
    path("dispersion/maps/<int:run_id>/inputs/", runs.inputs, name="run_inputs"),
    path("dispersion/maps/<int:run_id>/pdf/", runs.pdf, name="run_pdf"),
    path("dispersion/sampling/", sampling.sampling, name="sampling"),
    path("dispersion/weather/", weather.stations, name="stations"),
    path("dispersion/weather/new/", weather.edit, name="new_station"),
    path("dispersion/weather/<int:station_id>/", weather.station, name="station"),
    path("dispersion/weather/<int:station_id>/hours/", values.hours, name="hours"),
    path("dispersion/weather/<int:station_id>/edit/", weather.edit, name="edit_station"),
    path("dispersion/weather/<int:station_id>/import/", weather.upload, name="import_weather"),
    *file_patterns("weather", "weather"),
    path("dispersion/sensors/", sensors.sensor_list, name="sensors"),
    path("dispersion/sensors/new/", sensors.edit, name="new_sensor"),
    path("dispersion/sensors/<int:sensor_id>/", sensors.sensor, name="sensor"),
    path("dispersion/sensors/<int:sensor_id>/readings/", values.readings, name="readings"),
    path("dispersion/sensors/<int:sensor_id>/edit/", sensors.edit, name="edit_sensor"),
    path("dispersion/sensors/<int:sensor_id>/import/", sensors.upload, name="import_readings"),
    path("dispersion/sensors/<int:sensor_id>/token/", sensors.token, name="token"),
    path("dispersion/sensors/<int:sensor_id>/token/revoke/", sensors.revoke_token, name="revoke_token"),
    path("dispersion/sensors/alerts/<int:alert_id>/seen/", sensors.mark_seen, name="alert_seen"),
    *file_patterns("sensors", "sensor"),
]
