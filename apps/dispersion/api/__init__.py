from rest_framework.routers import SimpleRouter

from apps.dispersion.api import computations, instruments

router = SimpleRouter()
router.register("weather-stations", instruments.StationViewSet, "weather-station")
router.register("weather-files", instruments.WeatherFileViewSet, "weather-file")
router.register("sensors", instruments.SensorViewSet, "sensor")
router.register("sensor-files", instruments.SensorFileViewSet, "sensor-file")
router.register("sensor-alerts", instruments.AlertViewSet, "sensor-alert")
router.register("sensor-readings", instruments.SensorReadingViewSet, "sensor-reading")
router.register("odor-maps", computations.RunViewSet, "odor-map")
router.register("source-searches", computations.SearchViewSet, "source-search")
router.register("sampling-points", computations.SamplingViewSet, "sampling-point")
