"""QuiZX 0.3.0 behind the protocol. It needs no zxgoi, as `quizx` pins a PyZX of its own.

    python -m venv quizx-env && quizx-env/bin/pip install quizx==0.3.0
    zxgoi fuzz -- quizx-env/bin/python spec/examples/quizx_adapter.py simplify

simplify    `full_simp` keeps a graph's map, scalar included
extract     `full_simp` and `extract_circuit` keep a circuit's map, up to a phase
decompose   each entry of a map is the scalar that `Decomposer` finds
matrix      `to_matrix()` after `full_simp`, which hands the graph to PyZX
"""

import cmath
import json
import math
import os
import sys
from fractions import Fraction
from importlib import metadata
from itertools import product

import quizx

BOUNDARY, Z, X = 0, 1, 2
PLAIN, HADAMARD = 1, 2
MAX_WIRES = 8


class Unsupported(Exception):
    pass


def to_graph(diagram):
    """Without the scalar. An H is an edge, and two in a row have a spider between them."""
    graph, top, bottom = quizx.VecGraph(), {}, {}
    for ends, side, declare in (
        (top, "inputs", graph.set_inputs),
        (bottom, "outputs", graph.set_outputs),
    ):
        ends.update((edge, graph.add_vertex(BOUNDARY)) for edge in diagram[side])
        declare(list(ends.values()))
    gates = [(*g["in"], *g["out"]) for g in diagram["generators"] if g["kind"] == "H"]
    for g in diagram["generators"]:
        if g["kind"] not in ("Z", "X", "H", "cup", "cap"):
            raise Unsupported(f"QuiZX has no {g['kind']}")
        if g["kind"] != "H":
            vertex = graph.add_vertex(X if g["kind"] == "X" else Z, phase=read_phase(g))
            top.update(dict.fromkeys(g["out"], vertex))
            bottom.update(dict.fromkeys(g["in"], vertex))
    for edge in [edge for edge in top if edge in bottom]:
        graph.add_edge((top[edge], bottom[edge]), PLAIN)
    for edge in [above for above, _ in gates if above not in top]:
        top[edge] = bottom[edge] = graph.add_vertex(Z)
    for above, below in gates:
        graph.add_edge((top[above], bottom[below]), HADAMARD)
    return graph


def read_phase(generator):
    """`3π/4` in a file, and `3/4` in a request."""
    top, _, bottom = generator.get("phase", "0").partition("/")
    phase = Fraction(int(top.replace("π", "") or 1), int(bottom or 1))
    if phase.denominator >> 20:
        raise Unsupported("QuiZX adds phases in 64 bits")
    return phase


def to_diagram(graph, scalar):
    """Each edge is a cap, with an H on one leg if it is a Hadamard edge."""
    legs, generators = {vertex: [] for vertex in graph.vertices()}, []
    for number, edge in enumerate(graph.edges()):
        ends = [f"{number}a", f"{number}b"]
        generators.append({"kind": "cap", "in": [], "out": [*ends]})
        if graph.edge_type(edge) == HADAMARD:
            generators.append({"kind": "H", "in": [ends.pop()], "out": [f"{number}c"]})
            ends.append(f"{number}c")
        for vertex, end in zip(edge, ends, strict=True):
            legs[vertex].append(end)
    if any(len(legs[vertex]) != 1 for vertex in graph.inputs() + graph.outputs()):
        raise ValueError("an input or an output has no edge, or several")
    inputs = [f"in{vertex}" for vertex in graph.inputs()]
    for vertex, edge in zip(graph.inputs(), inputs, strict=True):
        generators.append({"kind": "cup", "in": [edge, *legs.pop(vertex)], "out": []})
    outputs = [legs.pop(vertex)[0] for vertex in graph.outputs()]
    for vertex, edges in legs.items():
        kind, phase = {Z: "Z", X: "X"}[graph.type(vertex)], str(graph.phase(vertex))
        generators.append({"kind": kind, "in": edges, "out": [], "phase": phase})
    document = {"zxgoi": 1, "inputs": inputs, "outputs": outputs, "generators": generators}
    return document | {"scalar": f"({scalar})*({scalar_text(graph.scalar)})"}


def scalar_text(scalar):
    """Exact if QuiZX holds just a power of √2 times an eighth root of unity."""
    if not (value := scalar.to_number()):
        return "0"
    if not cmath.isfinite(value):
        raise ValueError(f"the scalar is {value}")
    power = round(2 * math.log2(abs(value)))
    for phase in (Fraction(k, 4) for k in range(8)):
        if (scalar - quizx.Scalar.sqrt2_pow(power) * quizx.Scalar.from_phase(phase)).is_zero():
            return f"sqrt(2)^({power})*e^(i*pi*{phase})"
    return f"~{value.real!r}+({value.imag!r})*i"


def simplify(request):
    diagram = json.loads(request["source"])
    quizx.full_simp(graph := to_graph(diagram))
    return {"result": json.dumps(to_diagram(graph, diagram.get("scalar", "1")))}


def extract(request):
    quizx.full_simp(graph := quizx.qasm(request["source"]))
    return {"result": quizx.extract_circuit(graph).to_qasm()}


def decompose(request):
    graph = to_graph(request["diagram"])
    if any(4 % graph.phase(vertex).denominator for vertex in graph.vertices()):
        raise Unsupported("the decomposer takes only multiples of π/4")

    def value(output, input):
        closed = graph.clone()
        closed.apply_state(input)
        closed.apply_effect(output)
        quizx.full_simp(closed)
        (decomposer := quizx.Decomposer(closed, simp=quizx.SimpFunc.FullSimp)).decompose()
        return decomposer.get_scalar().to_number()

    return entries(request, value)


def matrix(request):
    quizx.full_simp(graph := to_graph(request["diagram"]))
    dense = []

    def value(output, input):
        dense[:] = dense or [graph.to_matrix()]
        return dense[0][int(output or "0", 2), int(input or "0", 2)]

    return entries(request, value)


def entries(request, value):
    diagram = request["diagram"]
    wires = [len(diagram[side]) for side in ("outputs", "inputs")]
    if sum(wires) > MAX_WIRES:
        raise Unsupported(f"more than {MAX_WIRES} open wires")
    scalar = complex(*request["numbers"][diagram["scalar"]]) if "scalar" in diagram else 1
    bases = product(*(map("".join, product("01", repeat=count)) for count in wires))
    values = {(o, i): complex(scalar * value(o, i)) for o, i in bases}
    rows = [{"out": o, "in": i, "re": v.real, "im": v.imag} for (o, i), v in values.items()]
    return {"entries": rows}


GATES = ["h", "x", "z", "s", "sdg", "t", "tdg", "rz", "rx", "cx", "cz", "swap", "ccx"]
JOBS = {
    "simplify": (simplify, {"format": "zxgoi", "up_to": "exact"}),
    "extract": (extract, {"format": "qasm", "up_to": "phase", "gates": GATES}),
    "decompose": (decompose, None),
    "matrix": (matrix, None),
}


def main(name):
    job, promise = JOBS[name]
    hello = {"protocol": 1, "name": f"quizx-{name}", "version": metadata.version("quizx")}
    hello |= {"levels": [6], "rewrites": promise} if promise else {"levels": [1]}
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # QuiZX prints warnings
    for request in map(json.loads, sys.stdin.buffer):
        try:
            answer = hello if request["op"] == "hello" else job(request)
        except Unsupported as error:
            answer = {"unsupported": str(error)}
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # a panic in Rust is no Exception
            answer = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps({"id": request.get("id"), **answer}), file=answers, flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in JOBS:
        sys.exit(__doc__)
    main(sys.argv[1])
