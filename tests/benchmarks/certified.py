"""How many verdicts get a certificate that the checker follows to the end, and how soon."""

import json
import random
import sys
from collections import Counter
from contextlib import suppress
from itertools import cycle, islice, product
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from cells import measure, now
from compilers import (
    _by_pytket,
    _by_pyzx,
    _by_qiskit,
    _families,
    corpus_pairs,
    own_pairs,
    settings_of,
    with_a_fault,
)
from markup import figure, table

REPEATS_ITSELF = True  # one run of each pair is enough for a count
SECONDS = 30  # for `equiv`, and again for `replay`
TOLERANCE = 0.05  # for the pairs in which the compiler dropped tiny rotations
WITH_RADIANS = ("paulis", "zz_map", "hopping", "two_design", "random")
EVIDENCE = {"word": "blocks", "run": "a run", "matrices": "matrices", "start": "path sums"}


def prepare(_):
    from zxgoi import LimitReached
    from zxgoi_oracle import equiv, replay

    def work(pair, watch):
        files, more = (pair["a"], pair["b"]), {"tolerance": pair.get("tolerance")}
        with TemporaryDirectory() as folder:
            path, start = Path(folder, "why.json"), now()
            found = equiv(*files, **settings_of(pair), **more, seconds=SECONDS, certificate=path)
            record = {"verdict": found.verdict, "writing": now() - start, "evidence": None}
            if found.verdict == "undecided" or not path.exists():
                return record
            (comparison,) = json.loads(path.read_bytes())["comparisons"]
            rules = {step["rule"] for step in comparison["steps"]}
            if rules & {"tables", "computed"}:
                return record
            with suppress(LimitReached), watch.timing():
                result = replay(path, against=files, seconds=SECONDS)
                if not result.certified:
                    sys.exit(f"{pair['name']}: {result}")
                record["evidence"] = next((EVIDENCE[r] for r in EVIDENCE if r in rules), "none")
        return record

    return work


def with_radians(folder, seed, count=40):
    """Circuits whose angles are arbitrary, each optimised by Qiskit, pytket or PyZX."""
    from qiskit import qasm2

    rng, families, pairs = random.Random(seed), _families(), []
    ways = product(WITH_RADIANS, (_by_qiskit, _by_pytket, _by_pyzx))
    for family, compiler in islice(cycle(ways), count):
        circuit = families[family](rng.choice([4, 6, 8, 12]), rng)
        title, text, initial, final = compiler(circuit, rng)
        a, b = (Path(folder, f"radians-{len(pairs)}.{side}.qasm") for side in "ab")
        a.write_text(qasm2.dumps(circuit))
        b.write_text(text)
        wires = {"qubits": circuit.num_qubits, "initial": initial, "final": final}
        name = f"{family} {circuit.num_qubits}, {title}"
        pairs.append({"name": name, "a": str(a), "b": str(b), **wires})
    return pairs


def faulty(pairs, seed):
    rng = random.Random(seed)
    for pair in pairs:
        text, kind = with_a_fault(Path(pair["b"]).read_text(), rng)
        (path := Path(pair["b"]).with_suffix(".faulty.qasm")).write_text(text)
        yield pair | {"name": f"{pair['name']}, {kind}", "b": str(path)}


def summary(title, pairs):
    """A row of the table, and the names of the pairs whose verdicts are not certified."""
    records = measure("certified", "zxgoi", pairs)
    decided = [(p, r) for p, r in zip(pairs, records, strict=True) if r["verdict"] != "undecided"]
    certified = [record for _, record in decided if record["evidence"]]
    kinds = Counter(record["evidence"] for record in certified).most_common()
    row = [title, *(str(len(some)) for some in (pairs, decided, certified))]
    row.append(", ".join(f"{kind} {count}" for kind, count in kinds))
    for key in ("writing", "seconds"):
        times = [record[key] for record in certified] or [0]
        row.append(f"{figure(median(times))} / {figure(max(times))}")
    return row, [pair["name"] for pair, record in decided if not record["evidence"]]


def section(options):
    corpus = corpus_pairs()
    corpus += [p | {"tolerance": TOLERANCE} for p in corpus if p["truth"] == "approximate"]
    with TemporaryDirectory() as folder:
        own = own_pairs(folder, 2)
        sets = {
            "`$ZXGOI_CORPUS/compiled`": corpus,
            "Other families and compilers": own,
            "The same, with a planted fault": list(faulty(own, 2)),
            "Optimised circuits with radians": with_radians(folder, 2),
        }
        rows, missed = zip(*(summary(t, p[options.rows]) for t, p in sets.items()), strict=True)
    heads = ["Pairs", "All", "Decided", "Certified", "By", "`equiv`, s", "`replay`, s"]
    return f"""\
`equiv --certificate` up to a phase, and `replay --against`, each stopped after {SECONDS} s. The
times are the median and the longest of the certified pairs, from one run each, reading included.
The corpus's approximate pairs count twice: by default, and with `--tolerance {TOLERANCE}`.

{table(heads, rows)}

Decided but not certified: {"; ".join(name for names in missed for name in names) or "none"}."""
