"""The cost of auditing: the reference machine with every check on."""

import os
from functools import partial
from pathlib import Path

from cells import measure
from markup import peak_text, table, time_text
from workloads import corpus_file, from_corpus, random_bits, simulate

import zxgoi_oracle
from zxgoi import Diagram, h, single, z
from zxgoi_checks import audit


def toffolis(watch):
    circuit = from_corpus("tof_10")
    bits = random_bits(circuit.qubits)
    diagram = zxgoi_oracle.load(circuit.to_basic_gates().to_graph())
    with watch.timing():
        report = audit(diagram, input=bits)
    assert report.result.entries == {(out, bits): 1 for out in simulate(circuit, bits)}
    return report


def spider(watch):
    diagram = single(z([f"a{k}" for k in range(1000)], [f"b{k}" for k in range(1000)]))
    with watch.timing():
        return audit(diagram)


def layer(used, watch):
    wires = [f"a{k}" for k in range(14)]
    outputs = [f"b{k}" for k in range(used)] + wires[used:]
    diagram = Diagram(wires, outputs, map(h, wires[:used], outputs))
    with watch.timing():
        return audit(diagram, input="0" * 14)


def published(name, watch):
    """As `zxgoi audit FILE --input BITS` does it."""
    file = Path(os.environ["ZXGOI_CORPUS"], f"{name}.qasm") if "/" in name else corpus_file(name)
    with watch.timing():
        diagram = zxgoi_oracle.load(file)
        bits = random_bits(len(diagram.inputs))
        report = audit(
            diagram, input=bits, strategy=zxgoi_oracle.guided(diagram, prefer_sweep=True)
        )
    assert report.result == zxgoi_oracle.evaluate(diagram, input=bits)
    return report


SWEPT = {
    "PyZX's diagram of tof_10 on a basis state": toffolis,
    "a spider with 1,000 inputs and 1,000 outputs": spider,
    # The same tokens in each term, and 64 times the terms.
    "H on 8 of 14 wires: 256 terms": partial(layer, 8),
    "H on 14 of 14 wires: 16,384 terms": partial(layer, 14),
}
GUIDED = {
    "qcla_mod_7 in Clifford+T": partial(published, "pairs/qcla_mod_7.before"),
    "gf2^10_mult in Clifford+T": partial(published, "pairs/gf2^10_mult.before"),
    "gf2^16_mult in Clifford+T": partial(published, "pairs/gf2^16_mult.before"),
    "gf2^16_mult": partial(published, "gf2^16_mult"),
    "gf2^64_mult": partial(published, "gf2^64_mult"),
}


def prepare(_):
    audit(single(h("a", "b")))

    def work(title, watch):
        report = (SWEPT | GUIDED)[title](watch)
        assert report.ok
        unchecked = [check.invariant for check in report.checks if check.status != "holds"]
        return {"title": title, "steps": report.steps, "unchecked": unchecked}

    return work


def rows(titles, records):
    for title, record in zip(titles, records, strict=True):
        if "failure" in record:
            yield [title, "–", time_text(record), "–", "–"]
            continue
        title += "".join(f" ({name} not checked)" for name in record["unchecked"])
        each = record["seconds"] / record["steps"] * 1e6
        yield [title, f"{record['steps']:,}", time_text(record), f"{each:,.0f}", peak_text(record)]


def section(options):
    heads, titles = ["Steps", "Seconds", "µs a step", "MiB"], list(GUIDED)[options.rows]
    return f"""\
The reference machine with every check on, the matrices included. No peer does this.

{table(["By `sweep`", *heads], rows(SWEPT, measure("audits", "sweep", list(SWEPT))))}

Circuits on a seeded basis state, by the default of `zxgoi audit`, which is
[`guided`](../docs/evaluating.md#large-audits) on these. The time includes reading the file and
finding the order. Each result is also the fast engine's.

{table(["By default", *heads], rows(titles, measure("audits", "guided", titles)))}"""
