"""Circuits as diagrams, built gate by gate."""

import random
from dataclasses import replace
from fractions import Fraction

from zxgoi import Amplitude, Diagram, Tensor, box, ground, h, x, z


class Circuit:
    def __init__(self, qubits):
        self.inputs = [f"q{k}" for k in range(qubits)]
        self.wires, self.generators, self.root2 = list(self.inputs), [], 0

    def _on(self, qubit, make, above=(), below=(), *phase):
        before, self.wires[qubit] = self.wires[qubit], f"w{len(self.generators)}"
        self.generators.append(make([before, *above], [self.wires[qubit], *below], *phase))
        return self

    def _tap(self, qubit):
        edge = f"t{len(self.generators)}"
        self._on(qubit, z, (), [edge])
        return edge

    def h(self, qubit):
        return self._on(qubit, lambda above, below: h(*above, *below))

    def z(self, qubit, phase):
        return self._on(qubit, z, (), (), phase)

    def cnot(self, control, target):
        self.root2 += 1
        return self._on(target, x, [self._tap(control)])

    def controlled(self, qubits, phase=1):
        tensor = Tensor.h_box(len(qubits), Amplitude.exp_i_pi(Fraction(phase)))
        legs = [self._tap(qubit) for qubit in qubits]
        self.generators.append(box(legs, [], tensor))
        return self

    def toffoli(self, a, b, target):
        """With seven T gates."""
        self.h(target)
        for control, phase in ((b, "-1/4"), (a, "1/4"), (b, "-1/4"), (a, "1/4")):
            self.cnot(control, target).z(target, phase)
        return self.h(target).z(b, "1/4").cnot(a, b).z(a, "1/4").z(b, "-1/4").cnot(a, b)

    def measure(self, qubit):
        self.generators.append(ground(self._tap(qubit)))
        return self

    @property
    def diagram(self):
        return Diagram(self.inputs, self.wires, self.generators, Amplitude.sqrt2(self.root2))


def random_gates(qubits, count, seed, angles=("1/4",)):
    """Each as the name of a method of `Circuit` and its arguments."""
    source = random.Random(seed)
    for name in source.choices(["cnot", "h", "z"], [2, 1, 1], k=count):
        first, second = source.sample(range(qubits), 2)
        yield name, first, *{"cnot": [second], "h": [], "z": [source.choice(angles)]}[name]


def built(qubits, gates):
    circuit = Circuit(qubits)
    for name, *arguments in gates:
        getattr(circuit, name)(*arguments)
    return circuit.diagram


def scrambled(diagram, seed=0):
    generators = list(diagram.generators)
    random.Random(seed).shuffle(generators)
    return replace(diagram, generators=generators)
