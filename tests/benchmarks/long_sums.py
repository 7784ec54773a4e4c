"""How the cost of the path sums grows: a Clifford+T circuit against itself with `t t` for `s`."""

from cells import measure
from gate_lists import clifford_t, qasm
from markup import figure, peak_text, table, time_text

QUBITS = (10, 100, 1000)
GATES = (10_000, 100_000)


def prepare(_):
    from zxgoi_oracle import equiv

    def work(job, watch):
        qubits, count = job
        gates = clifford_t(qubits, count * 4 // 5, count // 5, 0)
        halved = (2 * [("t", *gate[1:])] if gate[0] == "s" else [gate] for gate in gates)
        a, b = qasm(qubits, gates), qasm(qubits, [gate for some in halved for gate in some])
        with watch.timing():
            result = equiv(a.encode(), b.encode(), engine="sums")
        assert result.ok
        return {}

    equiv(*(qasm(20, [("h", 0)] * count).encode() for count in (1, 3)), engine="sums")
    return work


def section(options):
    rows = []
    for qubits in QUBITS[options.rows]:
        short, long = measure("long_sums", "zxgoi", [(qubits, count) for count in GATES])
        growth = (figure(long[key] / short[key]) for key in ("seconds", "peak"))
        cells = (f"{time_text(run)} s, {peak_text(run)} MiB" for run in (short, long))
        rows.append([f"{qubits:,}", *cells, *growth])
    heads = ["Qubits", *(f"{count:,} gates" for count in GATES), "Time grows", "Memory grows"]
    return f"""\
`equiv --engine sums`, from OpenQASM text, on a random circuit against itself with each `s` written
as `t t`. The gates are two fifths CNOT, and a fifth each H, S and T.

{table(heads, rows)}"""
