"""How often a planted fault gets a confirmed repair, and how soon."""

import random
import sys
from collections import Counter
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from cells import measure
from compilers import corpus_pairs, own_pairs, settings_of, with_a_fault
from markup import figure, table

REPEATS_ITSELF = True  # each fault is timed once
FAULTS, SEEDS, SECONDS = 100, (3, 4, 5), 5


def prepare(_):
    from zxgoi_oracle import equiv

    text = b"OPENQASM 2.0; qreg q[2]; rz(0.1) q[0]; cx q[0],q[1];"
    assert equiv(text, text.replace(b"0.1", b"0.2")).repair

    def work(pair, watch):
        with watch.timing():
            result = equiv(pair["a"], pair["b"], seconds=SECONDS, **settings_of(pair))
            repair = result.repair
        if repair and not equiv(pair["a"], repair.mended, **settings_of(pair)).ok:
            sys.exit(f"the repair of {pair['name']} is wrong")
        return {"verdict": result.verdict, "gates": repair and len(repair.text.splitlines())}

    return work


def planted(folder):
    """More than are needed, as some changes leave a circuit equal."""
    rng, pairs = random.Random(0), []
    for pair in (pair for seed in SEEDS for pair in own_pairs(folder, seed)):
        text, kind = with_a_fault(Path(pair["b"]).read_text(), rng)
        Path(pair["b"]).write_text(text)
        pairs.append(pair | {"name": f"{pair['name']}, {kind}"})
    return pairs


def row(title, records):
    mended = [record for record in records if record["gates"] is not None]
    single = sum(record["gates"] <= 1 for record in mended)
    times = [record["seconds"] for record in records]
    counts = (len(records), len(mended), single)
    return [title, *map(str, counts), figure(median(times)), figure(max(times))]


def section(options):
    faulty = [pair for pair in corpus_pairs() if pair["truth"] == "different"]
    rows = [row("`compiled/faulty`", measure("repairs", "zxgoi", faulty))]
    with TemporaryDirectory() as folder:
        pairs = planted(folder)[options.rows]
        found = zip(pairs, measure("repairs", "zxgoi", pairs), strict=True)
    faults = [(pair, record) for pair, record in found if record["verdict"] != "equal"][:FAULTS]
    rows.append(row("planted", [record for _, record in faults]))
    missed = Counter(pair["name"].split(", ")[1] for pair, r in faults if r["gates"] is None)
    heads = ["Faults", "Files", "Repaired", "By one gate", "Median seconds", "Most seconds"]
    return f"""\
Seconds from the two files to a confirmed repair, with `--seconds {SECONDS}`. The planted faults
are in the output of Qiskit, pytket and PyZX for the families of `tests/benchmarks/compilers.py`.
A gate is dropped, added, renamed, reversed, moved to another wire, exchanged with the next, or
given another angle.

{table(heads, rows)}

Not repaired, by compiler: {"; ".join(f"{name}, {n}" for name, n in missed.items()) or "none"}."""
