"""The CPU time of `zxgoi replay`, with each of its checkers, on the published pairs.

    ZXGOI_CORPUS=… python tests/benchmarks/proved_checker.py

Each time is that of the whole command, reading included. The proved checker is compiled beforehand.
"""

import json
import os
import resource
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from zxgoi_checks.proved.program import compiled
from zxgoi_oracle.support.files import spec_folder


def timed(*arguments):
    """The exit status of the command, and its CPU time with that of its children."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [sys.executable, "-m", "zxgoi_oracle", *map(str, arguments)]
    status = subprocess.run(command, capture_output=True, check=False, timeout=120).returncode
    return status, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def row(before, after, certificate):
    timed("equiv", before, after, "--up-to", "phase", "--certificate", certificate)
    (comparison,) = json.loads(certificate.read_bytes())["comparisons"]
    cells = [after.stem, comparison["verdict"], f"{len(comparison['steps']):,}"]
    for options in (["--proved"], []):
        status, seconds = timed("replay", certificate, *options)
        cells.append(f"status {status}" if status else f"{seconds:.1f} s")
    return f"| {' | '.join(cells)} |"


def main():
    compiled(spec_folder())
    print("| Pair | Verdict | Steps | Proved | Python |\n|---|---|---|---|---|")
    with TemporaryDirectory() as folder:
        for after in sorted(Path(os.environ["ZXGOI_CORPUS"], "pairs").glob("*.qasm")):
            before = after.with_name(f"{after.name.partition('.')[0]}.before.qasm")
            if after != before:
                print(row(before, after, Path(folder, "certificate.json")), flush=True)


if __name__ == "__main__":
    main()
