"""One amplitude of a wide Clifford+T circuit: zxgoi beside QuiZX."""

import cmath
import random
import sys
from itertools import count
from statistics import geometric_mean

from cells import measure, version_under
from gate_lists import clifford_t, qasm
from markup import figure, peak_text, ratio_text, table, time_text

SIZES = ((100, 5000, 0), (50, 2000, 30), (50, 2000, 50))  # qubits, Clifford gates, T gates
SEEDS = range(4)
SECONDS = 60
PIECE = 200  # gates
SMALL = (12, 300, 14, 0)


def by_zxgoi(qubits, texts, output):
    from zxgoi_oracle import evaluate, load

    result = evaluate(load(texts[0].encode()), input="0" * qubits, output=output)
    assert result.exact
    return sum(map(complex, result.entries.values()))


def by_quizx(qubits, texts, output):
    import quizx
    from graph_sum import decomposed

    graph = quizx.qasm(texts[0])
    graph.apply_state("0" * qubits)
    for text in texts[1:]:
        graph.compose(quizx.qasm(text))
        quizx.clifford_simp(graph)
    graph.apply_effect(output)
    return decomposed(graph)


def agree(value, expected):
    return abs(value - expected) <= 1e-9 * abs(expected)


def prepare(tool):
    def work(job, watch):
        (qubits, *_), output = job
        gates = clifford_t(*job[0])
        if tool == "check":
            from graph_sum import GraphSum

            value = GraphSum(qubits, gates, output).value()
        else:
            size = PIECE if tool == "pieces" else len(gates)
            texts = [qasm(qubits, gates[at : at + size]) for at in range(0, len(gates), size)]
            with watch.timing():
                value = (by_zxgoi if tool == "zxgoi" else by_quizx)(qubits, texts, output)
        return {"value": [value.real, value.imag]}

    if tool == "zxgoi":
        by_zxgoi(40, [qasm(40, clifford_t(40, 1000, 12, 0))], "0" * 40)
    else:
        by_quizx(12, [qasm(12, clifford_t(*SMALL))], "0" * 12)
    return work


def reachable_output(qubits, cliffords, ts, seed):
    """The first of some seeded outputs whose amplitude is not 0; a 0 is often far easier."""
    source, text = random.Random(seed), qasm(qubits, clifford_t(qubits, cliffords, ts, seed))
    outputs = ("".join(source.choices("01", k=qubits)) for _ in count())
    return next(output for output in outputs if by_zxgoi(qubits, [text], output))


def section(options):
    circuits = [(*size, seed) for size in SIZES for seed in SEEDS][options.rows]
    # QuiZX does not overflow on the small circuit, so that one checks the check.
    jobs = [(circuit, reachable_output(*circuit)) for circuit in (SMALL, *circuits)]
    columns = [measure("amplitudes", "zxgoi", jobs)] + [
        measure("amplitudes", tool, jobs, SECONDS, python=options.quizx)
        for tool in ("whole", "pieces", "check")
    ]
    rows, ratios = [], {}
    for (circuit, _), ours, *peers, check in zip(jobs, *columns, strict=True):
        expected = complex(*check["value"])
        if "failure" in ours or not agree(complex(*ours["value"]), expected):
            sys.exit(f"the amplitude of {circuit} is {expected}, and zxgoi has {ours}")
        if circuit == SMALL:
            assert all(agree(complex(*peer["value"]), expected) for peer in peers)
            continue
        qubits, cliffords, ts, seed = circuit
        title = f"{cliffords:,} gates on {qubits} qubits, {ts} T"
        ratio = min(peer.get("seconds", SECONDS) for peer in peers) / ours["seconds"]
        ratios.setdefault(title, []).append(ratio)
        times = [time_text(peer) + remark(peer, expected) for peer in peers]
        peaks = " / ".join(map(peak_text, (ours, *peers)))
        rows.append([f"{title}, seed {seed}", time_text(ours), *times, ratio_text(ratio), peaks])
    heads = ["Circuit", "zxgoi", "QuiZX, whole", "QuiZX, in pieces", "Best ÷ zxgoi", "MiB"]
    every = [ratio for some in ratios.values() for ratio in some]
    means = [[title, ratio_text(geometric_mean(some))] for title, some in ratios.items()]
    return f"""\
⟨x|C|0…0⟩ from OpenQASM text, beside QuiZX {version_under(options.quizx, "quizx")}. Seconds.
zxgoi's value is exact.

{table(heads, rows)}

{table(["Circuits", "Best ÷ zxgoi, geometric mean"], means)}

Over all {len(every)} rows that mean is **{figure(geometric_mean(every))}**, and QuiZX is faster
on {sum(ratio < 1 for ratio in every)}.

- The gates are half CNOT and a quarter each H and S, with the T gates at random places. The
  output x is the first of a seeded list whose amplitude is not 0.
- QuiZX runs `full_simp` and its `Decomposer`, with its default driver, on one thread.
  *In pieces* it first takes {PIECE} gates at a time through `clifford_simp`, which keeps its graph
  small. It is stopped after {SECONDS} s, and then counted as {SECONDS} s.
- This release of QuiZX keeps a scalar in four doubles, which overflow on these circuits (*NaN*).
  Its time counts all the same.
- Each value of zxgoi's agrees to 10⁻⁹ with
  [a second computation](../tests/benchmarks/graph_sum.py) that shares no code with it. That sums
  the Clifford bits with a scalar in integers, and has QuiZX decompose the rest."""


def remark(record, expected):
    if "failure" in record or agree(value := complex(*record["value"]), expected):
        return ""
    return " (differs)" if cmath.isfinite(value) else " (NaN)"
