from django.urls import include, path

from apps.areas.views import consultation, designations, downloads, local_rules, lookups, places, zoning

of_a_designation = [
    path("", designations.detail, name="designation"),
    path("edit/", designations.edit, name="edit"),
    path("announce/", designations.announce, name="announce"),
    path("correct/", designations.correct, name="correct"),
    path("discard/", designations.discard, name="discard"),
    path("withdraw/", designations.withdraw, name="withdraw"),
    path("zones/", zoning.edit_zones, name="edit_zones"),
    path("districts/", zoning.districts, name="districts"),
    path("add-map/", zoning.add_map, name="add_map"),
    path("draw/", zoning.draw, name="draw"),
    path("ask/", consultation.ask, name="ask"),
    path("zones.geojson", downloads.zones, name="designation_zones"),
    path("notice.pdf", downloads.notice, name="notice"),
]

app_name = "areas"
urlpatterns = [
    path("areas/", designations.designation_list, name="list"),
    path("areas/new/", designations.new, name="new"),
    path("areas/designations/<int:designation_id>/", include(of_a_designation)),
    path("areas/zones/<int:zone_id>/", zoning.edit_zone, name="zone"),
    path("areas/districts/<int:district_id>/", zoning.edit_district, name="district"),
    path("areas/districts/<int:district_id>/remove/", zoning.remove_district, name="remove_district"),
    path("areas/map-files/<int:map_upload_id>/system/", zoning.state_system, name="state_system"),
    path("areas/map-files/<int:map_upload_id>/remove/", zoning.remove_map, name="remove_map"),
    path("areas/opinions/<int:opinion_id>/", consultation.answer, name="answer"),
    path("areas/opinions/<int:opinion_id>/remove/", consultation.remove_opinion, name="remove_opinion"),
    path("areas/requests/", consultation.request_list, name="requests"),
    path("areas/requests/new/", consultation.new_request, name="new_request"),
    path("areas/requests/<int:area_request_id>/", consultation.request_detail, name="request"),
    path("areas/requests/<int:area_request_id>/edit/", consultation.edit_request, name="edit_request"),
    path("areas/requests/<int:area_request_id>/answer/", consultation.answer_request, name="answer_request"),
    path("areas/local-rules/", local_rules.rule_list, name="local_rules"),
    path("areas/local-rules/new/", local_rules.new, name="new_local_rule"),
    path("areas/local-rules/<int:local_rule_id>/", local_rules.detail, name="local_rule"),
    path("areas/local-rules/<int:local_rule_id>/edit/", local_rules.edit, name="edit_local_rule"),
    path("areas/look-up/", places.look_up, name="look_up"),
    path("areas/addresses/", places.addresses, name="addresses"),
    path("areas/addresses/remove/", places.remove_city, name="remove_addresses"),
    path("areas/map/zones/", lookups.zones, name="zones"),
    path("areas/map/zone-at/", lookups.zone_at, name="zone_at"),
    path("areas/map/address/", lookups.find_address, name="find_address"),
    path("public/<slug:code>/areas/", places.public_look_up, name="public"),
    path("public/<slug:code>/areas/zones/", lookups.public_zones, name="public_zones"),
    path("public/<slug:code>/areas/zone-at/", lookups.public_zone_at, name="public_zone_at"),
    path("public/<slug:code>/areas/address/", lookups.public_find_address, name="public_find_address"),
]
