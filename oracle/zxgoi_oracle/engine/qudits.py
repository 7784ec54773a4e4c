"""The binary encoding of a diagram on qudits as a diagram on qubits with the same entries.

A wire of dimension d becomes ⌈log₂ d⌉ wires side by side, the top bit first. The values from d
on are not used, and an entry that has one is 0.
"""

from __future__ import annotations

from collections.abc import ItemsView, Iterable, Iterator, Mapping
from itertools import chain, islice

from zxgoi.diagram import Diagram, FreshNames
from zxgoi.errors import InvalidInput
from zxgoi.generators import Generator, Kind, box, ground
from zxgoi.linear_map import Fixed, LinearMap, fix, parse_basis
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.tensor import Index, Shape, Tensor, index_text
from zxgoi.tokens import DOWN, UP, Edge

Key = tuple[str, str]


def width(dimension: int) -> int:
    """Return how many qubits hold a wire of this dimension."""
    return (dimension - 1).bit_length()


def _binary(index: Iterable[int], shape: Shape) -> Index:
    digits = zip(index, shape, strict=True)
    return tuple(value >> place & 1 for value, d in digits for place in reversed(range(width(d))))


class Encoding:
    """`diagram` is the encoding of `source`, and has a ground if `source` has one.

    >>> from zxgoi import evaluate, identity
    >>> encoding = Encoding(identity(1, 3))
    >>> result = evaluate(encoding.diagram)
    >>> list(result.entries), list(encoding.decoded(result).entries)
    ([('00', '00'), ('01', '01'), ('10', '10')], [('0', '0'), ('1', '1'), ('2', '2')])
    """

    def __init__(self, source: Diagram) -> None:
        self.source = source
        self._keys = Keys(source.shape(source.outputs), source.shape(source.inputs))
        self.encode_key, self.decode_key = self._keys.encode, self._keys.decode
        self._fresh = FreshNames(source.edges)
        # The qubits of each edge at its top end and at its bottom end. A guard may lie between.
        self._upper = {edge: self._qubits(edge) for edge in source.edges}
        self._lower = {
            e: self._qubits(e) if self._leaks(e) else self._upper[e] for e in source.edges
        }
        generators = self._guards(source.inputs)
        for g in source.generators:
            generators += [*self._encoded(g), *self._guards(g.outputs)]
        inputs, outputs = _joined(self._upper, source.inputs), _joined(self._lower, source.outputs)
        self.diagram = Diagram(inputs, outputs, generators, source.scalar)

    def fixed(self, fixed: Fixed) -> Fixed:
        """Return the same loose ends of `diagram`, fixed to the bits of their values."""
        return {
            (qubit, direction): tuple(bits)
            for (edge, direction), values in fixed.items()
            for qubit, *bits in zip(
                (self._upper if direction is DOWN else self._lower)[edge],
                *(_binary([value], self.source.shape([edge])) for value in values),
                strict=True,
            )
        }

    def encode_text(self, text: str, side: str, mixed: bool = False) -> str:
        """Encode the text of an "input" or "output" of `source`: on two qutrits, 2x is 10xx."""
        mixed |= self.diagram.has_ground
        is_input = side == "input"
        ends = fix(self.source, *((text, None) if is_input else (None, text)), mixed=mixed)
        known = self.fixed(ends)
        edges, direction = (self.diagram.inputs, DOWN) if is_input else (self.diagram.outputs, UP)
        return "|".join(
            "".join(str(known.get((edge, direction), "xx")[half]) for edge in edges)
            for half in range(1 + mixed)
        )

    def decoded(self, result: LinearMap) -> LinearMap:
        """Return a map of `diagram` as the map of `source`."""
        outputs, inputs = self._keys.shapes
        entries = Decoded(result.entries, self._keys)
        return LinearMap(
            len(inputs), len(outputs), entries, result.mixed, result.exact, inputs, outputs
        )

    def _qubits(self, edge: Edge) -> tuple[Edge, ...]:
        d = self.source.dimension(edge)
        return (edge,) if d == 2 else tuple(self._fresh(f"{edge}.{k}") for k in range(width(d)))

    def _leaks(self, edge: Edge) -> bool:
        """Whether an edge has unused values, and neither end is a box that is 0 at them."""
        source = self.source
        ends = (source.top[edge], source.bottom[edge])
        tensors = (source.generators[end].tensor for end in ends if end is not None)
        return source.dimension(edge).bit_count() > 1 and all(
            t is None or t.default for t in tensors
        )

    def _guards(self, edges: Iterable[Edge]) -> list[Generator]:
        """Return, for each edge that leaks, the projector onto the values that are used."""
        guards = []
        for edge in filter(self._leaks, edges):
            d = self.source.dimension(edge)
            entries = tuple((_binary((value, value), (d, d)), ONE) for value in range(d))
            guards.append(box(self._upper[edge], self._lower[edge], Tensor(2 * width(d), entries)))
        return guards

    def _encoded(self, g: Generator) -> list[Generator]:
        if self.source.dimensions.keys().isdisjoint(g.legs):
            return [g]
        above, below = _joined(self._lower, g.inputs), _joined(self._upper, g.outputs)
        if g.tensor is not None:
            entries = tuple((_binary(i, g.tensor.shape), value) for i, value in g.tensor.entries)
            return [box(above, below, Tensor(len(above + below), entries, g.tensor.default))]
        if g.kind is Kind.GROUND:
            if above:
                return list(map(ground, above))
            edge = self._fresh(g.inputs[0])  # tr |0⟩⟨0| is 1, and keeps the diagram mixed
            return [box((), edge, Tensor(1, (((0,), ONE),))), ground(edge)]
        n = len(above + below) // 2  # a cup or a cap joins qubit k of one leg to that of the other
        return [Generator(g.kind, above[k::n], below[k::n]) for k in range(n)]


def _joined(qubits: Mapping[Edge, tuple[Edge, ...]], edges: Iterable[Edge]) -> tuple[Edge, ...]:
    return tuple(chain.from_iterable(qubits[edge] for edge in edges))


class Keys:
    """Translates between the keys of entries on wires of these dimensions and on their qubits."""

    def __init__(self, outputs: Shape, inputs: Shape) -> None:
        self.shapes = outputs, inputs

    def encode(self, key: Key) -> Key:
        out, into = (
            "|".join(_encode(half, shape) for half in side.split("|"))
            for side, shape in zip(key, self.shapes, strict=True)
        )
        return out, into

    def decode(self, key: Key) -> Key:
        out, into = (
            "|".join(_decode(half, shape) for half in side.split("|"))
            for side, shape in zip(key, self.shapes, strict=True)
        )
        return out, into


def _encode(text: str, shape: Shape) -> str:
    basis = parse_basis(text, shape, False, "index")
    if not all(bits and bits[0] < d for bits, d in zip(basis, shape, strict=True)):
        raise InvalidInput(f"the index {text!r} is not within the shape {shape}")
    return index_text(_binary((value for (value,) in basis), shape), ())


def _decode(text: str, shape: Shape) -> str:
    bits = iter(text)
    return index_text((int("0" + "".join(islice(bits, width(d))), 2) for d in shape), shape)


class Decoded(Mapping[Key, Amplitude]):
    """The entries of an encoded diagram under the keys of its source, in the same order."""

    def __init__(self, encoded: Mapping[Key, Amplitude], keys: Keys) -> None:
        self.encoded, self._keys = encoded, keys

    def __len__(self) -> int:
        return len(self.encoded)

    def __iter__(self) -> Iterator[Key]:
        return map(self._keys.decode, self.encoded)

    def __getitem__(self, key: Key) -> Amplitude:
        try:
            return self.encoded[self._keys.encode(key)]
        except (KeyError, ValueError, TypeError, AttributeError):  # as a dict does, for any key
            raise KeyError(key) from None

    def items(self) -> ItemsView[Key, Amplitude]:
        return _Items(self)

    def __repr__(self) -> str:
        return repr(dict(self.items())) if len(self) <= 64 else f"<{len(self):,} entries>"


class _Items(ItemsView[Key, Amplitude]):
    _mapping: Decoded

    def __iter__(self) -> Iterator[tuple[Key, Amplitude]]:
        return zip(
            self._mapping, (value for _, value in self._mapping.encoded.items()), strict=True
        )
