from celery import current_app

from apps.core.models import Job
from apps.imports import services
from tests.sheets.files import as_csv

HEADINGS = ["整理番号", "受付日", "申立人", "発生場所", "苦情内容", "完結日", "担当"]
ROWS = [
    ["007", "H28.4.1", "山田 花子", "本町1-2", "豚舎のにおい", "H28.4.20", "佐藤"],
    ["008", "平成29年3月31日", "", "港町3", "=煙", "H29.5.1", "鈴木"],
    ["001", "令和元年5月1日", "", "港町4", "どぶのにおい", "R1.5.1", "鈴木"],
]


def run_jobs():
    while job := Job.objects.filter(state=Job.State.WAITING).first():
        current_app.tasks[job.task](job.pk)


def settled(batch):
    run_jobs()
    return type(batch).objects.get(pk=batch.pk)


def preview(by, rows, kind="complaints"):
    return settled(services.receive(kind, rows if isinstance(rows, bytes) else as_csv(rows), "台帳.csv", by=by))


def imported(by, rows, kind="complaints", **choices):
    batch = settled(services.confirm(preview(by, rows, kind), by=by, **choices))
    assert batch.state == "stored", batch.job.error
    return batch


def statuses(batch):
    return [line.status for chunk in batch.chunks.all() for line in chunk.lines]
