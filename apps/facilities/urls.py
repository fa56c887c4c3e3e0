from django.urls import path

from apps.facilities.views import estimates, merging, operators, outlets, parts, register, tables

app_name = "facilities"
urlpatterns = [
    path("facilities/", register.facilities, name="list"),
    path("facilities/points/", register.points, name="points"),
    path("facilities/new/", register.create, name="create"),
    path("facilities/<int:facility_id>/", register.detail, name="detail"),
    path("facilities/<int:facility_id>/edit/", register.edit, name="edit"),
    path("facilities/<int:facility_id>/outline/", register.outline, name="outline"),
    path("facilities/<int:facility_id>/history/", register.history, name="history"),
    path("facilities/touched-by/<int:designation_id>/", register.touched_by, name="touched_by"),
    path("facilities/operators/", operators.operators, name="operators"),
    path("facilities/operators/<int:operator_id>/", operators.operator, name="operator"),
    path("facilities/operators/<int:operator_id>/edit/", operators.edit_operator, name="edit_operator"),
    path("facilities/<int:facility_id>/change-operator/", operators.change_operator, name="change_operator"),
    path("facilities/<int:facility_id>/earlier-operator/", operators.earlier_operator, name="earlier_operator"),
    path("facilities/operations/<int:operation_id>/edit/", operators.edit_operation, name="edit_operation"),
    path("facilities/operations/<int:operation_id>/delete/", operators.delete_operation, name="delete_operation"),
    path("facilities/duplicates/", merging.duplicates, name="duplicates"),
    path("facilities/<int:facility_id>/merge/", merging.merge, name="merge"),
    path("facilities/<int:facility_id>/unmerge/", merging.unmerge, name="unmerge"),
    path("facilities/<int:facility_id>/site/", parts.site, name="site"),
    path("facilities/outlets/<int:outlet_id>/", outlets.outlet, name="outlet"),
    path("facilities/outlets/<int:outlet_id>/f-max/", outlets.f_max, name="f_max"),
    path("facilities/outlets/<int:outlet_id>/f-max/clear/", outlets.clear_f_max, name="clear_f_max"),
    path("facilities/outlets/<int:outlet_id>/f-max/printout/", outlets.printout, name="printout"),
    path("facilities/<int:facility_id>/estimates/", estimates.estimates, name="estimates"),
    path("facilities/<int:facility_id>/estimates/new/", estimates.add, name="add_estimate"),
    path("facilities/estimates/<int:estimate_id>/", estimates.detail, name="estimate"),
    path("facilities/estimates/<int:estimate_id>/edit/", estimates.edit, name="edit_estimate"),
    path("facilities/estimates/<int:estimate_id>/delete/", estimates.delete, name="delete_estimate"),
    path("facilities/screening/", estimates.screening, name="screening"),
    path("facilities/estimator/", estimates.estimator, name="estimator"),
    path("facilities/emission-factors/", tables.tables, name="tables"),
    path("facilities/emission-factors/<slug:table_key>/", tables.table, name="table"),
    path("facilities/deodorizing-methods/", tables.methods, name="methods"),
]
for kind in parts.KINDS:
    one, given = f"facilities/{kind.plural}/<int:{kind.key}_id>", {"kind": kind}
    urlpatterns += [
        path(f"facilities/<int:facility_id>/{kind.plural}/new/", parts.add, given, name=f"add_{kind.key}"),
        path(f"{one}/edit/", parts.edit, given, name=f"edit_{kind.key}"),
        path(f"{one}/alter/", parts.alter, given, name=f"alter_{kind.key}"),
        path(f"{one}/delete/", parts.delete, given, name=f"delete_{kind.key}"),
    ]
