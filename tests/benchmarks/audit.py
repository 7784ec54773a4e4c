"""The cost of auditing, and of a whole `zxgoi eval` process. `run.py` puts them in the report."""

import os
import subprocess
import sys
import time
from pathlib import Path

from workloads import corpus_file, from_corpus, random_bits, simulate

from zxgoi import Diagram, h, single, z
from zxgoi_checks import audit
from zxgoi_oracle import load

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


def audited(title, diagram, **options):
    start = time.perf_counter()
    report = audit(diagram, **options)
    seconds = time.perf_counter() - start
    assert report.ok
    return report, [
        title,
        f"{report.steps:,}",
        f"{seconds:.2f}",
        f"{seconds / report.steps * 1e6:,.0f}",
    ]


def audit_rows():
    circuit = from_corpus("tof_10")
    bits = random_bits(circuit.qubits)
    diagram = load(circuit.to_basic_gates().to_graph())
    report, row = audited("PyZX's diagram of tof_10 on a basis state", diagram, input=bits)
    assert report.result.entries == {(out, bits): 1 for out in simulate(circuit, bits)}
    yield row
    spider = z([f"a{k}" for k in range(1000)], [f"b{k}" for k in range(1000)])
    yield audited("a spider with 1,000 inputs and 1,000 outputs", single(spider))[1]
    for used in (8, 14):  # the same tokens in each term, and 64 times the terms
        wires = [f"a{k}" for k in range(14)]
        outputs = [f"b{k}" for k in range(used)] + wires[used:]
        layer = Diagram(wires, outputs, map(h, wires[:used], outputs))
        yield audited(f"H on {used} of 14 wires: {1 << used:,} terms", layer, input="0" * 14)[1]


def process_rows():
    """As a user has it, with Python's bytecode cache on."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    for file, *options in (
        [EXAMPLES / "cnot.json"],
        [EXAMPLES / "gadget.zxg", "--json"],
        [EXAMPLES / "teleport.qasm"],
        [corpus_file("gf2^64_mult"), "--input", random_bits(192)],
    ):
        times = []
        for _ in range(4):
            start = time.perf_counter()
            command = [sys.executable, "-m", "zxgoi_oracle", "eval", file, *options]
            subprocess.run(command, env=environment, capture_output=True, check=True)
            times.append(time.perf_counter() - start)
        yield [f"`zxgoi eval {' '.join([file.name, *options[:1]])}`", f"{min(times):.2f}"]
