import argparse
import json
import secrets
import shutil
import signal
import sys
import tempfile
from pathlib import Path

from tests.faults.trial import run_trial

parser = argparse.ArgumentParser(prog="scripts/faults", description="Kill a scratch server at random while work flows.")
parser.add_argument("--kills", type=int, default=100)
parser.add_argument(
    "--seed", type=int, default=secrets.randbelow(10**6), help="fixes the faults' order, not the timing"
)
arguments = parser.parse_args()

# So that the server is stopped too.
signal.signal(signal.SIGTERM, signal.default_int_handler)
folder = Path(tempfile.mkdtemp(prefix="odorcase-faults-"))
print(f"Seed {arguments.seed}. The data and the log are in {folder}, which is kept if anything is wrong.", flush=True)
faults, figures = run_trial(folder, kills=arguments.kills, seed=arguments.seed)
print(json.dumps(figures, indent=2, sort_keys=True))
if faults:
    sys.exit("\n".join(faults))
shutil.rmtree(folder)
print("Nothing acknowledged was lost, no record was doubled, and no letter number is missing.")
