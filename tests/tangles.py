"""Random multigraphs with loops and feedback, which leave an engine more to do than drawn ones."""

from zxgoi import Amplitude, Diagram, Tensor, box, ground, h, parse_amplitude, parse_phase, x, z

ANGLES = ["0 1 1/4 1/2", "0 1", "0 0 1 1/3 1/2", "0 1 1/199 1/256", "~-1 ~0.3 ~0 0 ~1"]
SYMBOLIC = ["0 1/2 a -a b+1/4 a/2", "0 1 1/4 p q p/2 p*q/4", "0 1/2 a*p a+q -a"]  # p, q: Boolean
VALUES = [parse_amplitude(text) for text in ("-1", "i", "0", "2", "1/3", "1+i", "e^(iπ/4)", "√2")]


def tensor(source, legs):
    value = source.choice(VALUES)
    indices = (tuple(source.choices((0, 1), k=legs)) for _ in range(source.randint(0, 6)))
    entries = tuple({index: source.choice(VALUES) for index in indices}.items())
    general = Tensor(legs, entries, source.choice([value, Amplitude()]))
    return source.choice(
        [Tensor.h_box(legs, value), Tensor.z_box(legs, value), Tensor.w(legs), general]
    )


def tangle(source, angles=ANGLES, largest=10):
    size, angles = source.randint(2, largest), source.choice(angles).split()
    above, below = ([[] for _ in range(size)] for _ in range(2))
    inputs, outputs = ([f"{side}{k}" for k in range(source.randint(0, 3))] for side in "io")
    generators, boxes = [], source.choice([0, 0.3, 0.7])
    tops, bottoms = list(outputs), list(inputs)
    for k in range(source.randint(size // 2, 2 * size)):
        tops.append(f"e{k}")
        bottoms.append(f"e{k}" + source.choice(["", "h"]))
        generators += [h(tops[-1], bottoms[-1])] if tops[-1] != bottoms[-1] else []
    if size < 5 and source.random() < 0.3:
        tops.append("g")
        generators.append(ground("g"))
    for edges, legs in ((tops, below), (bottoms, above)):
        for edge in edges:
            source.choice(legs).append(edge)
    for legs in zip(above, below, strict=True):
        if source.random() < boxes:
            generators.append(box(*legs, tensor(source, sum(map(len, legs)))))
        else:
            generators.append(
                source.choice([z, x])(*legs, parse_phase(source.choice(angles), "pq"))
            )
    return Diagram(inputs, outputs, generators)
