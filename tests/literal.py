"""The engine's graphs and tables, written out as diagrams and token states of the reference."""

import copy
from collections import defaultdict
from fractions import Fraction

from zxgoi import Amplitude, Diagram, Machine, State, Tensor, box, down, h, x, z
from zxgoi_oracle.engine.contraction.graphlike import ZERO_BIT
from zxgoi_oracle.engine.rows import parities


def tensor_of(graph, item):
    return item.tensor or Tensor.h_box(len(item.legs), graph.root(item.angle))


def as_diagram(graph):
    """A diagram that has the graph's map."""
    below, generators = defaultdict(list), []

    def tap(literal):
        spider, flip = graph.resolve(literal)
        edge = f"e{len(generators)}"
        below[spider].append(edge)
        generators.append(x(edge, edge + "'", 1) if flip else z(edge, edge + "'"))
        return edge + "'"

    inputs, outputs = ([tap((s, 0)) for s in side] for side in (graph.inputs, graph.outputs))
    pairs = [(u, v) for u, near in graph.neighbours.items() for v in near if u < v]
    for u, v in pairs:
        top, bottom = tap((u, 0)), tap((v, 0))
        generators += [h(top, top + "h"), z([top + "h", bottom], [])]
    for item in graph.boxes.values():
        legs = [tap(leg) for leg in item.legs]
        generators.append(box(legs, [], tensor_of(graph, item)))
    generators += (z([edge, edge + "in"], []) for edge in inputs)
    generators.append(box([], "zero", Tensor(1, (((0,), Amplitude.of(1)),))))
    spiders = [
        z(["zero"] * (s == ZERO_BIT), below[s], Fraction(graph.angles[s], graph.half))
        for s in graph.neighbours
    ]
    scalar = graph.scalar() * Amplitude.sqrt2(len(pairs))
    return Diagram([edge + "in" for edge in inputs], outputs, spiders + generators, scalar)


class Lockstep:
    """The reference machine on one component, firing whatever generator it is told in all terms.

    Each spider is a phase-free one with a leg to its phase and a leg on which it is started.
    A generator is known by a label; a token on the edge `edges[label][k]` faces its leg k.
    """

    def __init__(self, graph, spiders):
        below, self.edges, generators = defaultdict(list), {}, {}

        def tap(label, literals):
            self.edges[label] = [f"{label}.{k}" for k in range(len(literals))]
            for edge, (spider, _) in zip(self.edges[label], literals, strict=True):
                below[spider].append(edge)
            return self.edges[label]

        for u in spiders:
            angle = Fraction(graph.angles[u], graph.half)
            generators["phase", u] = z(tap(("phase", u), [(u, 0)]), [], angle)
            for v in graph.neighbours[u]:
                if u < v:
                    top, bottom = tap(("H", u, v), [(u, 0), (v, 0)])
                    generators["H", u, v] = h(top, top + "h")
                    generators["cup", u, v] = z([top + "h", bottom], [])
                    self.edges["cup", u, v] = [top + "h"]
        for number in {n for u in spiders for n in graph.boxes_at.get(u, ())}:
            item = graph.boxes[number]
            tensor, flips = tensor_of(graph, item), [flip for _, flip in item.legs]
            entries = [
                (tuple(map(int.__xor__, index, flips)), value) for index, value in tensor.entries
            ]
            tensor = Tensor(tensor.legs, tuple(entries), tensor.default)
            generators["box", number] = box(tap(("box", number), item.legs), [], tensor)
        outputs = [tap(("out", u), [(u, 0)])[0] for u in spiders if u in graph.boundary]
        for u in spiders:
            generators["spider", u] = z(f"start{u}", below[u])
            self.edges["spider", u] = [f"start{u}"]
        inputs = [f"start{u}" for u in spiders]
        self.machine = Machine(Diagram(inputs, outputs, generators.values()))
        self.unfired = set(generators)
        self.state = State.of()

    def fire(self, *label):
        if label not in self.unfired:
            return
        self.unfired.remove(label)
        edge = self.edges[label][0]
        if label[0] == "spider":
            self.state *= State.of(down(edge, 0)) + State.of(down(edge, 1))
        terms = []
        for term, coefficient in self.state.items():
            (token,) = (token for token in term if token.edge == edge)
            after = self.machine.step(State.of(*term, coefficient=coefficient), term, token)
            terms += ((value, tokens) for tokens, value in after.items())
        self.state = State(terms)
        if label[0] == "H":  # the engine keeps each 1/√2 in its scalar
            self.state *= Amplitude.sqrt2()
            self.fire("cup", *label[1:])

    def terms(self):
        """Each term as the bit on each edge, with its coefficient."""
        for term, coefficient in self.state.items():
            yield {token.edge: token.bits[0] for token in term}, coefficient


def table_terms(table):
    """Each term as the bit of each key, with its coefficient. The table is left as it is."""
    table = copy.copy(table)
    table.bits = dict(table.bits)
    table.flush()
    rows = table.drop_zeros()
    bits = parities(rows, list(table.bits.values())).T.tolist()
    for row, parts in zip(bits, table.values.T, strict=True):
        yield dict(zip(table.bits, row, strict=True)), table.ring.decode(parts) * table.scale


def summed(terms):
    total = defaultdict(Amplitude)
    for bits, coefficient in terms:
        total[frozenset(bits.items())] += coefficient
    return {bits: value for bits, value in total.items() if value}
