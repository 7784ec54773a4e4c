"""Is a published optimisation equal to its source? zxgoi beside MQT QCEC and PyZX."""

import os
import random
import sys
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory

from cells import measure, version_under
from gate_lists import clifford_t, qasm
from markup import figure, peak_text, ratio_text, table, time_text

SECONDS = 10
PUBLISHED_WRONG = {"qcla_mod_7.nam"}
SETTLED = ("equal", "different")


def by_zxgoi(a, b):
    from zxgoi_oracle import equiv

    verdict = equiv(a, b, up_to="phase")
    return "equal" if verdict.ok else "different" if verdict.witness else "undecided"


def by_qcec(a, b):
    from mqt import qcec

    name = qcec.verify(a, b).equivalence.name
    if name.startswith("equivalent"):
        return "equal"
    return "different" if name == "not_equivalent" else "undecided"


def by_pyzx(a, b):
    from pyzx import Circuit

    left, right = map(Circuit.from_qasm_file, (a, b))
    return "equal" if left.verify_equality(right) else "undecided"


def prepare(tool):
    decide = {"zxgoi": by_zxgoi, "qcec": by_qcec, "pyzx": by_pyzx}[tool]
    with TemporaryDirectory() as folder:
        gates, a, b = clifford_t(16, 60, 8, 0), Path(folder, "a.qasm"), Path(folder, "b.qasm")
        a.write_text(qasm(16, gates))
        for other in ([("h", 0), ("h", 0), *gates], gates[1:]):
            b.write_text(qasm(16, other))
            decide(str(a), str(b))

    def work(files, watch):
        with watch.timing():
            verdict = decide(*files)
        return {"verdict": verdict}

    return work


def without_one_gate(path, folder):
    """The copy, and the name of the gate that it lacks."""
    lines = path.read_text().splitlines(keepends=True)
    gates = [k for k, line in enumerate(lines) if "[" in line and not line.startswith("qreg")]
    gate = lines.pop(random.Random(path.name).choice(gates))
    (copy := folder / path.name).write_text("".join(lines))
    return copy, gate.split()[0].split("(")[0]


def compared(titles, jobs, truths, options, tried_by_pyzx):
    """The table and what it comes to; and PyZX's records."""
    ours = measure("pairs", "zxgoi", jobs)
    qcec = measure("pairs", "qcec", jobs, SECONDS, python=options.qcec)
    chosen = [job for job, tried in zip(jobs, tried_by_pyzx, strict=True) if tried]
    found = iter(measure("pairs", "pyzx", chosen, options.seconds))
    pyzx = [next(found) if tried else {"failure": "not tried"} for tried in tried_by_pyzx]
    rows, ratios = [], ([], [])
    limits = SECONDS, options.seconds
    for title, truth, own, *peers in zip(titles, truths, ours, qcec, pyzx, strict=True):
        if "failure" in own or own["verdict"] not in (truth, "undecided"):
            sys.exit(f"{title} is {truth}, and zxgoi has {own}")
        row = [title, truth]
        for record in (own, *peers):
            verdict = record.get("verdict", truth)
            mark = "" if verdict == truth else " (wrong)" if verdict in SETTLED else " (undecided)"
            row.append(time_text(record) + mark)
        for peer, known, limit in zip(peers, ratios, limits, strict=True):
            if peer.get("failure") == "not tried":
                row.append("–")
            else:
                known.append(peer.get("seconds", limit) / own["seconds"])
                row.append("over " * ("failure" in peer) + ratio_text(known[-1]))
        rows.append([*row, " / ".join(map(peak_text, (own, *peers)))])
    right = [
        sum(record.get("verdict") == truth for record, truth in zip(column, truths, strict=True))
        for column in (ours, qcec, pyzx)
    ]
    means = [
        f"- {name} settles {count}. Over the {len(known)} it was tried on, its time ÷ zxgoi's is "
        f"**{figure(geometric_mean(known))}** as a geometric mean. "
        f"It returns sooner on {sum(ratio < 1 for ratio in known)}."
        for name, count, known in zip(("QCEC", "PyZX"), right[1:], ratios, strict=True)
        if known
    ]
    heads = ["Pair", "Truth", "zxgoi", "QCEC", "PyZX", "QCEC ÷ zxgoi", "PyZX ÷ zxgoi", "MiB"]
    own = (
        f"- zxgoi settles {right[0]} of {len(jobs)}, in at most "
        f"{figure(max(record['seconds'] for record in ours))} s and "
        f"{max(record['peak'] for record in ours) >> 20:,} MiB."
    )
    return "\n".join([table(heads, rows), "", own, *means]), pyzx


def section(options):
    files = sorted((Path(os.environ["ZXGOI_CORPUS"]) / "pairs").glob("*.qasm"))
    optimised = [path for path in files if not path.stem.endswith(".before")][options.rows]
    sources = [str(path.with_name(f"{Path(path.stem).stem}.before.qasm")) for path in optimised]
    names = [path.stem for path in optimised]
    truths = ["different" if name in PUBLISHED_WRONG else "equal" for name in names]
    jobs = list(zip(sources, map(str, optimised), strict=True))
    published, pyzx = compared(names, jobs, truths, options, [True] * len(jobs))
    with TemporaryDirectory() as folder:
        copies, gates = zip(*(without_one_gate(p, Path(folder)) for p in optimised), strict=True)
        dropped, _ = compared(
            [f"{name} less one `{gate}`" for name, gate in zip(names, gates, strict=True)],
            list(zip(sources, map(str, copies), strict=True)),
            ["different"] * len(names),
            options,
            ["seconds" in record for record in pyzx],
        )
    return f"""\
`equiv` up to a phase, beside `verify` of MQT QCEC {version_under(options.qcec, "mqt.qcec")} and \
`verify_equality` of PyZX {version_under(sys.executable, "pyzx")}, each with its defaults. Seconds
from the two OpenQASM files to the verdict. *MiB* is the peak memory of the three, in that order.

{published}

The same pairs, with one gate dropped at random from the optimised circuit:

{dropped}

- The pairs are in `$ZXGOI_CORPUS/pairs`: circuits from PyZX's repository, against their
  optimisations by Nam, Ross, Su, Childs and Maslov (`nam`), and by Kissinger and van de Wetering
  (`pyzx`, `todd`). The QFT pairs are equal within the rounding of their angles.
- QCEC is stopped after {SECONDS} s, and PyZX after {options.seconds:g} s. A peer that is stopped or
  crashes is counted with that time. One that gives up is counted with the time it took.
  QCEC's "probably" is undecided.
- QCEC runs its checkers in parallel, on all cores, and in floating point.
- PyZX cannot show a difference. It is tried on a copy only if it returned in time on the pair."""
