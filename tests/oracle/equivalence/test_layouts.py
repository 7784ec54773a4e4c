"""Finding orders: `--layout auto`, `--permute-outputs auto`, and the hints that name an order."""

import io
import json
import random
import re
import subprocess
import sys
from dataclasses import replace
from itertools import permutations

import pytest

from circuits import built, random_gates
from zxgoi import InvalidInput, single, z
from zxgoi_oracle import equiv, read
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.api import posed
from zxgoi_oracle.equivalence.result import equivalence_to_json
from zxgoi_oracle.equivalence.wires.choices import Choices
from zxgoi_oracle.equivalence.wires.columns import Columns
from zxgoi_oracle.formats.common.document import Document

ARITY = {"h": 1, "t": 1, "x": 1, "sx": 1, "ry(0.4321)": 1, "cx": 2, "cz": 2, "ccx": 3}
EXACT = ["h", "t", "x", "sx", "cx", "cx", "cz"]
ROUNDED = [*EXACT, "ry(0.4321)"]


def text(width, gates, measured=(), head=""):
    lines = [f"{name} {', '.join(f'q[{wire}]' for wire in wires)};" for name, *wires in gates]
    lines += [f"c[{bit}] = measure q[{wire}];" for bit, wire in enumerate(measured)]
    bits = f"bit[{len(measured)}] c;" * bool(measured)
    return "\n".join(
        [f'OPENQASM 3; include "stdgates.inc"; {head} qubit[{width}] q; {bits}', *lines]
    )


def circuit(*arguments, **named):
    return read(io.StringIO(text(*arguments, **named)))


def drawn(source, width, count, names=EXACT):
    names = [name for name in names if ARITY[name] <= width]
    return [(n, *source.sample(range(width), ARITY[n])) for n in source.choices(names, k=count)]


def routed(source, gates, width):
    """The gates on a line, with swaps as three CNOTs; and where each wire starts and ends."""
    initial = source.sample(range(width), width)
    place, result = list(initial), []
    for name, *wires in gates:
        while len(wires) == 2 and abs(gap := place[wires[1]] - place[wires[0]]) > 1:
            here = place[wires[0]]
            there = here + (1 if gap > 0 else -1)
            result += [("cx", here, there), ("cx", there, here), ("cx", here, there)]
            place[place.index(there)], place[wires[0]] = here, there
        result.append((name, *(place[wire] for wire in wires)))
    return result, initial, place


def again(a, b, result, **options):
    """The comparison with the options that a result reports."""
    found = equivalence_to_json(result)
    orders = {"permute_inputs": found["input_order"], "permute_outputs": found["output_order"]}
    return equiv(a, b, **options | orders | {"ancillas": found["ancillas"]})


@pytest.mark.parametrize("names", [EXACT, ROUNDED], ids=["exact", "rounded"])
@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("spare", [0, 5])
def test_a_routed_circuit_is_equal_to_its_source(names, measure, spare):
    source = random.Random(spare + measure)
    gates = drawn(source, 20, 150, names)
    moved, initial, final = routed(source, gates, 20 + spare)
    a, b = (
        circuit(20, gates, range(20 * measure)),
        circuit(20 + spare, moved, final[: 20 * measure]),
    )
    result = equiv(a, b, layout="auto")
    assert result.ok
    assert list(result.input_order[:20]) == initial[:20]
    assert list(result.output_order[:20]) == final[:20]
    assert result.ancillas == tuple(range(20, 20 + spare))
    assert again(a, b, result).ok
    backwards = equiv(b, a, layout="auto")
    assert backwards.ok
    assert again(b, a, backwards).ok


def test_one_qubit_gates_tell_wires_apart_whose_meetings_are_alike():
    source, gates = random.Random(0), [("ry(0.1)", 28), ("ry(0.2)", 29)]
    for pair in range(0, 28, 2):
        gates += [("h", pair), ("cz", pair, pair + 1), (f"ry({(pair + 1) / 10})", pair + 1)]
    moved, initial, _ = routed(source, gates, 32)
    result = equiv(circuit(30, gates), circuit(32, moved), layout="auto")
    assert (result.ok, list(result.input_order[:30])) == (True, initial[:30])


def test_a_layout_is_found_for_all_values_of_the_parameters():
    source, head = random.Random(1), "input float[64] s;"
    gates = [(f"crz({k + 1} * s)", k, (5 * k + 3) % 16) for k in range(16)]
    moved, _, _ = routed(source, gates, 16)
    result = equiv(circuit(16, gates, head=head), circuit(16, moved, head=head), layout="auto")
    assert (result.ok, result.variables) == (True, ("s",))


def test_a_layout_is_found_when_the_circuits_share_no_blocks():
    # The same parities, computed in another order.
    a = [("t", 0), ("cx", 0, 1), ("cx", 1, 2), ("cx", 2, 3), ("cx", 3, 4), ("x", 2)]
    b = [("t", 0), *(("cx", i, j) for j in (4, 3, 2, 1) for i in range(j)), ("x", 2)]
    place = [3, 0, 5, 1, 2]
    b = [(name, *(place[wire] for wire in wires)) for name, *wires in b]
    result = equiv(circuit(5, a), circuit(6, b), layout="auto")
    assert (result.ok, list(result.input_order[:5])) == (True, place)


def test_a_resynthesised_circuit_is_placed_by_simulation():
    # Its columns have 2^13 entries, too many to list, and B has each CNOT by way of a third wire.
    source, gates = random.Random(7), []
    for _ in range(30):
        wires = source.sample(range(13), 3)
        gates.append(([(f"ry({source.uniform(1, 2):.3f})", wire) for wire in wires[:2]], *wires))
    start = [("h", wire) for wire in range(13)]
    a = start + [g for turns, i, j, _ in gates for g in (*turns, ("cx", i, j))]
    b = start + [g for turns, i, j, k in gates for g in (*turns, *[("cx", i, k), ("cx", k, j)] * 2)]
    moved, initial, _ = routed(source, b, 14)
    result = equiv(circuit(13, a), circuit(14, moved), layout="auto")
    assert (result.ok, list(result.input_order[:13])) == (True, initial[:13])


def test_no_order_is_ruled_out_where_a_bit_could_be_discarded():
    a, b = circuit(2, [("x", 0)], [0]), circuit(2, [("x", 0)], [1, 0])
    options = {"measured": True, "discard": "0"}
    assert equiv(a, b, permute_outputs="2,1,0,3", **options).ok
    assert equiv(a, b, permute_outputs="auto", **options).verdict != "different"
    assert "Only B has the classical bit c[1]." in equiv(a, b, measured=True).notes


def test_both_orders_of_a_diagram_are_found():
    a = built(4, random_gates(4, 30, 1))
    b = replace(a, inputs=a.inputs[::-1], outputs=(*a.outputs[1:], a.outputs[0]))
    result = equiv(a, b, layout="auto")
    assert result.ok
    assert again(a, b, result).ok


def test_a_fault_is_reported_under_the_best_layout():
    source = random.Random(2)
    gates = drawn(source, 16, 200, ROUNDED)
    moved, initial, final = routed(source, [*gates[:90], ("t", 3), *gates[90:]], 18)
    a, b = circuit(16, gates), circuit(18, moved)
    result = equiv(a, b, layout="auto", up_to="phase")
    assert (result.verdict, result.other_orders) == ("different", "open")
    assert (list(result.input_order[:16]), list(result.output_order[:16])) == (
        initial[:16],
        final[:16],
    )
    assert "under the best layout that was found" in result.message.splitlines()[0]
    assert "No layout" not in result.message
    assert result.repair
    assert "a repair holds only under them" in result.message
    assert "try --layout auto" in equiv(a, b).message


def test_a_fault_that_looks_like_a_swap_does_not_move_the_outputs():
    gates = drawn(random.Random(8), 12, 160, ROUNDED)
    faulty = [*gates[:60], ("cx", 2, 7), ("cx", 7, 2), *gates[60:]]
    result = equiv(circuit(12, gates), circuit(12, faulty), layout="auto")
    assert (result.verdict, result.output_order) == ("different", tuple(range(12)))


def test_a_layout_does_not_move_classical_bits():
    gates = [("x", 0), ("cx", 0, 1)]
    a, b = circuit(2, gates, [0, 1]), circuit(2, gates, [1, 0])
    result = equiv(a, b, layout="auto")
    assert (result.verdict, result.other_orders) == ("different", "ruled out")
    assert equiv(a, b, layout="auto", permute_outputs="auto").output_order == (0, 1, 3, 2)


def test_a_discarded_output_may_move():
    options = {"ancillas": "1", "discard": "1", "permute_outputs": "auto"}
    assert equiv(circuit(1, []), circuit(2, [("swap", 0, 1)]), **options).output_order == (1, 0)
    teleport = """OPENQASM 3; include "stdgates.inc"; qubit[3] q; bit[2] c;
        h q[1]; cx q[1], q[2]; cx q[0], q[1]; h q[0]; c[0] = measure q[0]; c[1] = measure q[1];
        if (c[1]) x q[2]; if (c[0]) z q[2];"""
    options = {"ancillas": "1,2", "discard": "1-4", "permute_outputs": "auto"}
    a = circuit(1, [])
    assert equiv(a, read(io.StringIO(teleport)), **options).output_order[0] == 2
    wrong = equiv(a, read(io.StringIO(teleport.replace("z q", "s q"))), **options)
    assert "No order of the outputs makes them equal." in wrong.notes


def test_an_order_may_not_discard_more_than_a_file_does():
    a, b = (
        read(io.StringIO("// o 0\n" + text(2, [("h", wire), ("x", 1 - wire)]))) for wire in (0, 1)
    )
    assert equiv(a, b, layout="auto").verdict == "different"
    assert equiv(a, b, permute_outputs="1,0").ok  # nothing is left to compare
    assert equiv(a, b, permute_outputs="auto").verdict == "different"
    assert "another order" not in equiv(a, b).message


def test_an_order_is_not_ruled_out_within_the_tolerance():
    # The added gates move every column a little.
    a = circuit(3, [("h", 0), ("ccx", 0, 1, 2), ("t", 1)])
    b = replace(a.diagram, outputs=a.diagram.outputs[::-1])
    moved = circuit(3, [("ry(0.05)", 2), ("h", 0), ("ccx", 1, 0, 2), ("t", 1), ("ry(0.05)", 0)])
    assert equiv(moved, b, permute_outputs="auto", tolerance=0.1).output_order == (2, 1, 0)
    assert equiv(moved, b, permute_outputs="auto", tolerance=0.001).verdict == "different"


def test_columns_rule_out_only_what_the_tolerance_cannot_explain():
    def left(a, b, **settings):
        choices = Choices(posed([a, b], settings), free=False, pinned=False)
        columns = Columns(choices, Limits(), 100)
        return [orders.outputs for orders in columns.orders(choices.allowed())], columns.sound

    a, b = circuit(2, [("h", 0)]), circuit(2, [("h", 0), ("ry(0.05)", 1), ("swap", 0, 1)])
    assert left(a, b, tolerance=0.03) == ([(1, 0)], True)
    assert left(a, b, tolerance=1e-5) == ([], True)
    # A column of a diagram may be tiny, and then any small change can turn it.
    assert not left(a, Document.of(b.diagram), tolerance=0.001)[1]


def test_no_order_is_claimed_among_too_many_to_compare():
    # No column tells the outputs apart, and 9! orders are left.
    a, b = (single(z("i", [f"o{k}" for k in range(9)], phase)) for phase in ("1/4", "-1/4"))
    assert equiv(a, b, permute_outputs="auto").verdict == "undecided"


def test_close_unitaries_have_no_other_order():
    gates = drawn(random.Random(3), 30, 1200, ROUNDED)
    a, b = circuit(30, gates), circuit(30, [*gates[:500], ("rz(0.02)", 4), *gates[500:]])
    assert equiv(a, b, permute_outputs="auto", up_to="phase").other_orders == "ruled out"


def small_case(seed):
    """Two small circuits, often a permutation apart, and some options."""
    source = random.Random(seed)
    width, spare, measure = source.choice([2, 3]), source.random() < 0.3, source.random() < 0.25
    width -= spare and width == 3
    gates = drawn(source, width, source.randrange(7), source.choice([EXACT, ROUNDED]))
    changed = list(gates)
    for _ in range(source.choice([0, 1, 1, 2])):
        fault = source.choice([*drawn(source, width, 3), ("ry(0.02)", 0)])
        changed.insert(source.randrange(len(changed) + 1), fault)
    moved, initial, final = routed(source, changed, width + spare)
    options = {"up_to": source.choice(["exact", "phase", "scalar"])}
    optional = {
        "discard": [source.randrange(width + spare)],
        "ancillas": [0],
        "tolerance": 0.05,
        "input": "x1" + "x" * (width + spare - 2),
    }
    options |= {name: value for name, value in optional.items() if source.random() < 0.25}
    if measure:
        options.pop("input", None)
        options["measured"] = source.random() < 0.5
    if "discard" in options:
        options.pop("input", None)
    options["ancillas"] = [*options.get("ancillas", ()), *[width] * spare]
    a, b = circuit(width, gates, [0] * measure), circuit(width + spare, moved, final[:measure])
    return a, b, options, initial, measure


def check_against_all_orders(seed):
    a, b, options, initial, bits = small_case(seed)
    wires = range(len(initial))
    if seed % 2:
        search = {"layout": "auto"}
        outputs = [(*order, *[len(wires)] * bits) for order in permutations(wires)]
        orders = [(i, o) for i in permutations(wires) for o in outputs]
    else:
        search = {"permute_inputs": initial, "permute_outputs": "auto"}
        orders = [(initial, o) for o in permutations(range(len(wires) + bits))]
    result = equiv(a, b, **options, **search)
    if result.ok:
        assert again(a, b, result, **options).ok
    else:
        assert result.other_orders == "ruled out"
        for inputs, outputs in orders:
            assert not equiv(a, b, **options, permute_inputs=inputs, permute_outputs=outputs).ok
    return result.verdict


def test_the_search_agrees_with_trying_all_orders():
    assert {check_against_all_orders(seed) for seed in range(10)} == {"equal", "different"}


@pytest.mark.parametrize("spare", [0, 2])
def test_a_hint_gives_the_options_that_mend_it(spare):
    source = random.Random(4)
    gates = drawn(source, 6, 40)
    a, b = circuit(6, gates), circuit(6 + spare, routed(source, gates, 6 + spare)[0])
    result = equiv(a, b)
    assert result.verdict == "different"
    options = re.findall(r"--(ancillas|permute-\w+) ([0-9,-]+)", result.notes[0])
    assert "--layout auto" in result.notes[0]
    assert equiv(a, b, **{name.replace("-", "_"): value for name, value in options}).ok


def test_a_fault_gets_no_hint():
    gates = drawn(random.Random(5), 10, 100)
    result = equiv(circuit(10, gates), circuit(10, [*gates[:40], ("cx", 2, 7), *gates[40:]]))
    assert (result.verdict, result.notes) == ("different", ())
    gates = [("h", wire) for wire in range(60)]
    assert not equiv(circuit(60, gates), circuit(60, [*gates, ("x", 5)])).notes


def test_a_hard_comparison_is_given_up_for_a_layout(monkeypatch):
    from zxgoi_oracle.equivalence.wires import given

    monkeypatch.setattr(given, "_HARD", 0)
    monkeypatch.setattr(given, "_HOPELESS", 0)
    a, b = circuit(2, [("h", 0), ("cx", 0, 1)]), circuit(2, [("h", 1), ("cx", 1, 0)])
    result = equiv(a, b)
    assert (result.verdict, "--layout auto" in result.notes[0]) == ("undecided", True)
    assert equiv(a, b, seconds=60).verdict == "different"
    assert equiv(a, a).ok


def test_the_command_and_its_certificate(tmp_path):
    source = random.Random(6)
    gates = drawn(source, 9, 40)
    (tmp_path / "a.qasm").write_text(text(9, gates))
    (tmp_path / "b.qasm").write_text(text(10, routed(source, gates, 10)[0]))

    def run(*arguments):
        command = [sys.executable, "-X", "importtime", "-m", "zxgoi_oracle", *arguments, "--json"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
        return json.loads(done.stdout), done.stderr

    printed, imports = run("equiv", "a.qasm", "b.qasm", "--layout", "auto")
    assert (printed["ok"], printed["ancillas"], len(printed["input_order"])) == (True, [9], 10)
    assert " numpy" not in imports
    run("equiv", "a.qasm", "b.qasm", "--layout", "auto", "--certificate", "c.json")
    assert run("replay", "c.json", "--against", "a.qasm", "b.qasm")[0]["ok"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"layout": "1,0"}, "takes only auto"),
        ({"layout": "auto", "permute_inputs": "1,0"}, "finds both orders"),
        ({"layout": "auto", "permute_outputs": [1, 0]}, "finds both orders"),
        ({"layout": "auto", "output": "00"}, "takes no --output"),
    ],
)
def test_options_that_clash_are_refused(options, message):
    with pytest.raises(InvalidInput, match=message):
        equiv(circuit(2, []), circuit(2, []), **options)


def test_the_routed_pairs_of_the_corpus(corpus):
    folder = corpus / "compiled"
    pairs = json.loads((folder / "pairs.json").read_text())
    routed = [
        n for n, pair in pairs.items() if re.search("_line|_hex", n) and pair["truth"] == "equal"
    ]
    assert routed
    for name in routed:
        files = (folder / side / f"{name}.qasm" for side in ("source", "compiled"))
        assert equiv(*files, layout="auto", up_to="phase").ok, name
