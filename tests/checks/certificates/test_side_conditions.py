"""Each rule with each of its side conditions broken. The last step of each case must be refused.

A test sees to it that every `raise` of a refusal in the checker has a case here.
"""

import ast
import traceback
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from circuits import Circuit
from zxgoi import (
    Amplitude,
    Diagram,
    Phase,
    Tensor,
    box,
    ground,
    identity,
    parse_amplitude as number,
    parse_phase,
    qudit_z,
    single,
    x,
    z,
)
from zxgoi_checks import certificates
from zxgoi_checks.certificates.checker import Checker
from zxgoi_checks.certificates.claims import Claim, Step, Wrong


def claim(
    a, b=None, verdict="equal", up_to="exact", input=None, output=None, tolerance=0.01, **more
):
    b = b or a
    mixed = more.get("mixed", a.has_ground or b.has_ground)
    return Claim(a, b, verdict, up_to, mixed, input, output, tolerance)


def exact(a, b=None, verdict="equal", **more):
    return claim(a, b, verdict, tolerance=None, **more)


def differ(a, b=None, **more):
    return claim(a, b, "different", **more)


def step(rule, **members):
    return Step(rule, members)


def turn(phase):
    return single(z("a", "b", phase))


def times(diagram, factor):
    return replace(diagram, scalar=diagram.scalar * number(factor))


def snap(a, b, orders=((), ())):
    return step("snap", a=a, b=b, orders=orders)


def bits(*products):
    return [frozenset(product) for product in products]


def measured(circuit, *wires):
    for wire in wires:
        circuit.measure(wire)
    return circuit.diagram


def diagonal(*values):
    entries = tuple(((k, k), number(value)) for k, value in enumerate(values))
    return single(box("a", "b", Tensor(2, entries)))


T, S, NEAR_T, WIRE = turn("1/4"), turn("1/2"), turn("~0.2501"), identity()
PARAMETER, BOOLEAN = turn("t"), turn(parse_phase("p", "p"))
QUTRIT = single(qudit_z("a", "b", 3, [0, Fraction(1, 3)]))
CNOT, IDLE = Circuit(2).cnot(0, 1).diagram, Circuit(2).diagram
CZ, CS = (Circuit(2).controlled([0, 1], phase).diagram for phase in (1, "1/2"))
CHAIN = Circuit(3).cnot(0, 1).cnot(1, 2).cnot(0, 2).diagram  # gate 2 lies between gates 1 and 3
ROTATED = replace(CZ, outputs=CZ.outputs[::-1])
SWAP_LAST_TWO = replace(Circuit(3).diagram, outputs=["q0", "q2", "q1"])
MEASURED = measured(Circuit(1).z(0, "1/4"), 0)
MEASURED_BITS = Diagram(
    "ab", "cd", [z("a", ["c", "g"]), z("b", ["d", "h"]), ground("g"), ground("h")]
)
CNOT_MEASURED = measured(Circuit(2).cnot(0, 1), 0, 1)
H_MEASURED, Z_MEASURED = measured(Circuit(1).h(0), 0), measured(Circuit(1), 0)
HERALDED = Diagram("a", "b", [z("a", "b"), z((), (), "~0.999")])  # almost 0, as 1 + e^(iπ) is 0
NOT_HERALDED = Diagram("a", "b", [z("a", "b"), z((), (), 1)])
ONE, ZERO = Amplitude.of(1), Amplitude()
WORD, MATRICES, WITHIN, APART = map(Step, ("word", "matrices", "within", "apart"))
START, SAME = step("start", of="A"), step("equal", numerator=ONE)
UP, DOWN = [[1, 0]], [[0, 1]]
WIDE = Circuit(7)
for k in range(6):
    WIDE.cnot(k, k + 1)


def entry(of, value, output="1"):
    return [step("start", of=of, input="1", output=output), step("value", value=number(value))]


def inner_products(aa, ab, bb):
    steps = [START, step("start", of="B")]
    for of, value in (("A†A", aa), ("A†B", ab), ("B†B", bb)):
        steps += [step("start", of=of), step("value", value=number(value))]
    return steps


def close(node):
    return step("word-close", node=node)


def probe(node, *states):
    return step("word-probe", node=node, states=states)


def merge(gate, then):
    return step("word-merge", gate=gate, then=then)


def split(enters, leaves):
    return step("word-split", gate=1, enters=enters, leaves=leaves)


def slide(gate, into):
    return step("word-slide", gate=gate, into=into)


def release(enters=0, leaves=0):
    return step("word-release", enters=enters, leaves=leaves)


OVER, UNDER = "which is over the tolerance", "only shown to be at least"
CASES = {
    # Any step.
    "after the verdict": (exact(T), [SAME, START], "given already"),
    "a sum's rule without a sum": (exact(T), [step("sum-free", bit=3)], "no sum"),
    "a word's rule without a word": (claim(T), [close(1)], "no word"),
    # Steps that replace the claim.
    "purify pure maps": (exact(T), [step("purify")], "are pure"),
    "purify for a difference": (differ(MEASURED), [step("purify")], "only shows"),
    "purify after snap": (claim(T, mixed=True), [snap(T, T), step("purify")], "after `snap`"),
    "open for a difference": (differ(T, S, input="0"), [step("open")], "only shows"),
    "open after a sum": (exact(T), [START, step("open")], "after `start`"),
    "open, then snap": (claim(T, output="1"), [step("open"), snap(T, T)], "were asked"),
    "open, then a word": (claim(T, output="1"), [step("open"), WORD], "were asked"),
    "open, then matrices": (claim(T, output="1"), [step("open"), MATRICES], "were asked"),
    "purify drops an output": (claim(MEASURED, output="1"), [step("purify"), WORD], "were asked"),
    "set for equality": (exact(PARAMETER, WIRE), [step("set", values={})], "only shows"),
    "set a Boolean to 1/2": (
        differ(BOOLEAN),
        [step("set", values={"p": Phase.of(Fraction(1, 2))})],
        "0 or 1",
    ),
    "set after flow": (differ(T), [step("flow", order=[]), step("set", values={})], "after `flow`"),
    "restrict for equality": (exact(T, S), [step("restrict", input="0")], "only shows"),
    "restrict outwards": (differ(T, S, input="0"), [step("restrict", input="1")], "not among"),
    "flow after restrict": (
        differ(T, S),
        [step("restrict", input="1"), step("flow", order=[])],
        "after `restrict`",
    ),
    "flow that leaves a vertex out": (differ(CNOT), [step("flow", order=[])], "each measured"),
    "flow with an output": (differ(T), [step("flow", order=["b"])], "each measured"),
    "flow with no such vertex": (differ(T), [step("flow", order=[7])], "names no vertex"),
    "flow on a qutrit": (differ(QUTRIT), [step("flow", order=[])], "on qubits"),
    "snap an exact claim": (exact(T, S), [snap(T, T)], "exact claim"),
    "snap to other generators": (claim(T, S), [snap(T, single(x("a", "b")))], "same generators"),
    "snap a qutrit": (claim(QUTRIT), [snap(diagonal("1", "1"), diagonal("1", "1"))], "on qubits"),
    "snap to a new variable": (claim(T), [snap(PARAMETER, PARAMETER)], "no new variable"),
    "snap with one order": (claim(T), [snap(T, T, [[]])], "one order for each"),
    "snap twice": (claim(T, NEAR_T), [snap(T, NEAR_T), snap(T, T)], "after `snap`"),
    "snap too far": (claim(T, S), [snap(T, T), SAME], OVER),
    "snap a scalar": (claim(T, times(T, "~1.1")), [snap(T, T), SAME], OVER),
    "snap a box": (
        claim(diagonal("1", "1"), diagonal("1", "~1.1")),
        [snap(diagonal("1", "1"), diagonal("1", "1"), [["a"], ["a"]]), SAME],
        "not known to be above 0",
    ),
    "snap a coefficient": (
        claim(PARAMETER, turn("~1.002t")),
        [snap(PARAMETER, PARAMETER), SAME],
        OVER,
    ),
    "snap mixed maps, where it counts twice": (
        claim(T, turn("~0.252"), mixed=True),
        [snap(T, T), SAME],
        OVER,
    ),
    "snap purified maps, where it counts twice": (
        claim(T, turn("~0.252"), mixed=True),
        [step("purify"), snap(T, T), SAME],
        OVER,
    ),
    "snap both maps to 0": (
        claim(HERALDED, times(HERALDED, "~1.001"), tolerance=1e-4),
        [snap(NOT_HERALDED, NOT_HERALDED, [[1], [1]]), SAME],
        "not known to be above 0",
    ),
    # Path sums.
    "a sum of a rounded diagram": (claim(NEAR_T), [START], "exact diagrams"),
    "a sum of a qutrit": (exact(QUTRIT), [START], "all of them qubits"),
    "a sum of other wires": (exact(T, CNOT), [START], "same wires"),
    "a product before its factors": (exact(T), [step("start", of="A†B")], "neither a map"),
    "an entry that is not compared": (
        exact(T, S, "different", input="0"),
        entry("A", "1")[:1],
        "not among",
    ),
    "free an open bit": (exact(T), [START, step("sum-free", bit=1)], "not summed over"),
    "free a bit that occurs": (exact(T), [START, step("sum-free", bit=4)], "does not enter"),
    "quarter without its i": (
        exact(T),
        [START, step("sum-quarter", bit=4, q=bits([1], [3]))],
        "does not enter",
    ),
    "an equation with another Q": (
        exact(T),
        [START, step("sum-equation", bit=4, q=bits([3]), replaced=3)],
        "does not enter",
    ),
    "an equation for a bit that it lacks": (
        exact(T),
        [START, step("sum-equation", bit=4, q=bits([1], [3]), replaced=2)],
        "cannot be solved",
    ),
    "change a bit for 0": (exact(T), [START, step("sum-change", bit=3, q=[])], "is not the bound"),
    "change by no such bit": (
        exact(T),
        [START, step("sum-change", bit=3, q=bits([3], [9]))],
        "the sum does not",
    ),
    "change a parity by a product": (
        exact(T),
        [START, step("sum-change", bit=3, q=bits([3], [1, 2]))],
        "only a parity",
    ),
    "a value without a sum": (exact(T), [step("value", value=ONE)], "no sum"),
    "a value of a matrix": (exact(T), [START, step("value", value=ONE)], "open ends"),
    "an estimate of a matrix": (differ(T), [START, step("estimate")], "open ends"),
    "a wrong value": (exact(T, S, "different"), entry("A", "i"), "and not i"),
    "equal without inner products": (exact(T, S), [SAME], "has no value yet"),
    "equal by estimates": (
        exact(T, S),
        [Step("estimate") if s.rule == "value" else s for s in inner_products("2", "2", "2")]
        + [SAME],
        "has no value yet",
    ),
    "equal maps that are not": (
        exact(T, S),
        [*inner_products("2", "1+e^(iπ/4)", "2"), SAME],
        "not 0",
    ),
    "equal with λ = 0": (
        exact(T),
        [step("equal", numerator=ZERO, denominator=ZERO)],
        "other than 0",
    ),
    "equal with a rounded λ": (claim(T), [step("equal", numerator=number("~1"))], "must be exact"),
    "equal with λ = i": (
        exact(times(T, "i"), T),
        [*inner_products("2", "-2i", "2"), step("equal", numerator=number("i"))],
        "λ is not 1",
    ),
    "equal with λ = 2, to a tolerance": (
        claim(times(T, "2"), T, up_to="phase"),
        [*inner_products("8", "4", "2"), step("equal", numerator=number("2"))],
        OVER,
    ),
    "equal for a difference": (exact(T, T, "different"), [SAME], "the verdict is different"),
    "different by nothing": (exact(T, S, "different"), [step("different")], "no difference"),
    "different by exact entries, to a tolerance": (
        differ(T, S, tolerance=0.9),
        [*entry("A", "e^(iπ/4)"), *entry("B", "i"), step("different")],
        "no difference",
    ),
    "different by inner products that fit a phase": (
        exact(times(T, "i"), T, "different", up_to="phase"),
        [*inner_products("2", "-2i", "2"), step("different")],
        "no difference",
    ),
    "apart without the norm of A": (
        differ(T, S),
        [*entry("A", "e^(iπ/4)"), *entry("B", "i"), APART],
        UNDER,
    ),
    "apart by less than was snapped": (
        differ(T, T),
        [snap(T, S), *entry("A", "e^(iπ/4)"), *entry("B", "i"), APART],
        UNDER,
    ),
    "apart with a variable": (differ(PARAMETER), [APART], "a value for each"),
    "apart for equality": (claim(T, S), [MATRICES, APART], "does not show"),
    # Words.
    "a word with a variable": (claim(PARAMETER), [WORD], "no variables"),
    "a word with a projector": (claim(diagonal("1", "0")), [WORD], "not unitary"),
    "a word with a zero block": (claim(diagonal("0", "0")), [WORD], "not unitary"),
    "a word with skew blocks": (claim(diagonal("1", "0.8")), [WORD], "blocks are not unitary"),
    "a word with a block a little skew": (
        claim(diagonal("1", "1.02"), WIRE),
        [WORD, close(1), WITHIN],
        OVER,
    ),
    "a word times 0": (claim(times(T, "0")), [WORD], "scalar is 0"),
    "a word out of order": (
        claim(replace(CNOT, generators=CNOT.generators[::-1])),
        [WORD],
        "comes before",
    ),
    "a word with a wide block": (
        claim(Circuit(7).controlled(range(7)).diagram),
        [WORD],
        "at most 6",
    ),
    "a word with an effect": (claim(single(x("a", ()))), [WORD], "in no block"),
    "a word with post-selection": (claim(T, output="0"), [WORD], "at all outputs"),
    "a word on a ket and another bra": (claim(T, input="0|1", mixed=True), [WORD], "is a state"),
    "a word that measures on one side": (claim(MEASURED, T), [WORD], "measure the same"),
    "a word for a mixed difference": (differ(MEASURED), [WORD], "only shows"),
    "a word after snap": (claim(T), [snap(T, T), WORD], "after `snap`"),
    "no such node": (claim(CNOT), [WORD, merge(1, 9)], "no node 9"),
    "turn the environment": (claim(MEASURED), [WORD, step("word-turn", gate=0)], "no gate"),
    "turn a gate in the middle": (claim(CNOT), [WORD, step("word-turn", gate=1)], "not at the end"),
    "turn a gate on an ancilla": (
        claim(CNOT, input="0x"),
        [WORD, step("word-turn", gate=3)],
        "not at the end",
    ),
    "merge across the end": (claim(CNOT), [WORD, merge(2, 1)], "does not follow"),
    "merge a gate with itself": (claim(CNOT), [WORD, merge(1, 1)], "does not follow"),
    "merge around a gate": (claim(CHAIN), [WORD, merge(1, 3)], "does not follow"),
    "merge around the environment": (
        claim(measured(Circuit(2).cnot(0, 1), 1)),
        [WORD, merge(1, 2)],
        "does not follow",
    ),
    "merge too many wires": (
        claim(WIDE.diagram),
        [WORD, *(merge(1, k) for k in range(2, 7))],
        "at most 6",
    ),
    "split no such wire": (claim(CNOT), [WORD, split(2, 0)], "no such wire"),
    "split a CNOT": (claim(CNOT, IDLE), [WORD, split(0, 0), close(1), close(2), WITHIN], OVER),
    "slide into itself": (claim(CZ), [WORD, slide(1, 1)], "only into another"),
    "slide past the environment": (
        claim(measured(Circuit(2).controlled([0, 1]), 0)),
        [WORD, slide(1, 2)],
        "does not come to",
    ),
    "slide past an ancilla": (claim(CZ, input="0x"), [WORD, slide(3, 2)], "does not come to"),
    "slide a CZ into a CS": (claim(CZ, CS), [WORD, slide(1, 2), close(2), WITHIN], OVER),
    "slide with one wire a turn ahead": (
        claim(Circuit(3).controlled([0, 1]).controlled([0, 2]).diagram, SWAP_LAST_TWO),
        [WORD, slide(1, 2)],
        "side by side",
    ),
    "absorb a gate on a kept wire": (
        claim(measured(Circuit(2).cnot(0, 1), 0)),
        [WORD, step("word-absorb", gate=1)],
        "not every output",
    ),
    "absorb a CNOT before a measurement": (
        claim(CNOT_MEASURED, measured(Circuit(2), 0, 1)),
        [WORD, step("word-absorb", gate=1)],
        "does not keep",
    ),
    "release no such wire": (claim(MEASURED), [WORD, release(1, 1)], "no such wire"),
    "release a measured wire to another": (claim(MEASURED_BITS), [WORD, release(0, 1)], "not move"),
    "release an H before a measurement": (
        claim(H_MEASURED, Z_MEASURED),
        [WORD, release(), close(1), WITHIN],
        OVER,
    ),
    "close the environment": (claim(MEASURED), [WORD, close(0)], "released first"),
    "close a swap": (claim(CZ, ROTATED), [WORD, close(1), WITHIN], OVER),
    "close a dirty ancilla": (claim(CNOT, IDLE, input="x0"), [WORD, close(1), WITHIN], OVER),
    "within a phase that is not allowed": (claim(T, times(T, "i")), [WORD, close(1), WITHIN], OVER),
    "within a scalar that is not allowed": (
        claim(T, times(T, "2"), up_to="phase"),
        [WORD, close(1), WITHIN],
        OVER,
    ),
    "within, with a part left": (claim(CNOT, IDLE), [WORD, WITHIN], "not every part"),
    "within, with the environment left": (
        claim(H_MEASURED, Z_MEASURED),
        [WORD, WITHIN],
        "not every part",
    ),
    "within, after a probe": (claim(T, S), [WORD, probe(1, UP, UP), WITHIN], "not every part"),
    "within, for an exact claim": (exact(T), [WORD, close(1), WITHIN], "exactly equal"),
    "within nothing": (claim(T), [WITHIN], "neither a word"),
    "probe with one state": (differ(T), [WORD, probe(1, UP)], "two states"),
    "probe with a long state": (differ(T), [WORD, probe(1, [[2, 0]], DOWN)], "the norm 1"),
    "probe a phase that is allowed": (
        differ(T, times(T, "i"), up_to="phase"),
        [WORD, probe(1, UP, DOWN), APART],
        UNDER,
    ),
    "probe one part, where another undoes its phase": (
        differ(Circuit(2).z(0, "1/4").z(1, "-1/4").diagram, IDLE, input="11"),
        [WORD, probe(1, [], []), APART],
        UNDER,
    ),
    # Matrices, and running circuits.
    "matrices with a variable": (claim(PARAMETER), [MATRICES], "without variables"),
    "matrices that are too far": (claim(T, S), [MATRICES, WITHIN], OVER),
    "matrices with a λ that is not allowed": (
        claim(times(T, "i"), T),
        [MATRICES, step("within", factor=number("i"))],
        OVER,
    ),
    "matrices with λ = 0": (
        claim(T, S, up_to="scalar"),
        [MATRICES, step("within", factor=ZERO)],
        "not known to be above 0",
    ),
    "matrices that are near": (differ(T, NEAR_T), [MATRICES, APART], UNDER),
    "matrices on a long state": (differ(T, NEAR_T), [MATRICES, step("apart", state=[2, 2])], UNDER),
    "matrices on a short state": (differ(T, S), [MATRICES, step("apart", state=[1])], "not fit"),
    "a part of a matrix, against its own norm": (
        differ(diagonal("1000", "1"), diagonal("1000", "2")),
        [step("restrict", input="1"), MATRICES, APART],
        UNDER,
    ),
    "run pure maps": (differ(T, S), [step("run", qubits=UP)], "are pure"),
    "run without a state": (differ(H_MEASURED, Z_MEASURED), [step("run", qubits=[])], "one qubit"),
    "run equal maps": (differ(MEASURED, Z_MEASURED), [step("run", qubits=[[0.6, 0.8]])], UNDER),
}


@cache
def refusal(name):
    question, (*steps, last), _ = CASES[name]
    checker = Checker(question)
    for taken in steps:
        checker.take(taken)
    with pytest.raises(Wrong) as caught:
        checker.take(last)
    return caught.value


@pytest.mark.parametrize("name", CASES)
def test_the_step_is_refused(name):
    assert CASES[name][2] in str(refusal(name))


def test_every_refusal_of_the_checker_has_a_case():
    frames = (traceback.extract_tb(refusal(name).__traceback__)[-1] for name in CASES)
    reached = {(Path(frame.filename).name, frame.lineno) for frame in frames}
    written = {
        (path.name, node.lineno)
        for path in Path(certificates.__file__).parent.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Raise) and node.exc.func.id in ("Wrong", "Inconclusive")
    }
    assert len(written) > 50
    assert not written - reached
