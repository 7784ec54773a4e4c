"""The left sides of the rules of the ZH- and ZW-calculus.

For ZH see Backens and Kissinger, QPL 2018, and Backens, Kissinger, Miller-Bakewell, van de Wetering
and Wolffs, Compositionality 5, 5. The W nodes and Z-boxes are those of the ZXW-calculus.
"""

from __future__ import annotations

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.conformance.matches.builder import Builder
from zxgoi_oracle.formats.graphs.graph import Type
from zxgoi_oracle.formats.pyzx.open_graph import Node
from zxgoi_oracle.formats.pyzx.version2 import HADAMARD, PLAIN


def h_box(b: Builder) -> None:
    """One H-box, often of the value 1 or -1, on Z spiders or with any legs."""
    box = b.add(Node(Type.H_BOX, b.pauli())) if b.chance(50) else b.h_box()
    _attach(b, box, b.size(0))


def hadamards(b: Builder) -> None:
    """A wire with one to three H-boxes of two legs, and perhaps Hadamard edges."""
    first = last = b.standard_h_box()
    for _ in range(b.choices.randrange(3)):
        b.join(last, last := b.standard_h_box(), b.edge_kind())
    b.legs(first, 1)
    b.legs(last, 1)


def h_box_fusion(b: Builder) -> None:
    """Two H-boxes, one of them of the value -1, joined through a Hadamard gate."""
    first, second = b.standard_h_box(), b.h_box() if b.chance(60) else b.standard_h_box()
    if b.chance(20):
        b.standard_h_box([first, second])
    else:
        b.join(first, second, HADAMARD)
    _attach(b, first, b.size(1, 5))
    _attach(b, second, b.size(0, 5))


def h_box_copy(b: Builder) -> None:
    """A Pauli state or gate on a leg of an H-box."""
    box = b.h_box() if b.chance(50) else b.standard_h_box()
    pauli = b.spider(b.colour(), b.pauli(), [box], b.edge_kind())
    b.legs(pauli, b.choices.randrange(2))
    _attach(b, box, b.size(0))


def h_box_bialgebra(b: Builder) -> None:
    """An X spider next to an H-box, which is a product of a parity with other bits."""
    box = b.h_box() if b.chance(40) else b.standard_h_box()
    red = b.spider(Type.X, b.pauli() if b.chance(20) else 0, [box])
    for v in (box, red):
        for other in b.some(b.size(1, 3)):
            b.join(v, b.spider(Type.Z, 0, [other], b.edge_kind()))


def h_box_bialgebra_reversed(b: Builder) -> None:
    """A complete bipartite graph of Z spiders and H-boxes, each with one more leg."""
    greens = [b.spider(Type.Z, 0) for _ in range(b.size(2, 4))]
    for v in greens + [b.standard_h_box(greens) for _ in range(b.size(2, 4))]:
        b.open_wire(v) if b.chance(70) else b.legs(v, 1)


def multiply(b: Builder) -> None:
    """H-boxes on the same Z spiders, with NOT gates on the same legs."""
    negated = {v: b.chance(25) for v in b.some(b.size(1, 6))}
    for _ in range(b.size(2, 4)):
        _control(b, b.h_box(), negated)


def intro(b: Builder) -> None:
    """Two equal H-boxes on the same Z spiders, of which only one has a NOT on some leg."""
    first, *others = b.some(b.size(1, 6))
    negated, box = {v: b.chance(25) for v in others}, b.h_box()
    _control(b, box, negated | {first: False})
    _control(b, b.add(b.nodes[box]), negated | {first: True})


def average(b: Builder) -> None:
    """Two H-boxes on the same Z spiders, with a NOT gate between the boxes."""
    shared = b.some(b.size(0, 6))
    _not_gate(b, b.h_box(shared), b.h_box(shared))
    b.some(1)


def contradiction(b: Builder) -> None:
    """An H-box that is joined to one Z spider both directly and through a NOT gate."""
    (v,), box = b.some(1), b.h_box()
    b.join(v, box)
    _not_gate(b, v, box)
    for other in b.some(b.size(0, 5), [v]):
        b.join(box, other)


def hyper_pivot(b: Builder) -> None:
    """Two interior Z spiders, joined by a Hadamard gate, whose other neighbours are H-boxes."""
    ends = [b.spider(Type.Z, b.phase() if b.chance(15) else 0) for _ in range(2)]
    b.standard_h_box(ends)
    for v, box in zip(ends, (b.standard_h_box, b.h_box), strict=True):
        for _ in range(b.size(1, 3)):
            (box if b.chance(60) else b.standard_h_box)([v, *b.some(b.size(0, 3))])


def z_box(b: Builder) -> None:
    """A Z-box next to a spider or another Z-box."""
    box = b.add(Node(Type.Z_BOX, label=b.label()))
    other = Node(Type.Z_BOX, label=b.label()) if b.chance(40) else Node(b.colour(), b.phase())
    for v in (box, b.add(other, [box], HADAMARD if b.chance(20) else PLAIN)):
        b.legs(v, b.size(1, 4))


def w_fusion(b: Builder) -> None:
    """A W node, which may have only two legs, perhaps on a leg of another W node."""
    single, many = b.w_node()
    b.legs(single, 1)
    if b.chance(60):
        below, further = b.w_node()
        b.join(many, below)
        b.legs(further, b.size(1, 4))
        b.legs(many, b.size(0, 4))
    else:
        b.legs(many, b.size(1, 4))


def w_bialgebra(b: Builder) -> None:
    """A Z spider on the single leg of a W node."""
    single, many = b.w_node()
    b.legs(b.spider(Type.Z, b.phase() if b.chance(40) else 0, [single]), b.size(1, 4))
    b.legs(many, b.size(1, 4))


def w_bialgebra_reversed(b: Builder) -> None:
    """A complete bipartite graph of W nodes and equal Z spiders, each with one more leg."""
    phase = b.phase() if b.chance(40) else Phase()
    greens = [b.spider(Type.Z, phase) for _ in range(b.size(2, 4))]
    ends = list(greens)
    for _ in range(b.size(2, 4)):
        single, many = b.w_node()
        ends.append(single)
        for v in greens:
            b.join(many, v)
    is_alone = b.chance(60)
    for v in ends:
        b.open_wire(v) if is_alone else b.legs(v, 1)


def _attach(b: Builder, box: int, count: int) -> None:
    """Give the box legs: plain edges to Z spiders, as in a hypergraph, or legs of any kind."""
    if b.chance(40):
        b.legs(box, count)
    else:
        _control(b, box, dict.fromkeys(b.some(count), False))


def _control(b: Builder, box: int, negated: dict[int, bool]) -> None:
    for v, is_negated in negated.items():
        _not_gate(b, v, box) if is_negated else b.join(v, box)


def _not_gate(b: Builder, one: int, other: int) -> None:
    """Join two vertices through X(π), or through Z(π) between Hadamard edges."""
    colour, kind = (Type.Z, HADAMARD) if b.chance(30) else (Type.X, PLAIN)
    b.spider(colour, 1, [one, other], kind)
