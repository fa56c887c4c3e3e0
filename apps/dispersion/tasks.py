from celery import shared_task

from apps.core import jobs
from apps.core.models import Job
from apps.dispersion.models import Run, Search, SensorFile, WeatherFile
from apps.dispersion.services import runs, searches, sensors, weather


@jobs.repeatable_job_task
def compute_run(job: Job) -> None:
    runs.compute(Run.objects.get(pk=job.subject_id))


@jobs.repeatable_job_task
def search_sources(job: Job) -> None:
    searches.compute(Search.objects.get(pk=job.subject_id))


@jobs.repeatable_job_task
def read_weather_file(job: Job) -> None:
    weather.read_file(WeatherFile.objects.get(pk=job.subject_id))


@jobs.repeatable_job_task
def read_sensor_file(job: Job) -> None:
    sensors.read_file(SensorFile.objects.get(pk=job.subject_id))


@shared_task
def forget_places() -> None:
    searches.forget_places()
