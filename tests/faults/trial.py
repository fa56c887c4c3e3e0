import json
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from random import Random

from tests.faults import harm
from tests.faults.clerks import Clerks
from tests.mail_server import mail_server
from tests.servers import Server, wait_until

KILLS_BETWEEN_FULL_DISKS = 4
LONGER_THAN_A_SWEEP_S = 110


def run_trial(folder, *, kills, seed):
    """Returns what went wrong, and the run's figures."""
    server = Server(folder, command=(sys.executable, "-m", "tests.faults.server"))
    # The broker has to be this run's own to be killed. A cache that is written to a full disk must be its own too.
    server.env.pop("REDIS_URL", None)
    server.env |= {"PYTHONDONTWRITEBYTECODE": "1", "XDG_CACHE_HOME": str(folder / "cache")}
    with server, mail_server() as inbox:
        server.env |= {"ODORCASE_SMTP_HOST": "127.0.0.1", "ODORCASE_SMTP_PORT": str(inbox.port)}
        server.env |= {"ODORCASE_SMTP_STARTTLS": "0"}
        server.start()
        clerks = Clerks(server.url, json.loads(server.shell("from tests.faults import ledger; ledger.set_up()")))
        with ThreadPoolExecutor() as threads:
            flows = (clerks.log_a_complaint, clerks.upload_a_sheet, clerks.issue_a_letter)
            working = [threads.submit(clerks.keep_at, flow) for flow in flows]
            try:
                done = do_harm(server, clerks, working, kills, Random(seed))
            finally:
                clerks.closing.set()
        for flow in working:
            flow.result()
        run_again = let_jobs_finish(server)
        notes = folder / "acknowledged.json"
        notes.write_text(json.dumps(clerks.acknowledged | {"mails": inbox.ids}))
        found = json.loads(server.shell(f"from tests.faults import ledger; ledger.audit({str(notes)!r})"))
        if (verified := server.run("verify")).returncode:
            found["faults"].append(verified.stdout + verified.stderr)
    acknowledged = {kind: len(each) for kind, each in clerks.acknowledged.items()}
    figures = {"faults": dict(done), "acknowledged": acknowledged, "failed requests": dict(clerks.failures)}
    return found["faults"], figures | found["figures"] | {"jobs that had to be run again by hand": run_again}


def let_jobs_finish(server):
    """For as long as the queue gets shorter."""
    before, run_again = float("inf"), 0
    while True:
        said = server.shell(f"from tests.faults import ledger; ledger.wait_for_jobs({LONGER_THAN_A_SWEEP_S})")
        left, again = map(int, said.split())
        run_again += again
        if not 0 < left < before:
            return run_again
        before = left


def do_harm(server, clerks, working, kills, random):
    def wait_for(condition):
        wait_until(lambda: condition() or any(flow.done() for flow in working))
        for flow in working:
            if flow.done():
                flow.result()

    def wait_for_more(*kinds):
        before = {kind: len(clerks.acknowledged[kind]) for kind in kinds}
        wait_for(lambda: all(len(clerks.acknowledged[kind]) > count for kind, count in before.items()))

    done, targets = Counter(), []
    shortages = cycle([harm.no_space_at_all, harm.no_space_for_files])
    while len(targets) < kills:
        # A whole restart is slow, and no work flows meanwhile, so it is one kill in twenty.
        kinds = [*harm.PARTS, *(["everything"] if len(targets) // 20 >= targets.count("everything") else [])]
        targets += random.sample(kinds, len(kinds))
    wait_for_more(*clerks.acknowledged)
    for number, target in enumerate(targets[:kills]):
        if number % KILLS_BETWEEN_FULL_DISKS == 0:
            shortage, refused = next(shortages), clerks.failures["507"]
            with shortage(server, random):
                wait_for(lambda refused=refused: clerks.failures["507"] > refused)
                time.sleep(random.uniform(0, 1))
            done[shortage.__name__.replace("_", " ")] += 1
        wait_for_more("complaints")
        time.sleep(random.uniform(0, 1))
        harm.kill(server, target, random)
        done[f"killed {target}"] += 1
    wait_for_more(*clerks.acknowledged)
    return done
