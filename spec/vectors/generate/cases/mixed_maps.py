"""Level 1: a table of diagrams for the mixed machine, in the format of `sketch.rows`."""

from spec.vectors.generate.cases.sketch import BUBBLE, CNOT

MIXED = f"""
[generator]
ground: The ground sums all entries, not only the diagonal.
    ground(a>)
wire: The bra of a bare wire is tied to its ket.
    |a>a
swap: The kets are swapped and the bras are not.
    |a,b>b,a
empty: The empty diagram is not 1.
    |>
phase: The bra's phase is not conjugated.
    Z[1/4](a>b)
hadamard: H acts on the ket alone, or has 1/√2 for 1/2.
    H(a>b)
cup: The cup joins a ket to a bra.
    cup(a,b>)
cap: The cap joins a ket to a bra.
    cap(>a,b)
copy: A spider copies only the diagonal.
    Z[1/3](a>b,c)
red: A red spider is conjugated on the wrong side.
    X[1/2](a>b)
state: The density matrix is transposed.
    Z[1/2](>a)
effect: An effect is transposed.
    Z[1/2](a>)
[errata] paper
adjoint-on-the-right: The map is D†ρD, as the paper prints it, and not DρD†.
    Z[1/2](a>e) H(e>b)
[paper]
cnot: The mixed CNOT has 1/√2 for 1/2.
    {CNOT}
bubble: A cycle is traced twice.
    {BUBBLE}
[scalar]
modulus-squared: The scalar counts once, or is squared without a conjugate.
    Z(a>b); 1+2i
global-phase: A global phase is seen.
    H(a>b); e^(iπ/3)
with-ground: The scalar counts once beside a ground.
    ground(a>); 1/√2
legless: A spider without legs counts once.
    Z[1/3](>)
circle: A closed wire is 2, but it is 4.
    cap(>a,b) cup(a,b>)
zero: A component of value 0 is dropped beside a ground.
    ground(a>) Z[1](>)
tiny: The square of a tiny scalar is dropped.
    ground(a>); 2^-30
[ground]
dephasing: Discarding a copy keeps the coherences.
    Z(a>b,e) ground(e>)
red-dephasing: A ground on a red spider measures in the green basis.
    X(a>b,e) ground(e>)
phase-is-lost: A phase shows through a measurement.
    Z[1/4](a>b,e) ground(e>)
two-on-a-spider: A second ground on a spider doubles the map.
    Z(a>b,e,f) ground(e>) ground(f>)
two-on-a-red-spider: Two grounds on a red spider count as one.
    X(a>e,f) ground(e>) ground(f>)
after-h: An H before a ground leaves a factor.
    H(a>e) ground(e>)
first-of-two: The partial trace is over the wrong wire.
    ground(a>)|a,b>b
second-of-two: The partial trace is over the wrong wire.
    ground(b>)|a,b>a
half-a-cap: The maximally mixed state is normalised.
    cap(>a,e) ground(e>)
whole-cap: Two grounds on a cap give 4 or 1, not 2.
    cap(>e,f) ground(e>) ground(f>)
norm: Discarding a state does not give its norm squared.
    X[1/3](>e) ground(e>)
reset: The state after a ground is joined to the input.
    ground(a>) X(>b)
measure-plus: The outcomes of a measurement interfere.
    Z(>e) Z(e>f,g) ground(g>) H(f>b)
two-bases: Measuring in two bases leaves some of the input.
    Z(a>e,f) ground(f>) X(e>b,g) ground(g>)
controlled-by-outcome: A measured bit controls coherently.
    Z(a1>e,f) ground(f>) X(a2,e>b)
discarded-target: Discarding the target of a CNOT leaves the control coherent.
    Z(a1>b,e) X(a2,e>f) ground(f>)
weak-measurement: The damping of coherences has the wrong size or phase.
    Z(a>b,e) X[1/3](e>f) Z(f>g,h) ground(g>) X(h>)
[loop]
plain: A loop in the mixed machine doubles the map.
    Z[1/4](a,l>b,l)
hadamard: A loop with an H has 1/√2 for 1/2.
    Z[1/4](a,l>b,m) H(m>l)
parallel-of-both-kinds: A collision compares only the kets.
    Z[1/4](a>e,f) H(f>g) Z[1/3](e,g>b)
transposed-gate: Going up through H crosses the signs of ket and bra.
    cap(>e,b) H(e>f) Z[1/4](f>g) cup(a,g>)
[box]
complex: The ket is conjugated in place of the bra.
    Zbox[2+i](a>b)
triangle: The bra uses the transposed tensor.
    box[00=1,10=i,11=1](a>b)
damping: A box is traced over the wrong leg.
    box[000=1,110=3/5,101=4/5](a>b,e) ground(e>)
[variables]
real: The bra's variable is not negated.
    Z[a](a>b)
measured: A variable shows through a measurement.
    Z[a](a>b,e) ground(e>)
"""
