"""The real command, with real processes."""

import os
import signal
from pathlib import Path

import pytest

from odorcase.celery import LONG_TASKS, app
from tests.processes import children_of, descendants_of, living_parents, part_of
from tests.server.work import job_states, start_a_long_run_and_a_letter
from tests.servers import Server, free_port, wait_until

pytestmark = pytest.mark.skipif(not Path("/proc/self/stat").exists(), reason="finds processes in /proc")

ISSUE_A_LONG_LETTER_AND_KILL = """
import os, signal, time
from apps.core.models import Job
from tests.core.factories import make_organisation, make_user
from tests.letters.factories import issue, make_content, make_letter

issue(make_letter(make_user(make_organisation(), "officer"), words=make_content("脱臭装置を設置すること。\\n" * 1500)))
give_up_at = time.monotonic() + 60
while Job.objects.get().state == "waiting" and time.monotonic() < give_up_at:
    time.sleep(0.01)
os.kill({pid}, signal.SIGKILL)
print(Job.objects.get().state)
"""
WAIT_FOR_THE_LETTER = """
import time
from apps.core.models import Attachment, Job
from apps.letters.models import Letter

give_up_at = time.monotonic() + 120
while not Job.objects.get().is_finished and time.monotonic() < give_up_at:
    time.sleep(0.1)
letter = Letter.objects.get()
print(letter.job.state, letter.job.attempts, Attachment.objects.count(), letter.number, letter.pdf.content_type)
"""


def started_at(pid):
    return int(Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[19]), pid


def all_gone(pids):
    return wait_until(lambda: not pids & living_parents().keys(), seconds=10)


def refusal_of(server, *options, **env):
    done = server.run("serve", *options, **env)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stderr
    return done.stderr


@pytest.mark.slow
def test_a_server_keeps_its_parts_running_and_takes_them_all_with_it(tmp_path):
    with Server(tmp_path) as server:
        server.start()
        assert server.get(server.first_run_link.removeprefix(server.url))
        assert "already running" in refusal_of(server, "--port", str(free_port()))
        elsewhere = {"ODORCASE_DATA_DIR": str(tmp_path / "other")}
        assert "is in use" in refusal_of(server, "--port", str(server.port), **elsewhere)

        # The first child only watches for the server's own death.
        parts = sorted(children_of(server.process.pid), key=started_at)[1:]
        killed = {each for part in parts for each in (part, *descendants_of(part))}
        for pid in parts:
            os.kill(pid, signal.SIGKILL)
        wait_until(lambda: server.log.count("starting it again") == len(parts) and server.is_healthy())
        assert all_gone(killed)

        everyone = set(descendants_of(server.process.pid))
        server.stop(signal.SIGINT)
        assert server.process.returncode == 0
        assert all_gone(everyone)
        assert "is for real data" in refusal_of(server, "--demo", "--port", str(server.port))


@pytest.mark.slow
def test_a_job_whose_worker_is_killed_is_finished_after_a_restart_once(tmp_path):
    with Server(tmp_path) as server:
        everyone = set(descendants_of(server.start().process.pid))
        assert server.shell(ISSUE_A_LONG_LETTER_AND_KILL.format(pid=server.process.pid)) == "running"
        server.process.wait(10)
        assert all_gone(everyone)

        server.start()
        assert server.shell(WAIT_FOR_THE_LETTER) == "done 2 1 試環第1号 application/pdf"
        assert server.first_run_link is None

        server.stop()
        (server.data_dir / "contents").unlink()
        assert "is for real data" in refusal_of(server, "--demo", "--port", str(server.port))


def test_the_long_tasks_are_real_ones():
    app.loader.import_default_modules()
    assert set(LONG_TASKS) <= set(app.tasks)


@pytest.mark.slow
def test_a_letter_does_not_wait_for_a_dispersion_run(tmp_path):
    with Server(tmp_path) as server:
        busy = part_of(server.start(), "dispersion worker")
        os.kill(busy, signal.SIGSTOP)
        start_a_long_run_and_a_letter(server)
        wait_until(lambda: job_states(server) == ["waiting", "done"])
        os.kill(busy, signal.SIGCONT)
        wait_until(lambda: job_states(server)[0] != "waiting")
