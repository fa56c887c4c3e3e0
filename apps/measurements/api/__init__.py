from rest_framework.routers import SimpleRouter

from apps.measurements.api.views import MeasurementViewSet, SampleViewSet, VerdictViewSet

router = SimpleRouter()
router.register("samples", SampleViewSet)
router.register("measurements", MeasurementViewSet)
router.register("verdicts", VerdictViewSet)
