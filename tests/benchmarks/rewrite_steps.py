"""How long `equiv_steps` takes to find one wrong step among 400 or more, on 12 qubits.

    python tests/benchmarks/rewrite_steps.py [SEEDS]

For each seed, `full_reduce` runs on a random Clifford+T circuit with one faulty application of a
rule. The time covers recording, checking every step, and shrinking. Two more rows check plain
lists of 401 graphs and of 401 circuits.
"""

import random
import sys
import time
from contextlib import contextmanager
from fractions import Fraction
from itertools import count
from unittest.mock import patch

import pyzx

from zxgoi_oracle import equiv_steps
from zxgoi_oracle.testing import watch_pyzx

QUBITS, STEPS = 12, 400


def wrong_scalar(g, neighbours):
    g.scalar.add_power(1)


def wrong_phase(g, neighbours):
    g.add_to_phase(next(v for v in neighbours if v in g.vertices() and g.type(v)), Fraction(1, 2))


FAULTS = {
    "scalar in fuse_simp": (pyzx.simplify.fuse_simp, 100, wrong_scalar),
    "phase in lcomp_simp": (pyzx.simplify.lcomp_simp, 3, wrong_phase),
    "phase in pivot_simp": (pyzx.simplify.pivot_simp, 12, wrong_phase),
}


@contextmanager
def planted(rule, call, fault):
    """The rule goes wrong on that call, and from then on whenever it is at those vertices."""
    right, calls, places = rule.applier, count(1), set()

    def applier(g, *vertices):
        neighbours = [w for v in vertices for w in g.neighbors(v)]
        done = right(g, *vertices)
        if next(calls) == call or vertices in places:
            places.add(vertices)
            fault(g, neighbours)
        return done

    with patch.object(rule, "applier", applier):
        yield


def circuit(seed, gates=400):
    random.seed(seed)
    return pyzx.generate.CNOT_HAD_PHASE_circuit(QUBITS, gates, p_had=0.2, p_t=0.15, clifford=False)


def with_s_gates(c):
    """More Clifford phases, so that local complementation has matches."""
    c.gates = [pyzx.gates.S(g.target) if g.name == "T" and random.random() < 0.4 else g for g in c]
    return c


def watched(seed, fault):
    g = with_s_gates(circuit(seed)).to_graph()
    with timed() as report, planted(*FAULTS[fault]):
        with watch_pyzx() as steps:
            pyzx.full_reduce(g)
        report(fault, seed, equiv_steps(steps))


def graphs(seed):
    g, stages = circuit(seed, 800).to_graph(), []
    pyzx.to_gh(g)
    while len(stages) <= STEPS:
        stages.append(g.copy())
        pyzx.simplify.fuse_simp.apply(g, *min(pyzx.simplify.fuse_simp.find_all_matches(g)))
        if len(stages) == 300:
            wrong_phase(g, list(g.vertices())[100:])
    with timed() as report:
        report("list of graphs", seed, equiv_steps(stages))


def circuits(seed):
    c, stages = circuit(seed, 200), []
    while len(stages) <= STEPS:
        stages.append(c.copy())
        at = random.randrange(len(c.gates) - 1)
        first, second = c.gates[at : at + 2]
        if len(stages) == 300:
            c.gates.insert(at, pyzx.gates.T(0))
        elif qubits_of(first).isdisjoint(qubits_of(second)):
            c.gates[at : at + 2] = second, first
        else:
            c.gates[at:at] = first, first.to_adjoint()
    with timed() as report:
        report("list of circuits", seed, equiv_steps(stages))


def qubits_of(gate):
    return {gate.target, getattr(gate, "control", gate.target)}


@contextmanager
def timed():
    cpu, wall = time.process_time(), time.perf_counter()

    def report(name, seed, chain):
        times = f"{time.process_time() - cpu:.1f} s CPU, {time.perf_counter() - wall:.1f} s wall"
        last = str(chain).splitlines()[-1]
        shrunk = ", shrunk" if chain.shrunk else ""
        print(
            f"{name}, seed {seed}: {len(chain.steps)} steps, {times}{shrunk}\n  {last}", flush=True
        )

    yield report


if __name__ == "__main__":
    for seed in range(int(sys.argv[1]) if sys.argv[1:] else 3):
        for fault in FAULTS:
            watched(seed, fault)
        graphs(seed)
        circuits(seed)
