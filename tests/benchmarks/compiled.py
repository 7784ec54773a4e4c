"""Is a compiler's output equal to its input? zxgoi beside MQT QCEC."""

import sys
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory

from cells import measure, version_under
from compilers import corpus_pairs, own_pairs, settings_of
from gate_lists import clifford_t, qasm
from markup import figure, ratio_text, table, time_text

OURS, THEIRS = 10, 3  # seconds
SEEDS = (1,)
TOLERANCE = 0.05
SIZES = (10_000, 100_000)


def by_zxgoi(pair):
    from zxgoi_oracle import equiv

    more = {"tolerance": pair.get("tolerance"), "seconds": OURS}
    return equiv(pair["a"], pair["b"], **settings_of(pair), **more).verdict


def by_qcec(pair):
    from mqt import qcec

    partial = bool(pair.get("measured"))
    name = qcec.verify(pair["a"], pair["b"], check_partial_equivalence=partial).equivalence.name
    if name.startswith("equivalent"):
        return "equal"
    return "different" if name == "not_equivalent" else "undecided"


def same_wires(a, b, qubits):
    wires = [*range(qubits)]
    return {"a": str(a), "b": str(b), "qubits": qubits, "initial": wires, "final": wires}


def prepare(tool):
    decide = {"zxgoi": by_zxgoi, "qcec": by_qcec}[tool]
    with TemporaryDirectory() as folder:
        a, b = Path(folder, "a.qasm"), Path(folder, "b.qasm")
        gates = [("rz(0.1)", 0), *clifford_t(16, 60, 8, 0)]
        a.write_text(qasm(16, gates))
        for other in ([("h", 0), ("h", 0), *gates], gates[:30] + gates[34:]):
            b.write_text(qasm(16, other))
            decide(same_wires(a, b, 16))

    def work(pair, watch):
        with watch.timing():
            verdict = decide(pair)
        return {"verdict": verdict}

    return work


def with_comments(pair, path):
    """QCEC reads the layout from comments in B, and the final one from measurements."""
    ends = {"i": pair["initial"], "o": pair["final"][: pair["qubits"]]}
    lines = [f"// {end} {' '.join(map(str, wires))}\n" for end, wires in ends.items()]
    path.write_text("".join(lines[: 2 - bool(pair.get("measured"))]) + Path(pair["b"]).read_text())
    return pair | {"b": str(path)}


def compared(pairs, folder, options):
    ours = measure("compiled", "zxgoi", pairs)
    copies = [with_comments(pair, Path(folder, f"{k}.qasm")) for k, pair in enumerate(pairs)]
    theirs = measure("compiled", "qcec", copies, THEIRS, python=options.qcec)
    rows, ratios = [], []
    for pair, own, peer in zip(pairs, ours, theirs, strict=True):
        if own["verdict"] not in (truth := pair["truth"], "undecided"):
            sys.exit(f"{pair['name']} is {truth}, and zxgoi has {own}")
        verdicts = (record.get("verdict", truth) for record in (own, peer))
        marks = [
            "" if v == truth else " (undecided)" if v == "undecided" else " (wrong)"
            for v in verdicts
        ]
        settled = peer.get("verdict") == truth
        ratios += [peer["seconds"] / own["seconds"]] if settled else []
        times = [time_text(record) + mark for record, mark in zip((own, peer), marks, strict=True)]
        rows.append([pair["name"], *times, ratio_text(ratios[-1]) if settled else "–"])
    right = sum(own["verdict"] == pair["truth"] for pair, own in zip(pairs, ours, strict=True))
    seconds, peak = (max(record[key] for record in ours) for key in ("seconds", "peak"))
    mean = figure(geometric_mean(ratios))
    return f"""\
- zxgoi settles {right} of {len(pairs)}, in at most {figure(seconds)} s and {peak >> 20:,} MiB.
- QCEC settles {len(ratios)}. Over those, its time ÷ zxgoi's is **{mean}** as a
  geometric mean. It returns sooner on {sum(ratio < 1 for ratio in ratios)}.

<details><summary>Each pair</summary>

{table(["Pair", "zxgoi", "QCEC", "QCEC ÷ zxgoi"], rows)}

</details>"""


def approximate(pairs):
    records = measure(
        "compiled", "zxgoi", [p | {"tolerance": t} for p in pairs for t in (None, TOLERANCE)]
    )
    rows = []
    for pair, plain, tolerant in zip(pairs, records[::2], records[1::2], strict=True):
        if plain["verdict"] == "equal" or tolerant["verdict"] == "different":
            sys.exit(f"{pair['name']} is approximate, and zxgoi has {plain} and {tolerant}")
        rows.append(
            [pair["name"], *(f"{r['verdict']}, {time_text(r)} s" for r in (plain, tolerant))]
        )
    return table(["Pair", "By default", f"`--tolerance {TOLERANCE}`"], rows)


def growth(folder):
    pairs = []
    for size in SIZES:
        gates = clifford_t(20, size * 9 // 10, size // 10, 0)
        other = [own for g in gates for own in ([("t", g[1])] * 2 if g[0] == "s" else [g])]
        a, b = (Path(folder, f"{size}.{side}.qasm") for side in "ab")
        a.write_text(qasm(20, gates))
        b.write_text(qasm(20, other))
        pairs.append(same_wires(a, b, 20))
    records = measure("compiled", "zxgoi", pairs)
    if any(record["verdict"] != "equal" for record in records):
        sys.exit(f"a circuit is equal to itself, and zxgoi has {records}")
    rows = [
        [f"{n:,}", time_text(r), f"{r['peak'] >> 20:,}"]
        for n, r in zip(SIZES, records, strict=True)
    ]
    rows.append(
        ["ratio", *(figure(records[1][key] / records[0][key]) for key in ("seconds", "peak"))]
    )
    return table(["Gates", "Seconds", "MiB"], rows)


def section(options):
    corpus = corpus_pairs()
    near = [pair for pair in corpus if pair["truth"] == "approximate"]
    with TemporaryDirectory() as folder:
        own = [pair for seed in SEEDS for pair in own_pairs(folder, seed)]
        return f"""\
`equiv` up to a phase, beside `verify` of MQT QCEC {version_under(options.qcec, "mqt.qcec")}.
Seconds from the two OpenQASM files and their layout to the verdict, without the search for a
repair. QCEC runs its checkers in parallel and is stopped after {THEIRS} s;
its "probably" is undecided.

The pairs of `$ZXGOI_CORPUS/compiled`: circuits from Qiskit's library, MQT Bench and QASMBench,
against the output of Qiskit and pytket, and twelve such outputs with a planted fault.

{compared([pair for pair in corpus if pair not in near][options.rows], folder, options)}

In these the compiler dropped tiny rotations, so they are not equal within their rounding:

{approximate(near)}

Other families, which `tests/benchmarks/compilers.py` builds and compiles with Qiskit, pytket and
PyZX:

{compared(own[options.rows], folder, options)}

A random Clifford+T circuit on 20 qubits, against itself with each `s` written as `t t`, exactly:

{growth(folder)}"""
