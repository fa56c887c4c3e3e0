from apps.dispersion.models.computations import Computation, Run, RunData, RunSource, Search
from apps.dispersion.models.files import DataFile, Instrument
from apps.dispersion.models.sensors import Alert, Reading, Sensor, SensorFile, SensorToken
from apps.dispersion.models.weather import Station, WeatherDay, WeatherExtras, WeatherFile

__all__ = [
    "Alert",
    "Computation",
    "DataFile",
    "Instrument",
    "Reading",
    "Run",
    "RunData",
    "RunSource",
    "Search",
    "Sensor",
    "SensorFile",
    "SensorToken",
    "Station",
    "WeatherDay",
    "WeatherExtras",
    "WeatherFile",
]
