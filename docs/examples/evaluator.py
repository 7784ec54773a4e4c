"""An adapter by which `zxgoi conform` and `zxgoi fuzz` ask a tool for matrices."""

import json
import sys

import numpy as np

from zxgoi_oracle import load
from zxgoi_oracle.testing import to_pyzx


def matrix_of(diagram):
    """Call your tool here. Rows are outputs, and the first wire is the most significant bit."""
    return to_pyzx(load(diagram)).to_matrix()


def bits(index, wires):
    return format(index, f"0{len(wires)}b") if wires else ""


def entries_of(diagram):
    inputs, outputs = diagram["inputs"], diagram["outputs"]
    return [
        {"out": bits(row, outputs), "in": bits(column, inputs), "re": z.real, "im": z.imag}
        for (row, column), z in np.ndenumerate(matrix_of(diagram))
        if z
    ]


for line in sys.stdin:
    request = json.loads(line)
    if request["op"] == "hello":
        answer = {"protocol": 1, "name": "my tool", "levels": [1]}  # level 1: matrices only
    elif len(request["diagram"]["inputs"] + request["diagram"]["outputs"]) > 16:
        answer = {"id": request["id"], "unsupported": "the matrix is too large"}
    else:
        answer = {"id": request["id"], "entries": entries_of(request["diagram"])}
    print(json.dumps(answer), flush=True)
