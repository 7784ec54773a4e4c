"""Level 1: a table of diagrams for the pure machine, in the format of `sketch.rows`."""

from spec.vectors.generate.cases.sketch import BUBBLE, CNOT

PURE = f"""
[paper]
cnot: The paper's CNOT is normalised, but it is CNOT/√2.
    {CNOT}
bubble: The example on collisions gains a factor 2 from its cycle.
    {BUBBLE}
two-spiders: The example on starting at a wire loses the identity.
    Z(a>e) Z(e>b)
hadamard: H lacks its 1/√2, or has the sign in the wrong corner.
    H(a>b)
red-by-colour-change: An H on every leg of Z does not give X.
    H(a>c) Z[1/4](c>d,e) H(d>b1) H(e>b2)
[wiring]
empty: The empty diagram is 0 or an error, but it is 1.
    |>
wire: A wire without generators is lost.
    |a>a
three-wires: Several bare wires are joined to the wrong ends.
    |a,b,c>a,b,c
swap: The order of the outputs is ignored.
    |a,b>b,a
rotation: A permutation is inverted.
    |a,b,c>b,c,a
cup: A bare cup is normalised, or needs a spider.
    cup(a,b>)
cap: A bare cap is normalised, or needs a spider.
    cap(>a,b)
cup-then-cap: A cup beside a cap is taken for two wires.
    cup(a,b>) cap(>c,d)
nested-cups: Cups join neighbours, not the legs that they name.
    cup(a,d>) cup(b,c>)
crossed-caps: Caps join neighbours, not the legs that they name.
    cap(>a,c) cap(>b,d)
snake: A wire bent twice is not the identity.
    cap(>m,b) cup(a,m>)
circle: A closed wire without a spider is dropped, but it is 2.
    cap(>a,b) cup(a,b>)
two-circles: Closed wires add up, or count once.
    cap(>a,b) cup(a,b>) cap(>c,d) cup(d,c>)
long-circle: A closed wire with four bends counts twice.
    cap(>a,b) cap(>c,d) cup(b,c>) cup(a,d>)
circle-with-h: The trace of H is not 0.
    cap(>a,b) H(a>c) cup(c,b>)
h-on-itself: An H whose output is its input is dropped.
    H(a>a)
circle-with-hh: Two H on a closed wire cancel and take the wire with them.
    H(a>b) H(b>a)
h-under-cap: An H between two outputs is lost.
    cap(>a,e) H(e>b)
h-over-cup: An H between two inputs is lost.
    H(a>e) cup(e,b>)
hh: Two H in a row count as one.
    H(a>e) H(e>b)
hhh: Three H in a row count as none.
    H(a>e) H(e>f) H(f>b)
transpose: Bending both ends conjugates, but it only transposes.
    cap(>e,b) Z[1/4](e>f) X[1/2](f>g) cup(a,g>)
[order] wiring
first-wire-is-leftmost: The first wire is the least significant bit.
    X[1](a>b)|a,c>b,c
middle-wire: A gate lands on the wrong one of three wires.
    Z[1/2](b>d)|a,b,c>a,d,c
inputs-not-sorted: The inputs are sorted by name.
    Z[1/4](a>c) X[1](b>d)|b,a>c,d
outputs-not-sorted: The outputs are taken in the order of the generators.
    Z[1/4](a>c) X[1](b>d)|a,b>d,c
rows-are-outputs: The matrix is transposed.
    Z[1/2](a>e) H(e>b)
first-applied-first: Generators are composed in the wrong order.
    X[1/2](a>e) Z[1/4](e>b)
listed-bottom-up: The list of generators is taken to be sorted from top to bottom.
    Z[1/4](f>b) H(e>f) Z[1/3](a>e)
cnot-upside-down: The control is always on the first wire.
    Z(a2>b2,e) X(a1,e>b1)
state-011: The bits of a state are reversed.
    X(>a) X[1](>b) X[1](>c)
effect-110: The bits of an effect are reversed.
    X[1](a>) X[1](b>) X(c>)
numbered-names: Edge 10 is sorted before edge 2.
    X[1](>10) X(>2)|>2,10
awkward-names: Names such as __proto__ clash with the host language.
    Z[1/4](__proto__>constructor) H(constructor>é ü)
names-of-the-expansion: A name made up for a red spider's leg is already taken.
    X[1/4](a>b) Z[1/2](b>a.in) H(a.in>b.out)
feedback: An edge that runs back up is dropped.
    Z[1/4](a,f>e) X[1/2](e>b,g) Z[1/3](g>f)
[parts] disconnected
two-gates: Only the component of the first wire is evaluated.
    H(a1>b1) Z[1/4](a2>b2)
effect-and-state: A component without inputs is never reached.
    Z[1/4](a>) X[1/2](>b)
wire-and-number: A closed component is dropped.
    Z[1/4](>e) X[1/3](e>)|a>a
wire-and-legless: A spider without legs is dropped beside a wire.
    Z[1/2](>)|a>a
wire-and-zero: A component of value 0 is dropped.
    X(>e) X[1](e>)|a>a
gate-and-circle: A closed wire is dropped beside a gate.
    H(a>b) cap(>e,f) cup(e,f>)
three-numbers: Closed components are added, not multiplied.
    Z[1/2](>) X[1/3](>) Z[1/4](>e) Z[1/4](e>)
interleaved: The wires of two components are grouped by component.
    Z[1/4](>a,c) X[1](>b,d)
[scalar]
alone: The scalar of an empty diagram is lost.
    |>; 3/7
on-a-wire: The scalar is lost when there is no generator.
    |a>a; -1
complex: The scalar is conjugated.
    H(a>b); 1+2i
root: An odd power of √2 is rounded to an even one.
    Z(a>b); 1/(2√2)
fifth-turn: The scalar's phase is rounded to eighths of a turn.
    Z(a>b); e^(2iπ/5)
nearly-one: A factor close to 1 is taken for 1.
    Z(a>b); 1.000005
once-for-all-parts: The scalar is applied to each component.
    Z(>a) Z(>b); 3
zero: The scalar 0 is taken for a missing one.
    H(a>b); 0
tiny-identity: Entries below a fixed threshold are dropped.
    Z(a>b); 2^-30
tiny-not: Below a fixed tolerance, 2^-30·X passes for 2^-30·I.
    X[1](a>b); 2^-30
below-epsilon: Entries below the machine epsilon are dropped.
    H(a>b); 2^-200
huge: A large scalar overflows an integer.
    H(a>b); 2^200
below-doubles: The scalar underflows to 0.
    Z(a>b); 2^-2000
above-doubles: The scalar overflows to infinity.
    Z(a>b); 2^2000
tiny-by-spiders: Small factors are rounded to 0 one by one.
    {" Z[255/256](>)" * 6}|a>a
[thirds] closed phases
chain: A pair of spiders gets the wrong value after fusion.
    Z(>a) Z[1/3](a>b) H(b>c) Z[5/3](c>)
two-colours: The product of a green state and a red effect is wrong off the multiples of π/4.
    Z[1/3](>a) X[2/3](a>)
sum-to-pi: Thirds that add up to π leave a residue.
    Z[1/3](>a) Z[2/3](a>)
fifths-to-pi: Five fifths of π leave a residue.
    Z[1/5](>a) Z[1/5](a>b) Z[1/5](b>c) Z[1/5](c>d) Z[1/5](d>)
golden-ratio: Sums of tenth roots of unity are simplified wrongly.
    Z[2/5](>) Z[8/5](>)
fifteenths: Thirds and fifths have no common denominator.
    Z[1/3](>a) H(a>b) Z[1/5](b>c) H(c>d) Z[1/4](d>)
triangle: A cycle of three H edges has the wrong value.
    Z[1/3](>a,b) H(a>c) H(b>d) Z[1/5](c>e) H(e>f) Z[1/2](d,f>)
[fine] phases
angle: π/2^70 is taken for 0.
    Z[1/2^70](a>b)
almost-pi: A value of about 2^-68 is taken for 0.
    Z[1+1/2^70](>)
off-diagonal: The small entries of a small rotation are dropped.
    X[1/2^20](a>b)
cancelling: Two fine angles that cancel leave a residue.
    X[1/2^70](a>e) X[-1/2^70](e>b)
[rewrite]
fusion: Fusing spiders does not add the phases.
    Z[1/4](a>b,e) Z[1/3](e>c)
pi-copy: Pushing π through a spider loses the factor e^(iα).
    X[1](a>e) Z[1/4](e>b,c)
state-copy: Copying |0⟩ loses a power of √2.
    X(>e) Z[1/4](e>a,b,c)
state-copy-pi: Copying |1⟩ loses the phase of the spider.
    X[1](>e) Z[1/3](e>a,b)
bialgebra-square: The square of the bialgebra rule has the wrong power of √2.
    Z(a1>e,f) Z(a2>g,h) X(e,g>b1) X(f,h>b2)
bialgebra-line: The line of the bialgebra rule has the wrong power of √2.
    X(a1,a2>e) Z(e>b1,b2)
hopf: The Hopf rule loses its 1/2.
    Z(a>e,f) X(e,f>b)
euler: The Euler form of H loses its phase e^(iπ/4).
    Z[1/2](a>e) X[1/2](e>f) Z[1/2](f>b)
complementation: Removing a spider of phase π/2 gives the wrong scalar or phases.
    Z[1/2](>e,f,g) H(e>h) H(f>i) H(g>j) Z[1/4](h>a) Z[1/4](i>b) Z[1/4](j>c)
complementation-minus: The case -π/2 is treated as π/2.
    Z[3/2](>e,f) H(e>h) H(f>i) Z[1/4](h>a,k) H(k>l) Z[1/3](i,l>b)
pivot: Removing two spiders of phase π loses the sign.
    Z[1/4](a>e) H(e>f) Z[1](f>g,m) H(g>h) Z[1](h>i) H(i>j) H(m>n) Z[1/4](j,n>b)
pivot-at-boundary: A pivot beside an open wire moves the wire.
    Z[1](a>e,f) H(e>g) Z(g>h) H(h>i) H(f>j) Z[1/4](i,j>b)
gadget: A phase gadget has the wrong power of √2.
    Z(a1>b1,e) Z(a2>b2,f) X(e,f>g) Z[1/4](g>)
gadget-with-pi: A π on the hub of a gadget negates its phase but loses e^(iα).
    Z(a1>b1,e) Z(a2>b2,f) X[1](e,f>g) Z[1/3](g>)
two-gadgets: Fusing two gadgets on the same wires gives the wrong scalar.
    Z(a1>b1,e,h) Z(a2>b2,f,i) X(e,f>g) Z[1/4](g>) X(h,i>j) Z[1/3](j>)
gadget-on-one-wire: A gadget with one leg is fused with the wrong scalar.
    Z(a>b,e) X(e>f) Z[1/5](f>)
supplementarity: Twins whose phases differ by π merge with the wrong scalar.
    Z[1/4](>e) Z[5/4](>f) X[1/3](e,f>b)
supplementarity-sum: Twins whose phases add up to π merge with the wrong scalar.
    Z[1/3](>e) Z[2/3](>f) X[1/4](e,f>b)
[circuit]
cz: CZ has the wrong power of √2.
    Z(a1>b1,e) H(e>f) Z(a2,f>b2)
swap-of-three-cnots: Terms that cancel between gates are kept.
    Z(a1>c,e) X(a2,e>d) Z(d>g,f) X(c,f>h) Z(h>b1,i) X(g,i>b2)
ghz: Twelve open legs make a dense table, or are dropped.
    Z(>{",".join("abcdefghijkl")})
teleportation: A state and an effect do not straighten into a wire.
    Z(>e,b) Z(a>f,g) X(e,g>h) Z(f>) X(h>)
deep: Terms are not merged, so the cost doubles with each of 24 H.
    {" ".join(f"H(e{k}>f{k}) Z[1/4](f{k}>e{k + 1})" for k in range(24))}
[box]
h-box: The H-box is normalised, but it is √2·H.
    Hbox[-1](a>b)
h-box-label: The value of an H-box is taken for a phase.
    Hbox[1/2](a>b)
h-box-zero: The value 0 is taken for a missing one.
    Hbox[0](a>b)
h-box-legless: An H-box without legs is dropped.
    Hbox[3i](>)
h-box-loop: A loop on an H-box is dropped.
    Hbox[2](a,l>l)
h-box-doubled-edge: Two edges from a spider to an H-box cancel.
    Z(a>b,e,f) Hbox[i](e,f>)
h-box-to-red: Two edges from a red spider to an H-box are merged.
    X(a>e,f) Hbox[-1](e,f>b)
and: An H-box with three legs is not symmetric.
    Hbox[-1](a,b>e) H(e>c)
ccz: The box fires before the tokens on its other legs are heeded.
    Z(a1>b1,e) Z(a2>b2,f) Z(a3>b3,g) Hbox[-1](e,f,g>)
z-box: The value of a Z-box is normalised to a phase.
    Zbox[2+i](a>b,c)
z-box-zero: A Z-box of value 0 is taken for a wire.
    Zbox[0](a>b)
z-box-doubled-edge: Two edges from a spider to a Z-box cancel.
    Z(a>e,f) Zbox[3](e,f>b)
w-state: W is normalised, or is 1 at odd weight.
    W(>a,b,c)
w-with-input: The input of a W is flipped.
    W(a>b,c)
w-with-h: An H on one leg of a W moves to another.
    W(>a,b,e) H(e>c)
triangle: The tensor of a box is transposed.
    box[00=1,10=1,11=1](a>b)
index-order: The index of a box is read from the right.
    box[001=2,011=3,110=i](a,b>c)
[variables]
real: A variable is taken for 0.
    Z[a](a>b)
red: A variable is lost through an H.
    X[a+1/4](a>b)
cancelling: a and -a do not cancel.
    X[a](a>e) X[-a](e>b)
two: Two variables are taken for one.
    Z[a](a>e) H(e>f) Z[b](f>b)
half: A coefficient of a real variable is reduced modulo 2.
    Z[5a/2](>)
boolean: A Boolean variable is taken for a real one.
    X[p](a>e) X[p](e>b)
boolean-product: A product of Booleans is taken for their sum.
    Z[p*q/2](a>b)
in-the-scalar: A variable in the scalar is lost.
    Z[-a](a>b); e^(iπ·a/2)
"""
