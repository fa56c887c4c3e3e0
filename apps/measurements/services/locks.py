from apps.measurements.models import Sample


def locked(sample_id: int) -> Sample:
    """Whatever changes a sample, its measurements or its verdicts holds this lock, so they take turns."""
    return Sample.objects.select_for_update().get(pk=sample_id)
