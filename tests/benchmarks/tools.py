"""Time one tool on one workload, in this process: `python tools.py TOOL WORKLOAD`."""

import json
import math
import random
import resource
import signal
import sys
import time

import numpy as np
import pyzx
from workloads import WORKLOADS, Workload, random_circuit, simulate

from zxgoi_oracle import evaluate, load, to_numpy

MEMORY = 8 << 30
SECONDS = 30
REPEATS = 5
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


def main(tool, name):
    workload, compute = WORKLOADS[name](), TOOLS[tool]
    graph = scrambled(workload.graph()) if tool == "scrambled" else workload.graph()
    compute(Workload("", random_circuit(3, 30)).graph())  # imports and compiles
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    best, spent = math.inf, 0
    for _ in range(REPEATS):
        signal.alarm(SECONDS * (2 if compute is by_zxgoi else 1))
        start = time.perf_counter()
        try:
            result = None
            result = compute(graph)
        except (MemoryError, ValueError) as error:  # NumPy refuses over 64 axes with the latter
            return {"failure": "too large", "error": repr(error)[:200]}
        seconds = time.perf_counter() - start
        signal.alarm(0)
        best, spent = min(best, seconds), spent + seconds
        if spent > 5:
            break
    record = {"seconds": best, "peak": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss << 10}
    if compute is by_zxgoi:
        assert result.exact
        assert tool == "zxgoi" or result == by_zxgoi(workload.graph())
        columns = check_by_simulation(workload, result)
        return {
            **record,
            "title": workload.title,
            "entries": len(result.entries),
            "columns": columns,
        }
    ours = to_numpy(by_zxgoi(graph))
    return {**record, "agrees": bool(np.abs(result - ours).max() <= 1e-9 * np.abs(ours).max())}


if __name__ == "__main__":
    print(json.dumps(main(*sys.argv[1:])))
