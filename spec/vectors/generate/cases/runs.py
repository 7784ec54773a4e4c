"""Level 3: normal forms. Each start state here has the same normal form under every strategy."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from spec.vectors.generate.cases.sketch import BUBBLE, CNOT, labelled, rows, sketch
from zxgoi.doubling import cpm, cpm_state
from zxgoi.notation import parse_state
from zxgoi.semantics import any_wire
from zxgoi_oracle.conformance.answers.solving import normal_form_vector
from zxgoi_oracle.conformance.suite.vectors import Vector

_CASES = f"""
[paper]
bubble: Collisions have no priority, so the run never ends.
    {BUBBLE} @ (a↓0)
bubble-upwards: The cycle is passed in one direction only.
    {BUBBLE} @ (d↑1)
cnot-single-token: No token climbs out of the other input.
    {CNOT} @ (a1↓1)
cnot-single-token-on-target: A token that climbs to the control is lost.
    {CNOT} @ (a2↓0)
cnot-backwards: A run from the outputs does not give a row.
    {CNOT} @ (b1↑1)(b2↑1)
cnot-midway: A state from the middle of the paper's run is not carried on.
    {CNOT} @ 1/√2 (b1↓1)(e1↓1)((e2↑0)(e4↓0) + (e2↑1)(e4↓1))
cnot-superposed: The run is not linear in the state.
    {CNOT} @ ((a1↓0) + i (a1↓1))(a2↓0)
cnot-one-entry: With all ends fixed, the number is not left as the empty term.
    {CNOT} @ (a1↓1)(a2↓0)(b1↑1)(b2↑1)
cnot-zero-entry: An entry of 0 leaves a term.
    {CNOT} @ (a1↓1)(a2↓0)(b1↑1)(b2↑0)
[errata] paper
ill-formed-gives-zero: An ill-formed term is refused, though every run gives 0.
    Z(a,b>c) @ (a↓0)(b↓1)(c↓0)
collision-without-a-step: A collision is done although no token can move.
    |a>a @ (a↓0)(a↑0)
mixed-h: The four summands of a mixed H do not all appear.
    H(a>b) @ (a↓0,0)
[still]
zero: The state 0 is an error.
    H(a>b) @ 0
number: A term without tokens is dropped.
    H(a>b) @ 1/3
finished: A token that has left the diagram enters again.
    H(a>b) @ (b↓1)
bare-wire: A token on a bare wire is lost.
    |a>a @ i (a↓1)
scalar-plays-no-part: The diagram's scalar is multiplied into the state.
    Z(a>b); 5 @ (a↓1)
unreached-part: A component that no token reaches is multiplied in.
    Z(a>b) Z[1](>) Z(>e) Z(e>) @ (a↓1)
[interference]
hh: The summands of two H do not cancel.
    H(a>e) H(e>b) @ (a↓1)
hzh: A phase between two H is lost.
    H(a>e) Z[1/3](e>f) H(f>b) @ (a↓0)
between-start-terms: Terms of the start are run apart and never added.
    H(a>b) @ (a↓0) - (a↓1)
at-different-depths: Terms that start at different places are not merged.
    H(a>e) H(e>b) @ (a↓0) - 1/√2 (e↓0)
opposite-ways: Terms that run in opposite directions are mixed up.
    Z[1/4](a>e) H(e>b) @ (a↓1) + (b↑1)
thirds: Three cube roots of unity leave a residue.
    Z[2/3](a>e) Z[2/3](e>b) @ (a↓1) + (e↓1) + (b↓1)
deep: Terms are not merged, so the cost doubles with each of 24 H.
    {" ".join(f"H(e{k}>e{k + 1})" for k in range(24))} @ (e0↓1)
tiny: Coefficients below a fixed threshold are dropped on the way.
    H(a>e) Z[1/2](e>f) H(f>b) @ 2^-80 (a↓0)
[wiring]
snake: A token is lost between a cup and a cap.
    cap(>m,b) cup(a,m>) @ (a↓1)
cup-both-legs: Two tokens pass each other in a cup.
    cup(a,b>) @ (a↓1)(b↓1) + 2 (a↓0)(b↓1)
cap-both-legs: Two tokens pass each other in a cap.
    cap(>a,b) @ 3 (a↑0)(b↑0) + (a↑1)(b↑0)
half-circle: A closed wire is run round twice.
    cap(>a,b) cup(a,b>) @ (a↓0)(b↓0) + (a↓1)(b↓1)
two-parts: Only one component is run.
    H(a1>b1) Z[1/4](a2>b2) @ (a1↓1)(a2↓1)
listed-bottom-up: One pass over the list of generators is taken to be enough.
    Z[1/4](f>b) H(e>f) Z[1/3](a>e) @ (a↓1)
[loop]
plain: Tokens circle a loop for ever.
    Z[1/4](a,l>b,l) @ (a↓1)
bent: Tokens circle a loop of a cap and a cup for ever.
    Z[1/4](a,l>b,m) cap(>l,n) cup(m,n>) @ (a↓1)
hadamard: A loop with an H loses its sign or its 1/√2.
    Z(a,l>b,m) H(m>l) @ (a↓1)
red: A loop on a red spider leaves a factor.
    X[1/2](a,l>b,l) @ (a↓0)
feedback: An edge that runs back up is not followed.
    Z[1/4](a,f>e) H(e>g) Z[1/3](g>b,f) @ (a↓1)
[parallel]
three-edges: A step does one collision at most.
    Z(a>e,f,g) Z[1/4](e,f,g>b) @ (a↓1)
both-kinds: The branch of an H that disagrees with the plain edge survives.
    Z(a>e,f) H(f>g) Z(e,g>b) @ (a↓1)
hopf: The bit gets through two edges from Z to X.
    Z(a>e,f) X(e,f>b) @ (a↓1)
square: Tokens that meet on the far side of a cycle do not collide.
    Z(a1>e,f) Z(a2>g,h) X(e,g>b1) X(f,h>b2) @ (a1↓1)
[red]
not: X of phase π does not flip the bit.
    X[1](a>b) @ (a↓0)
parity: X does not add its inputs modulo 2.
    X(a,b>c) @ (a↓1)(b↓1)
upwards: A run up through X conjugates it.
    X[1/4](a>b) @ (b↑0)
from-inside: Tokens on the inner edges of X are not known.
    X[1/4](a>b) @ (a.in↑1)(b.out↓1)
[box]
and: The box does not heed the token that waits on its other leg.
    Hbox[-1](a,b>e) H(e>c) @ (a↓1)(b↓1)
w: W does not split one token into two terms.
    W(a>b,c) @ (a↓0)
upwards: A box is transposed on the way up.
    box[00=1,10=i,11=2](a>b) @ (b↑0)
loop: A loop on a box is not traced.
    Hbox[3](a,l>l) @ (a↓1)
[variables]
sum: The variables along a wire are not added.
    Z[a](a>e) Z[b](e>b) @ (a↓1)
boolean: A Boolean π does not flip the bit.
    X[p](a>b) @ (a↓0)
[ground]
diagonal: The trace of a population is not 1.
    H(a>e) ground(e>) @ (a↓1,1)
coherence: The trace of a coherence is not 0.
    H(a>e) ground(e>) @ (a↓0,1)
dephasing: Coherences survive a discarded copy.
    Z(a>b,e) ground(e>) @ (a↓0,0) + (a↓0,1) + (a↓1,0) + (a↓1,1)
upwards: A ground is not reached from below.
    cap(>b,e) ground(e>) @ (b↑1,1) + (b↑1,0)
two-bases: Two measurements do not mix the state fully.
    Z(a>e,f) ground(f>) X(e>b,g) ground(g>) @ (a↓1,1)
discarded-target: Discarding a target leaves the control coherent.
    Z(a1>b,e) X(a2,e>f) ground(f>) @ ((a1↓0,1) + (a1↓1,1))(a2↓0,0)
[mixed]
cnot: The ket and the bra are not run alike.
    {CNOT} @ (a1↓1,0)(a2↓0,0)
bubble: A mixed collision does not end the cycle.
    {BUBBLE} @ (a↓0,1)
rotation: The bra's phase is not conjugated between two H.
    X[1/4](a>b) @ (a↓0,0)
upwards: Going up crosses the signs of ket and bra.
    Z[1/4](a>e) H(e>b) @ (b↑0,1)
snake: A cap swaps the ket and the bra.
    cap(>m,b) cup(a,m>) @ (a↓0,1)
"""


def vectors() -> Iterator[Vector]:
    for name, tags, catches, text, start in (*_columns(), *rows(_CASES)):
        state = parse_state(start)
        mixed = any(len(token.bits) == 2 for term in state for token in term)
        vector = normal_form_vector(sketch(text), mixed, state)
        yield labelled(vector, f"run/{name}", tags, catches)
    yield from _from_wires()
    yield from _doubled()


def _columns() -> Iterator[tuple[str, ...]]:
    for x, y in product("01", repeat=2):
        catches = f"A token on every input does not give the column {x}{y} of CNOT/√2."
        yield f"paper/cnot-{x}{y}", "paper", catches, CNOT, f"(a1↓{x})(a2↓{y})"


def _from_wires() -> Iterator[Vector]:
    starts = [("cnot", CNOT, edge) for edge in ("a1", "e1", "e3", "e4", "b2")]
    starts += [("bubble", BUBBLE, "b"), ("two-spiders", "Z(a>e) Z(e>b)", "e")]
    starts += [("dephasing", "Z[1/4](a>b,e) ground(e>)", "e")]
    for name, text, edge in starts:
        plan = any_wire(sketch(text), edge)
        vector = normal_form_vector(plan.diagram, plan.mixed, plan.starts[0])
        catches = f"A start on the two halves of {edge} does not give the whole map."
        yield labelled(vector, f"run/wire/{name}-from-{edge}", "wire paper", catches)


def _doubled() -> Iterator[Vector]:
    for name, text, start in (
        ("h", "H(a>b)", "(a↓0,0)"),
        ("phase", "Z[1/4](a>b)", "(a↓0,1)"),
        ("ground", "H(a>e) Z(e>b,f) ground(f>)", "(a↓0,1)"),
    ):
        diagram = sketch(text)
        vector = normal_form_vector(cpm(diagram), False, cpm_state(diagram, parse_state(start)))
        catches = f"The pure run on CPM({name}) does not match the mixed run."
        yield labelled(vector, f"run/cpm/{name}", "cpm paper", catches)
