"""The tools that `maps.py` compares, and the checks on their answers."""

import random

import numpy as np
import pyzx
from cells import best_of
from workloads import WORKLOADS, Workload, random_circuit, simulate

from zxgoi_oracle import evaluate, load, to_numpy

REPEATS_ITSELF = True  # building a graph takes longer than most runs
SAMPLED_COLUMNS = 4


def by_zxgoi(graph):
    return evaluate(load(graph))


def by_quimb(graph):
    from pyzx.quimb import to_quimb_tensor

    graph = graph.copy()  # numbers the vertices as the conversion does
    wires = [str(vertex) for vertex in (*graph.outputs(), *graph.inputs())]
    network = to_quimb_tensor(graph).full_simplify(output_inds=wires)
    result = network.contract(output_inds=wires)
    return np.asarray(result.data if wires else result).reshape(1 << graph.num_outputs(), -1)


TOOLS = {
    "zxgoi": by_zxgoi,
    "scrambled": by_zxgoi,
    "naive": lambda graph: graph.to_matrix(strategy="naive"),
    "rw-auto": lambda graph: graph.to_matrix(strategy="rw-auto"),
    "quimb": by_quimb,
}


def scrambled(graph):
    """The same diagram with its vertices numbered at random, and no coordinates."""
    source, copy = random.Random(0), pyzx.Graph()
    vertices, edges = list(graph.vertices()), list(graph.edges())
    source.shuffle(vertices)
    source.shuffle(edges)
    new = {v: copy.add_vertex(graph.type(v), phase=graph.phase(v)) for v in vertices}
    for edge in edges:
        copy.add_edge(tuple(new[v] for v in graph.edge_st(edge)), graph.edge_type(edge))
    copy.set_inputs(tuple(new[v] for v in graph.inputs()))
    copy.set_outputs(tuple(new[v] for v in graph.outputs()))
    copy.scalar = graph.scalar.copy()
    return copy


def check_by_simulation(workload, result):
    """Whole columns against a gate-by-gate simulation. Says how many it compared."""
    if workload.output:
        return 0
    source, qubits = random.Random(0), workload.circuit.qubits
    sample = [f"{source.getrandbits(qubits):0{qubits}b}" for _ in range(SAMPLED_COLUMNS)]
    for bits in [workload.input] if workload.input else sample:
        expected = simulate(workload.circuit, bits)
        column = "" if workload.input else bits
        for out, value in expected.items():
            assert abs(complex(result[out, column]) - value) < 1e-9, (out, bits)
        assert sum(into == column for _, into in result.entries) == len(expected)
    return 1 if workload.input else SAMPLED_COLUMNS


def prepare(tool):
    compute = TOOLS[tool]
    compute(Workload("", random_circuit(3, 30)).graph())  # imports and compiles

    def work(name, watch):
        workload, results = WORKLOADS[name](), []
        graph = scrambled(workload.graph()) if tool == "scrambled" else workload.graph()

        def run():
            results.clear()
            with watch.timing():
                results.append(compute(graph))
            return watch.record

        try:
            record = best_of(run)
        except (MemoryError, ValueError):  # NumPy refuses over 64 axes with the latter
            if compute is by_zxgoi:
                raise
            return {"failure": "too large"}
        return record | judged(tool, workload, graph, *results)

    return work


def judged(tool, workload, graph, result):
    if TOOLS[tool] is not by_zxgoi:
        ours = to_numpy(by_zxgoi(graph))
        return {"agrees": bool(np.abs(result - ours).max() <= 1e-9 * np.abs(ours).max())}
    assert result.exact
    if tool == "scrambled":
        assert result == by_zxgoi(workload.graph())
        return {"title": workload.title}
    columns = check_by_simulation(workload, result)
    return {"title": workload.title, "entries": len(result.entries), "columns": columns}
