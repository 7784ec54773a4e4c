"""A second opinion on a Clifford+T amplitude. It shares no code with zxgoi.

QuiZX's scalar is four doubles, which overflow as it simplifies a wide circuit. So the Clifford
bits are summed here, with the scalar in integers, and QuiZX decomposes what is left.
"""

import cmath
from fractions import Fraction
from itertools import count

import quizx

Z_SPIDER, HADAMARD_EDGE = 1, 2
OMEGA = cmath.exp(0.25j * cmath.pi)


def members(mask):
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1


class GraphSum:
    """√2^root2 · ω^turn · Σ ω^(Σ angle·x) (-1)^(Σ xy over edges), where ω = e^(iπ/4)."""

    def __init__(self, qubits, gates, output):
        self.near, self.angles, self.root2, self.turn = {}, {}, 0, 0
        self._names = count()
        wires = [self._bit() for _ in range(qubits)]

        def hadamard(wire):
            before, wires[wire] = wires[wire], self._bit()
            self._signs(1 << before, 1 << wires[wire])
            self.root2 -= 1

        def fix(wire, value):  # [x = value] = ½ Σ_y (-1)^(y(x + value))
            self._signs(1 << wires[wire], 1 << self._bit(4 * value))
            self.root2 -= 2

        for wire in range(qubits):
            fix(wire, 0)
        for name, *on in gates:
            if name == "cx":
                hadamard(on[1])
                self._signs(1 << wires[on[0]], 1 << wires[on[1]])
                hadamard(on[1])
            elif name == "h":
                hadamard(*on)
            else:
                self._rotate(1 << wires[on[0]], {"s": 2, "t": 1}[name])
        for wire, value in enumerate(output):
            fix(wire, int(value))

    def _bit(self, angle=0):
        bit = next(self._names)
        self.near[bit], self.angles[bit] = 0, angle
        return bit

    def _rotate(self, bits, angle):
        for bit in members(bits):
            self.angles[bit] = (self.angles[bit] + angle) % 8

    def _signs(self, left, right):
        """Multiply by (-1)^(LR), for two parities."""
        for ours, theirs in ((left, right), (right, left)):
            for bit in members(ours):
                self.near[bit] ^= theirs
        self._rotate(left & right, 4)

    def _take(self, bit):
        for other in members(self.near[bit]):
            self.near[other] ^= 1 << bit
        return self.near.pop(bit), self.angles.pop(bit)

    def _sum(self, bit):
        """Sum over this bit or a neighbour, unless only T spiders are near. Says if it did."""
        if self.angles[bit] % 4 == 2:  # Σ_x (±i)^x (-1)^(xA) = (1 ± i)(∓i)^A
            near, angle = self._take(bit)
            self.root2 += 1
            self.turn += 1 if angle == 2 else -1
            self._rotate(near, -angle)
            for other in members(near):
                self.near[other] ^= near ^ 1 << other
            return True
        other = next((o for o in members(self.near[bit]) if self.angles[o] % 2 == 0), None)
        if other is None:
            return False
        if self.angles[other] % 4:
            return self._sum(other)
        # Σ_xy (-1)^(xy + xA + yB) = 2 (-1)^(AB)
        (left, a), (right, b) = self._take(bit), self._take(other)
        left ^= 1 << other
        self.root2 += 2
        self.turn += 4 * bool(a and b)
        self._signs(left, right)
        self._rotate(left, b)
        self._rotate(right, a)
        return True

    def value(self):
        for bit in list(self.near):
            while bit in self.near and self.angles[bit] % 2 == 0 and self._sum(bit):
                pass
        graph = quizx.VecGraph()
        vertices = {bit: graph.add_vertex(Z_SPIDER) for bit in self.near}
        for bit, vertex in vertices.items():
            graph.set_phase(vertex, Fraction(self.angles[bit], 4))
            for other in members(self.near[bit] & (1 << bit) - 1):
                graph.add_edge((vertex, vertices[other]), HADAMARD_EDGE)
                self.root2 += 1
        return decomposed(graph) * 2 ** (self.root2 / 2) * OMEGA ** (self.turn % 8)


def decomposed(graph):
    quizx.full_simp(graph)
    decomposer = quizx.Decomposer(graph, simp=quizx.SimpFunc.FullSimp)
    decomposer.decompose()
    return complex(decomposer.get_scalar())
