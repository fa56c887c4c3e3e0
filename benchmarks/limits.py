"""What it costs `odorcase calc` to refuse input past its limits, against a bare json.loads of the same file.

Run: .venv/bin/python benchmarks/limits.py
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

MB = 2**20
CALC = ["-m", "odorcase", "calc", "effluent-limit"]
BARE = ["-c", "import json, sys; json.loads(open(sys.argv[1], 'rb').read())"]
# A start, a piece that fills so many MB, and an end.
INPUTS = {
    "a small refused input": (b"{", b"", 0, b"}"),
    "100 MB": (b"[", b"0,", 100, b"0]"),
    "30 MB of empty lists": (b"[", b"[],", 30, b"[]]"),
    "30 MB nested too deeply": (b'["', b"a", 30, b'",' + b"[" * 10_000 + b"]" * 10_001),
}


def cost(words: list[str], path: Path) -> tuple[int, float, float]:
    """Exit status, CPU seconds and peak MB."""
    child = subprocess.Popen([sys.executable, *words, path], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, used = os.wait4(child.pid, 0)
    return os.waitstatus_to_exitcode(status), used.ru_utime + used.ru_stime, used.ru_maxrss / 1024


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input.json"
        for name, (start, piece, megabytes, end) in INPUTS.items():
            with path.open("wb") as file:
                file.writelines([start, *[piece * (MB // max(len(piece), 1))] * megabytes, end])
            (status, seconds, peak), (_, bare_seconds, bare_peak) = cost(CALC, path), cost(BARE, path)
            assert status == 2, name
            print(f"{name}: {seconds:.2f} s, {peak:.0f} MB. json.loads: {bare_seconds:.2f} s, {bare_peak:.0f} MB")


if __name__ == "__main__":
    main()
