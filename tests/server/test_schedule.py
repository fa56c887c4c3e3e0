from odorcase.celery import LONG_TASKS, SCHEDULE, app


def test_every_task_that_is_named_in_the_wiring_exists():
    app.loader.import_default_modules()
    assert {*SCHEDULE, *LONG_TASKS} - set(app.tasks) == set()
