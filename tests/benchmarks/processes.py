"""The cost of a whole `zxgoi` process, start-up included."""

import subprocess
import sys
from functools import partial

from cells import CHECKOUT, best_of, environment, now
from markup import table, time_text
from workloads import corpus_file, random_bits

EXAMPLES = CHECKOUT / "docs" / "examples"


def timed(title, *arguments):
    start, command = now(), [sys.executable, "-m", "zxgoi_oracle", *arguments]
    subprocess.run(command, env=environment(), capture_output=True, check=True)
    return {"title": f"`zxgoi {title}`", "seconds": now() - start}


def evals():
    records = []
    for file, *options in (
        [EXAMPLES / "cnot.json"],
        [EXAMPLES / "gadget.zxg", "--json"],
        [EXAMPLES / "teleport.qasm"],
        [corpus_file("gf2^64_mult"), "--input", random_bits(192)],
    ):
        title = " ".join(["eval", file.name, *options[:1]])
        run = partial(timed, title, "eval", file, *options)
        run()  # fills the bytecode cache
        records.append(best_of(run))
    return records


def section(_):
    pairs = corpus_file("tof_10").parents[1] / "pairs"
    files = [pairs / f"tof_10.{kind}.qasm" for kind in ("before", "nam")]
    title = f"equiv {' '.join(file.name for file in files)}"
    equiv = best_of(partial(timed, title, "equiv", *files, "--up-to", "phase"))
    rows = ([record["title"], time_text(record)] for record in (*evals(), equiv))
    return f"""\
With Python's start-up and the imports, which the other sections leave out for every tool.

{table(["Command", "Seconds"], rows)}"""
