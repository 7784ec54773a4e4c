"""The Quantomatic dialect, and ZXLive's proofs and rules."""

import json

import numpy as np
import pytest

from zxgoi import InvalidInput, evaluate, parse_amplitude
from zxgoi_oracle.formats.loading import load, read


def chain(*nodes, marks=({"input": 0}, {"output": 0}), **more):
    names = ["b0", *(f"v{k}" for k in range(len(nodes))), "b1"]
    ends = zip(("b0", "b1"), (0, 9), marks, strict=True)
    return {
        "wire_vertices": {b: {"annotation": {"coord": [x, 0], **mark}} for b, x, mark in ends},
        "node_vertices": {
            f"v{k}": {
                "annotation": {"coord": [k + 1, 0], **node.pop("annotation", {})},
                "data": node,
            }
            for k, node in enumerate(nodes)
        },
        "undir_edges": {
            f"e{k}": {"src": names[k + 1], "tgt": names[k]} for k in range(len(nodes) + 1)
        },
        **more,
    }


@pytest.mark.parametrize(
    ("file", "corner", "note"),
    [
        (chain({}), "1", None),
        (chain({"value": "7\\pi/4"}), "e^(-iπ/4)", None),
        (chain({"type": "X", "value": "\\pi/2"}), "(1+i)/2", None),
        (chain({"type": "hadamard", "is_edge": "true"}), "-1/√2", None),
        (chain(*({"type": "hadamard", "is_edge": "true"} for _ in "ab")), "1", None),
        (chain({"type": "hadamard", "is_edge": "false", "value": "π/2"}), "i", None),
        (chain({"type": "hadamard", "is_edge": "false"}), "1", "as in PyZX"),
        (chain({"type": "hadamard"}), "-1", "as in QuiZX"),
        (chain({"type": "Z_box", "annotation": {"label": "π/2"}}), "1/2", "π counts as 1"),
        (chain({"type": "W_input"}, {"type": "W_output"}), "1", None),
        (chain({"value": "2⋅k"}, variable_types={"k": True}), "1", None),
        (chain({}, scalar='{"power2": 2, "phase": "1/2"}'), "2i", None),
        (chain({}, scalar={"power2": 2, "phase": "0"}), "2", None),
        (chain({}, scalar='{"phase": "1/2", "floatfactor": 3.0}'), "~3i", "QuiZX rounds"),
        (chain({"value": "π"}, marks=({}, {})), "-1", "read off the layout"),
    ],
)
def test_vertex(parse, file, corner, note):
    document = parse(file)
    assert evaluate(document.diagram)["1", "1"] == parse_amplitude(corner)
    assert note in document.notes[0] if note else not document.notes


def test_ground_edge_types_and_bends(parse):
    assert evaluate(parse(chain({"ground": True})).diagram).entries.keys() == {
        ("0|0",) * 2,
        ("1|1",) * 2,
    }
    file = chain({})
    file["wire_vertices"]["v0"] = file["node_vertices"].pop("v0")
    file["undir_edges"]["e0"]["type"] = "hadamard"
    assert evaluate(parse(file).diagram)["1", "1"] == parse_amplitude("-1/√2")


def test_wires_marked_true_count_from_the_top_and_numbered_ones_by_number(parse):
    def file(upper, lower):
        wires = {"lower": ([0, -1], lower), "upper": ([0, 0], upper)}
        return {
            "wire_vertices": {
                name: {"annotation": {"coord": at, "input": mark, "output": False}}
                for name, (at, mark) in wires.items()
            },
            "node_vertices": {
                "one": {"data": {"type": "X", "value": "π"}},
                "zero": {"data": {"type": "X"}},
            },
            "undir_edges": {
                "a": {"src": "upper", "tgt": "one"},
                "b": {"src": "lower", "tgt": "zero"},
            },
        }

    assert evaluate(parse(file(True, True)).diagram).entries == {("", "10"): 2}
    assert parse(file(True, True)).notes[0].endswith("count from the top: upper, lower")
    assert evaluate(parse(file(1, 0)).diagram).entries == {("", "01"): 2}
    with pytest.raises(InvalidInput, match="lower is input 0 too"):
        parse(file(0, 0))


@pytest.mark.parametrize("count", range(1, 6))
def test_hadamard_nodes_in_a_row_or_a_ring_are_plain_hs(parse, count):
    file = chain(*({"type": "hadamard", "is_edge": "true"} for _ in range(count)))
    file["node_vertices"] = dict(sorted(file["node_vertices"].items(), key=lambda v: v[0] < "v2"))
    row = parse(file).diagram
    assert [g.kind for g in row.generators if g.kind != "Z"] == ["H"] * count
    assert evaluate(row)["1", "1"] == parse_amplitude("-1/√2" if count % 2 else "1")
    del file["wire_vertices"], file["undir_edges"][f"e{count}"]
    file["undir_edges"]["e0"]["tgt"] = f"v{count - 1}"
    assert evaluate(parse(file).diagram)["", ""] == (0 if count % 2 else 2)


def test_faults(refusal):
    assert "$.node_vertices.v0.data.type: there is no vertex type 'Y'" in refusal(
        chain({"type": "Y"})
    )
    assert "!-boxes" in refusal(chain({}, bang_boxes={"bx0": {"contents": ["v0"]}}))
    file = chain({"type": "hadamard", "is_edge": "true"})
    file["undir_edges"]["loop"] = {"src": "v0", "tgt": "v0"}
    assert (
        refusal(file)
        == "$.node_vertices.v0: a Hadamard gate has 2 edges and no ground, but this has 4 legs"
    )


@pytest.mark.parametrize("wrap", [lambda value: value, json.dumps])
def test_proof(parse, refusal, on_a_wire, wrap):
    def stage(quarters):
        return wrap(
            on_a_wire({"phase": f"{quarters}π/4"}, scalar=wrap({"power2": 0, "phase": "0"}))
        )

    inner = [wrap({"rule": "b", "graph": stage(2)}), wrap({"rule": "c", "graph": stage(3)})]
    steps = [
        wrap({"rule": "a", "display_name": "fuse", "graph": stage(1), "grouped_rewrites": None}),
        wrap({"rule": "group", "graph": stage(3), "grouped_rewrites": inner}),
    ]
    file = {"initial_graph": stage(0), "proof_steps": steps}
    proof = parse(file)
    assert (proof.kind, proof.labels) == ("proof", ("start", "fuse", "b", "c"))
    assert [d.generators[0].phase.constant * 4 for d in proof.diagrams] == [0, 1, 2, 3]
    assert parse(file, stage=2).diagram == proof.diagrams[2]
    assert refusal(file, stage=4) == "--stage is from 0 to 3, not 4"
    with pytest.raises(InvalidInput, match="a proof with 4 diagrams; choose one with --stage"):
        load(file)
    steps.append(wrap({"rule": "d", "graph": stage("?")}))
    assert refusal(file).startswith("$.proof_steps[2].graph.vertices[1].phase: ")


def test_a_step_keeps_the_wire_order_when_a_spider_is_dragged_past_a_boundary(parse, on_a_wire):
    first, moved = (on_a_wire({"pos": [row, 0]}, inputs=[], outputs=[]) for row in (1, 5))
    proof = parse({"initial_graph": first, "proof_steps": [{"rule": "move", "graph": moved}]})
    assert proof.diagrams[0] == proof.diagrams[1]


def test_rule(parse, on_a_wire):
    sides = {"lhs_graph": json.dumps(chain({"value": "a"})), "rhs_graph": on_a_wire({"phase": "b"})}
    rule = parse({**sides, "name": "r", "description": ""}, values={"a": "b"})
    assert (rule.kind, rule.variables) == ("rule", {"a", "b"})
    assert evaluate(rule.diagrams[0]) == evaluate(rule.diagrams[1])


def test_corpus_files(corpus, dense):
    folder = corpus / "diagrams"
    for choice, scale in ((None, 2), ("hadamard", 16)):
        unitary = scale * dense(load(folder / "4-qubit-unitary.qgraph", bare_hbox=choice))
        assert np.allclose(unitary @ unitary.conj().T, np.eye(16))
    assert len(read(folder / "demo.zxp").diagrams) == 3
    assert evaluate(read(folder / "demo.zxp").diagrams[0]) == evaluate(load(folder / "demo.zxg"))
    assert read(folder / "demo.zxr").kind == "rule"
    assert read(folder / "xx_stab.zxg").variables == {"k_1", "k_2"}
