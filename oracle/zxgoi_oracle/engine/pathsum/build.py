"""The sum of a diagram, and the one that joins two. `spec/certificate.md` numbers the bits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from zxgoi.diagram import Diagram
from zxgoi.generators import Kind
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.tokens import Edge
from zxgoi_oracle.engine.gf2 import mask_of, members, moved
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY, OutOfMemory
from zxgoi_oracle.engine.pathsum.angles import Angle, Symbolic, phase_box, total
from zxgoi_oracle.engine.pathsum.pathsum import PathSum

_ONE_BIT = (Kind.Z, Kind.CUP, Kind.CAP)


def path_sum_of(
    diagram: Diagram,
    ends: Sequence[int | None],
    turn: int,
    booleans: Sequence[str] = (),
    memory: int = DEFAULT_MEMORY,
) -> PathSum:
    """For a pure diagram. `ends` has the bit of each input and then output, or None if it is open.

    The open bits are the Boolean variables, and then the open ends.
    """
    generators, opened = diagram.generators, len(booleans) + ends.count(None)
    bit_of, size = _edge_bits(diagram, opened)
    spiders = sum(g.kind is Kind.X or not (g.tensor or g.inputs or g.outputs) for g in generators)
    if (needed := (size + spiders) ** 2 // 5) > memory:
        raise OutOfMemory(f"a sum over {size + spiders:,} bits", needed, memory)
    result = PathSum(turn, opened, size + spiders + len(ends))
    result.factors[diagram.scalar] += 1
    variables, link = {name: 2 << k for k, name in enumerate(booleans)}, result.link

    def rotate(phase: Phase, forms: list[int]) -> None:
        for monomial, c in phase.terms:
            angle: Angle = c.numerator * (turn // 2 // c.denominator)
            if not monomial and len(forms) == 1:
                result.turn_by(angle, forms[0])
                continue
            if real := tuple(factor for factor in monomial if not factor[0].boolean):
                angle = Symbolic(0, {real: c.numerator * (turn // 2 // c.denominator)})
            result.turn_by_product(
                angle, [*forms, *(variables[v.name] for v, _ in monomial if v.boolean)]
            )

    for g in generators:
        legs = g.inputs + g.outputs
        if g.tensor is not None:
            forms = [1 << bit_of[leg] for leg in legs]
            if (angles := phase_box(g.tensor)) is None:
                result.add_tensor(g.tensor, forms)
                continue
            result.factors[g.tensor.default] += 1
            for index, phase in angles:
                rotate(phase, [form | 1 - bit for form, bit in zip(forms, index, strict=True)])
        elif g.kind is Kind.H:
            link(bit_of[legs[0]], bit_of[legs[1]])
            result.root2 -= 1
        elif g.kind is Kind.X or not legs:
            size += 1
            for leg in legs:
                link(size, bit_of[leg])
            result.root2 -= len(legs)
            rotate(g.phase, [1 << size])
        elif g.phase.terms:
            rotate(g.phase, [1 << bit_of[legs[0]]])
    place = len(booleans)
    for edge, bit in zip(diagram.inputs + diagram.outputs, ends, strict=True):
        # [a = b] = Σ_y (-1)^(y(a⊕b)) / 2
        size += 1
        result.root2 -= 2
        link(size, bit_of[edge])
        if bit is None:
            link(size, place := place + 1)
        elif bit:
            link(size, size)
    return result


def _edge_bits(diagram: Diagram, last: int) -> tuple[dict[Edge, int], int]:
    """Edges that green spiders, cups and caps join have one bit. Also returns the last bit."""
    top, bottom, bit_of = diagram.top, diagram.bottom, dict[Edge, int]()
    joining = {k: g for k, g in enumerate(diagram.generators) if g.kind in _ONE_BIT}
    for first in diagram.edges:
        if first not in bit_of:
            last += 1
            edges = [first]
            for edge in edges:
                if edge not in bit_of:
                    bit_of[edge] = last
                    for end in (top[edge], bottom[edge]):
                        if end in joining:
                            g = joining.pop(end)
                            edges += g.inputs + g.outputs
    return bit_of, last


def miter(left: PathSum, right: PathSum, shared: int, summed: range) -> PathSum:
    """The conjugate of `left`, times `right`, summed over the open bits in `summed`.

    The first `shared` open bits, the Boolean variables, are common to both. The others that stay
    open follow them, those of `left` first. `summed` counts from the end of the shared ones.
    """
    wires = range(left.open - shared)
    kept = [wire for wire in wires if wire not in summed]
    opened = shared + 2 * len(kept)
    bounds = [sorted(members(side.bound)) for side in (left, right)]
    result = PathSum(left.turn, opened, opened + len(summed) + sum(map(len, bounds)))
    first = opened + len(summed) + 1
    for k, (side, bound) in enumerate(zip((left, right), bounds, strict=True)):
        place = {wire: shared + 1 + k * len(kept) + n for n, wire in enumerate(kept)}
        place |= {wire: opened + 1 + n for n, wire in enumerate(summed)}
        targets = [*range(shared + 1), *map(place.__getitem__, wires)]
        targets += range(first, first := first + len(bound))
        _multiply(result, side, [*range(side.open + 1), *bound], targets, conjugate=not k)
    return result


def compacted(source: PathSum) -> PathSum:
    """The same sum, with its bound bits numbered without gaps."""
    bits = sorted(members(source.alive | 1))
    result = PathSum(source.turn, (source.alive & ~source.bound).bit_count(), len(bits) - 1)
    _multiply(result, source, bits, range(len(bits)), conjugate=False)
    result.settle()
    return result


def fixing(source: PathSum, values: Mapping[int, int]) -> PathSum:
    """With values for some open bits. The others are numbered anew."""
    result = source.copy()
    for bit, value in values.items():
        result.substitute(bit, value)
        result.alive ^= 1 << bit
    return compacted(result)


def _multiply(
    result: PathSum, source: PathSum, bits: list[int], targets: Sequence[int], *, conjugate: bool
) -> None:
    def number(value: Amplitude) -> Amplitude:
        return value.conjugate() if conjugate else value

    sign = -1 if conjugate else 1
    result.root2 += source.root2
    result.turned.append(total(source.turned) * sign)
    result.factors += Counter({number(value): power for value, power in source.factors.items()})
    rows = sorted(members(source.live))
    masks = [source.low, source.high, *(source.pairs[bit] for bit in bits[1:])]
    low, high, *pairs = moved(masks, bits[1:], targets[1:])
    result.high ^= (high ^ low if conjugate else high) ^ result.low & low
    result.low ^= low
    for target, near in zip(targets[1:], pairs, strict=True):
        result.pairs[target] ^= near
    forms = dict(zip(rows, moved([source.forms[row] for row in rows], bits, targets), strict=True))
    # Adding the rows one at a time would take a step for each bit of each form.
    plain = [row for row in rows if row not in source.boxes]
    places = range(len(result.forms), len(result.forms) + len(plain))
    result.forms += map(forms.__getitem__, plain)
    result.angles += (source.angles[row] * sign for row in plain)
    result.live |= (added := mask_of(places))
    result.changed |= added
    columns = moved([source.rows_at[bit] for bit in bits], plain, places)
    for target, column in zip(targets, columns, strict=True):
        result.rows_at[target] |= column
    for box in source.all_boxes():
        legs = [forms[row] for row in box.rows]
        if box.tensor is None:
            result.turn_by_product(box.angle * sign, legs)
        else:
            result.add_tensor(box.tensor.map(number), legs)
