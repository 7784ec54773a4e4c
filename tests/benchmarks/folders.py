"""`zxgoi equiv` on two folders of 200 small pairs against a Python loop; and its page at size.

    python tests/benchmarks/folders.py

Times are on the wall clock, the best of three. Start-up is the time of the same program on folders
with one pair. The loop asks only for verdicts, while the command also looks for repairs.
"""

import random
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

COMMAND = [sys.executable, "-m", "zxgoi_oracle", "equiv", "--up-to", "phase", "--json"]
LOOP = """import pathlib, sys
from zxgoi_oracle import equiv
for a in pathlib.Path(sys.argv[1]).iterdir():
    equiv(a, pathlib.Path(sys.argv[2], a.name), up_to="phase").ok
"""
# Each row: how the angles are written, and one in how many pairs has a fault.
KINDS = {"exact": (False, 0), "decimal": (True, 0), "decimal, 10% faulty": (True, 10)}


def write_pair(a, b, seed, width, gates, decimal, faulty):
    """B has each CZ written out with Hadamards. A fault is one more gate in its middle."""
    rng, head = random.Random(seed), ["OPENQASM 2.0;", 'include "qelib1.inc";', f"qreg q[{width}];"]
    ours, theirs = [], []
    for _ in range(gates // 3):
        p, q = (f"q[{k}]" for k in rng.sample(range(width), 2))
        angle = rng.uniform(0, 3) if decimal else f"{rng.randrange(1, 8)}*pi/4"
        turns = [f"h {p};", f"rz({angle}) {q};"]
        ours += [*turns, f"cz {p},{q};"]
        theirs += [*turns, f"h {q};", f"cx {p},{q};", f"h {q};"]
    if faulty:
        theirs.insert(len(theirs) // 2, "sx q[0];")
    for path, statements in ((a, ours), (b, theirs)):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("\n".join([*head, *statements, ""]))


def seconds(*command, runs=3):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        done = subprocess.run([*map(str, command)], capture_output=True, check=False, timeout=120)
        times.append(time.perf_counter() - start)
        assert done.returncode in (0, 1), done.stderr
        assert not done.stderr, done.stderr
    return min(times)


def folders(root):
    print("| 200 pairs of 4 qubits, 30 gates | Loop | Folders | Ratio | Start-up of each |")
    print("|---|---|---|---|---|")
    for number, (kind, (decimal, period)) in enumerate(KINDS.items()):
        times = []
        for count in (200, 1):
            a, b = (root / f"{number}-{count}" / side for side in "ab")
            for k in range(count):
                faulty = period and k % period == 1
                write_pair(a / f"{k}.qasm", b / f"{k}.qasm", k, 4, 30, decimal, faulty)
            times += [seconds(sys.executable, "-c", LOOP, a, b), seconds(*COMMAND, a, b)]
        loop, command = times[0] - times[2], times[1] - times[3]
        cells = f"{loop:.2f} s | {command:.2f} s | {command / loop:.2f}"
        print(f"| {kind} | {cells} | {times[2]:.2f} s, {times[3]:.2f} s |", flush=True)


def pages(root):
    print("\n| 40 qubits, 30,000 against 50,000 gates | Verdict | With --html | Page |")
    print("|---|---|---|---|")
    a, b, page = root / "a.qasm", root / "b.qasm", root / "page.html"
    for faulty in (False, True):
        write_pair(a, b, 0, 40, 30_000, True, faulty)
        plain, drawn = (seconds(*COMMAND, a, b, *more, runs=1) for more in ([], ["--html", page]))
        cells = f"{plain:.1f} s | {drawn:.1f} s | {page.stat().st_size / 1000:.0f} kB"
        print(f"| {'one fault' if faulty else 'equal'} | {cells} |", flush=True)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        folders(Path(folder))
        pages(Path(folder))
