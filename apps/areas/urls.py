from django.urls import path

from apps.areas.views import designations, lookups

app_name = "areas"
urlpatterns = [
    path("areas/", designations.designation_list, name="list"),
    path("areas/designations/<int:designation_id>/", designations.designation_list, name="designation"),
    path("areas/designations/<int:designation_id>/zones/", designations.designation_list, name="edit_zones"),
    path("areas/designations/<int:designation_id>/announce/", designations.designation_list, name="announce"),
    path("areas/local-rules/<int:local_rule_id>/", designations.designation_list, name="local_rule"),
    path("areas/map/zones/", lookups.zones, name="zones"),
    path("areas/map/zone-at/", lookups.zone_at, name="zone_at"),
    path("areas/map/address/", lookups.find_address, name="find_address"),
    path("public/<slug:code>/areas/zones/", lookups.public_zones, name="public_zones"),
    path("public/<slug:code>/areas/zone-at/", lookups.public_zone_at, name="public_zone_at"),
    path("public/<slug:code>/areas/address/", lookups.public_find_address, name="public_find_address"),
]
