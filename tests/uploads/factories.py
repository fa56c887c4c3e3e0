from apps.measurements.measurers import Measurer, Qualification
from apps.uploads import services
from tests.core.factories import run_jobs
from tests.uploads.sheets import boundary, sheet

LABORATORY = Measurer("見本分析センター", Qualification.REGISTERED_WITH_JUDGE, "濃度第1号", "見本 薫")


def make_upload(by, facility=None, content=None, **given):
    """A sheet at its preview."""
    content = content or sheet(boundary(facility=""))
    return services.receive(content, "results.csv", by=by, measurer=LABORATORY, facility=facility, **given)


def store(upload, by, **choices):
    services.confirm(upload, by=by, **choices)
    run_jobs()
    upload.refresh_from_db()
    return upload
