"""How the cost of reading grows with the file: `python tests/benchmarks/reading.py`."""

import argparse
import json
import random
import time

from zxgoi_oracle.formats.loading import load
from zxgoi_oracle.formats.pyzx.writer import diagram_to_pyzx
from zxgoi_oracle.report.conversion import dumps

QUBITS = 50


def circuit(gates, statements):
    source = random.Random(0)
    lines = [f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{QUBITS}];']
    for _ in range(gates):
        a, b, c = (f"q[{k}]" for k in source.sample(range(QUBITS), 3))
        lines.append(source.choice(statements).format(a=a, b=b, c=c, angle=source.random()))
    return "\n".join(lines)


def toffoli_circuit(gates):
    return circuit(gates, ["h {a};", "rz(pi/4) {a};", "cx {a},{b};", "ccx {a},{b},{c};"])


def radians_circuit(gates):
    return circuit(gates, ["rz({angle}) {a};", "rx({angle}) {a};", "cx {a},{b};"])


def _gates(count):
    source = random.Random(0)
    return (source.sample(range(QUBITS), source.randint(1, 3)) for _ in range(count))


def qc_file(gates):
    lines = ("tof " + " ".join(map(str, wires)) for wires in _gates(gates))
    return "\n".join([".v " + " ".join(map(str, range(QUBITS))), "BEGIN", *lines, "END"])


def quipper_file(gates):
    wires = ", ".join(f"{k}:Qbit" for k in range(QUBITS))
    lines = (f'QGate["not"]({target}) with controls={rest}' for target, *rest in _gates(gates))
    return "\n".join([f"Inputs: {wires}", *lines, f"Outputs: {wires}"])


def _spiders(count):
    """A diagram with about that many generators."""
    return load(circuit(3 * count // 4, ["t {a};", "sx {a};", "cx {a},{b};"]).encode())


def own_file(generators):
    return dumps(_spiders(generators))


def pyzx_file(vertices):
    return dumps(_spiders(vertices), "pyzx")


def older_file(vertices):
    graph = diagram_to_pyzx(_spiders(vertices))
    tables = {"wire_vertices": {}, "node_vertices": {}}
    for v in graph["vertices"]:
        data = {"type": "ZZX"[v["t"]], "value": v.get("phase", "")}
        entry = {"annotation": {"coord": v["pos"]}, "data": data}
        tables["node_vertices" if v["t"] else "wire_vertices"][f"v{v['id']}"] = entry
    edges = {k: {"src": f"v{s}", "tgt": f"v{t}"} for k, (s, t, _) in enumerate(graph["edges"])}
    return json.dumps({**tables, "undir_edges": edges})


def tikz_file(vertices):
    graph = diagram_to_pyzx(_spiders(vertices))
    lines = [r"\begin{tikzpicture}"]
    for v in graph["vertices"]:
        style, (x, y) = ("none", "Z dot", "X dot")[v["t"]], v["pos"]
        label = r"$\frac{\pi}{4}$" if "phase" in v else ""
        lines.append(rf"\node [style={style}] ({v['id']}) at ({x}, {-y}) {{{label}}};")
    lines += [rf"\draw ({s}) to ({t});" for s, t, _ in graph["edges"]]
    return "\n".join([*lines, r"\end{tikzpicture}"])


FILES = {
    "OpenQASM, exact angles": toffoli_circuit,
    "OpenQASM, radians": radians_circuit,
    ".qc": qc_file,
    "Quipper": quipper_file,
    "zxgoi": own_file,
    "PyZX JSON": pyzx_file,
    "older JSON": older_file,
    "TikZ": tikz_file,
}


def seconds(text):
    data, start = text.encode(), time.process_time()
    load(data)
    return time.process_time() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[10_000, 100_000])
    sizes = parser.parse_args().sizes
    print("| Gates or vertices |", " | ".join(f"{size:,}" for size in sizes), "|")
    print("|---" * (1 + len(sizes)) + "|")
    for name, make in FILES.items():
        seconds(make(100))  # loads the reader
        print(
            f"| {name} |", " | ".join(f"{seconds(make(n)):.2f} s" for n in sizes), "|", flush=True
        )


if __name__ == "__main__":
    main()
