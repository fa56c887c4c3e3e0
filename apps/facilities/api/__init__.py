from rest_framework.routers import SimpleRouter

from apps.facilities.api import views

router = SimpleRouter()
router.register("facilities", views.FacilityViewSet)
router.register("operators", views.OperatorViewSet)
router.register("operations", views.OperationViewSet)
router.register("buildings", views.BuildingViewSet)
router.register("outlets", views.OutletViewSet)
router.register("drains", views.DrainViewSet)
router.register("equipment", views.EquipmentViewSet)
router.register("emission-estimates", views.EstimateViewSet)
