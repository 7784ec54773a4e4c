"""Wires that are not qubits. Only a program that declares `dimensions` is sent these."""

from __future__ import annotations

from collections.abc import Iterator

from spec.vectors.generate.families.refusals import replaced
from spec.vectors.generate.families.scenes import asked
from zxgoi_oracle.conformance.suite.vectors import Vector

_VALID = """
[qudit] dimensions
wire: A bare wire is taken for a qubit, or its last value is lost.
    map @ 1 3 4 10 11 17 261 | 1 3 11 @ |a>a ~ $
circle: A circle does not count its dimension.
    map @ 1 3 5 11 261 1024 | 1 3 11 @ cap(>e,f) cup(e,f>) ~ $
cup: A cup joins only the values 0 and 1.
    map step run @ 3 11 @ cup(a,b>) ~ $ @ a↓2!
cap: A cap joins only the values 0 and 1.
    map step run @ 3 11 @ cap(>a,b) ~ $ @ b↑2!
ground: A ground traces only over the values 0 and 1.
    map step run @ | 3 11 @ ground(a>) ~ $ @ a↓2,2! + 2 a↓2,0
ground-differs: A ground compares only some bits of the ket and the bra.
    step run @ | 1 2 8 16 256 @ ground(a>)|a,w>w ~ 300 @ a↓$,0! + 2 w↓0,$
one-value: A wire of dimension 1 is dropped from an index, or taken for a qubit.
    map step run @ - @ box[000=2,010=i](a,b>c) ~ 1,b=2 @ a↓0!
fourier: A Fourier gate is conjugated, or has 1/√2 for 1/√d.
    map step run @ 3 4 5 6 | 3 @ F(a>b) ~ $ @ a↓2!
fourier-twice: Roots of unity do not cancel.
    map run @ 3 4 5 7 | 3 @ F(a>e) F(e>b) ~ $ @ a↓1
shape: The legs of a box all get the dimension of one of them.
    map step run @ - @ box[013=2,210=i,203=3,102=5](a,b>c) ~ a=3,c=4 @ a↓2!
upwards: A token that enters by an output fixes another value.
    step run @ - @ box[013=2,210=i,203=3,102=5](a,b>c) ~ a=3,c=4 @ c↑3!
default: A default covers only the values 0 and 1, or is not conjugated.
    map step run @ 3 4 @ box[21=3,20=0,else=1+2i](a>b) ~ $ @ a↓2!
loop: A loop on a box is traced only over the values 0 and 1.
    map step run @ - @ box[1220=2,1330=i,1320=3,0001=5](a,l>l,b) ~ l=4 @ a↓1!
beside-qubits: An edge that is not listed gets the dimension of another.
    map run @ - @ X[1/4](a>e) box[02=1,11=i,12=2](e>f) box[20=3,11=1](f>g) H(g>b) ~ f=3 @ a↓1
zero: Values that cancel over a whole wire leave a rest.
    map run @ 3 4 6 | 3 @ box[else=1](>e) F(e>f) box[2=1](f>) ~ $ @ f↑2
ten-has-no-commas: An index gets commas from the dimension 10 on.
    map step run @ - @ box[19=2,91=i](a>b) ~ 10 @ a↓9!
commas: An index with commas is read digit by digit, so 1,11 is 11,1.
    map step run @ 12 261 | 12 @ box[1.11=2,11.1=i,10.0=3](a>b) ~ $ @ a↓11!
commas-on-one-side: Both sides of an entry get commas if one does.
    map @ - @ box[2.1.10.0=2,0.1.1.1=i](a,b>c,d) ~ a=3,c=11
commas-in-the-box-only: An entry gets commas because of an inner edge.
    map @ - @ box[2.1.10=2,0.1.1=i](a,b>e) box[10.1.2=1,1.0.1=3](e>c,d) ~ 3,e=11
lone-number: An index of one wire is read digit by digit.
    map step run @ - @ box[10.=2,1.=i](>b) ~ 11 @ b↑10!
late-value: A value is held in 8 bits.
    map step run @ - | @ box[1023.256=2,255.0=i](a>b) ~ 1024 @ a↓1023!
many-wires: The values of many wires overflow an integer.
    map step run @ 9 21 41 @ copy(a>{b#,}) ~ 3 @ a↓2!
collide: Two values collide as if they were equal, as some of their bits are.
    step run @ 2 3 4 16 256 @ cup(a,b>)|a,b,w>w ~ 300 @ a↓$! b↓0 + 2 w↓0
collide-odd: Values that are not 0 are all taken for 1.
    step run @ 2 3 5 257 @ cup(a,b>)|a,b,w>w ~ 300 @ a↓$! b↓1 + 2 w↓0
collide-equal: Equal values beyond 1 do not collide to 1.
    step run @ 2 11 257 @ cup(a,b>) ~ 300 @ a↓$! b↓$
terms-apart: Terms that differ only in values beyond 1 merge.
    step run @ - @ cup(a,b>) ~ 300 @ a↓2! + 2 b↑0 + 3 b↑1 + 5 b↑3 + 7 b↑258 + 11 b↑2
ket-and-bra-glued: The ket and the bra are written side by side, so 1,11 is 11,1.
    step run @ | - @ cup(a,b>) ~ 12 @ a↓1,11! + 2 b↑11,1
names: The dimension of an edge is found under a name that only looks like its own.
    map @ - @ |e,E,e1,e01>e01,e1,E,e ~ E=3,e1=1
admissible: The value of a token plays a part in a verdict.
    verdict @ - @ F(a>e) F(e>b) ~ 3 @ a↓2 b↑1 + e↓2
ill-formed: A path is not followed over a wire that is no qubit.
    verdict @ 1 3 @ box[else=1](a>e) box[else=1](e>b) ~ e=$ @ a↓0 b↓1
unbalanced: A cycle is not followed over a wire that is no qubit.
    verdict @ 1 3 @ cap(>e,f) cup(e,f>) ~ $ @ e↓0
facing: Tokens whose values differ by 2 do not count as a collision.
    verdict @ - @ F(a>b) ~ 3 @ a↓2 a↑0
weight: A token counts with its value.
    polarity @ - @ F(a>e) F(e>b) ~ 4 @ a↓3 e↑2 b↓0 @ a↓ e↓ b↓
"""

_INVALID = """
[qudit] dimensions
version-1: A file of version 1 may have dimensions.
    map @ - @ |a>a ~ 3 @ - @ - @ diagram.zxgoi @ 1
zero: A dimension may be 0.
    map @ - @ |a>a ~ 3 @ - @ - @ diagram.dimensions.a @ 0
too-large: A dimension may be over 1,024.
    polarity @ - @ |a>a ~ 3 @ a↓0 @ a↓ @ diagram.dimensions.a @ 1025
fraction: A dimension is rounded.
    map @ - @ |a>a ~ 3 @ - @ - @ diagram.dimensions.a @ 2.5
text: A dimension may be text.
    map @ - @ |a>a ~ 3 @ - @ - @ diagram.dimensions.a @ "3"
no-such-edge: A dimension for an edge that is not there is passed over.
    map @ - @ |a>a ~ 3 @ - @ - @ diagram.dimensions.A @ 3
cup: The edges of a cup may differ.
    map @ - @ cup(a,b>) ~ 3 @ - @ - @ diagram.dimensions.b @ 4
cap: One edge of a cap may be a qubit and the other not.
    map @ - @ cap(>a,b) ~ 3 @ - @ - @ diagram.dimensions.a @ 2
green: A Z spider may lie on a qutrit.
    map @ - @ cup(a,b>) ~ 3 @ - @ - @ diagram.generators.0.kind @ "Z"
red: An X spider may lie on wires of dimension 1.
    map @ - @ cup(a,b>) ~ 1 @ - @ - @ diagram.generators.0.kind @ "X"
hadamard: An H on a qutrit is taken for a Fourier gate.
    map @ - @ H(a>b)|a,w>b,w ~ w=3 @ - @ - @ diagram.dimensions.b @ 3
index: An index may have a value that only another leg has.
    map @ - @ box[23=1](a>b) ~ a=3,b=4 @ - @ - @ diagram.dimensions.b @ 3
index-without-commas: An index may lack its commas.
    map @ - @ box[23=1](a>b) ~ 10 @ - @ - @ diagram.dimensions.b @ 11
index-with-commas: An index may have commas though no dimension is over 10.
    map @ - @ box[2.3=1](a>b) ~ a=10,b=11 @ - @ - @ diagram.dimensions.b @ 10
leading-zero: A number in an index may have a leading 0.
    map @ - @ box[2.3=1](a>b) ~ 11 @ - @ - @ diagram.generators.0.entries.02,3 @ "1"
value: A token may carry the dimension of its edge.
    run @ 1 3 11 @ cup(a,b>) ~ $ @ a↓0 @ - @ state.0.tokens.0.2 @ $
bra: Only the ket of a token is held to the dimension.
    run @ | 3 @ cup(a,b>) ~ $ @ a↓0 @ - @ state.0.tokens.0.3 @ $
value-of-another-edge: A token on a qubit may carry what another edge can.
    verdict @ - @ |a,w>a,w ~ w=3 @ w↓2 @ - @ state.0.tokens.0.0 @ "a"
"""


def vectors() -> Iterator[Vector]:
    yield from asked(_VALID)
    yield from replaced(_INVALID)
