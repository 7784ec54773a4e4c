"""Repairs: what they say, and that the mended file is equal to A."""

import json
import pickle
import random
from dataclasses import replace

import pytest

from zxgoi.errors import InvalidInput
from zxgoi.numbers.phase import Phase
from zxgoi_oracle import equiv, load
from zxgoi_oracle.equivalence.repair import mending

HEAD = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg a[3];\nqreg b[27];\n'


def layers(seed, count):
    """Gates that leave a fault between them no other place."""
    rng, names = random.Random(seed), ["a[0]", "a[1]", "a[2]", *(f"b[{k}]" for k in range(27))]
    pairs = [("a[0]", "a[1]"), ("a[2]", "b[0]"), *(rng.sample(names, 2) for _ in range(count))]
    return [
        f"u3(1,2,3) {p};\nu3(3,2,1) {q};\ncz {p},{q};\nu3(1,1,2) {p};\nu3(2,1,1) {q};\n"
        for p, q in pairs
    ]


def around(middle):
    """A file in which `middle` starts on line 215."""
    return (HEAD + "".join(layers(0, 40)[::-1]) + middle + "".join(layers(1, 70))).encode()


def mended(a, b, **settings):
    repair = equiv(a, b, **settings).repair
    assert equiv(a, repair.mended, **settings).ok
    return repair


@pytest.mark.parametrize(
    ("right", "wrong", "sentence"),
    [
        (
            "rz(0.30) b[0];\n",
            "rz(0.31) b[0];\n",
            "line 216: `rz(0.31) b[0]` should be `rz(0.3) b[0]`",
        ),
        ("rz(pi/8) a[1];\n", "rz(7*pi/8) a[1];\n", "`rz(7*pi/8) a[1]` should be `rz(pi/8) a[1]`"),
        ("cz a[0],a[1];\n", "", "after line 215: `cz a[0],a[1]` is missing"),
        ("", "  ry(0.2) a[1];\n", "line 216: `ry(0.2) a[1]` should be removed"),
        ("cx a[0],a[1];\n", "cx a[1],a[0];\n", "`cx a[1],a[0]` should be `cx a[0],a[1]`"),
        ("cx a[0],a[1];\n", "cx a[0],a[2];\n", "`cx a[0],a[2]` should be `cx a[0],a[1]`"),
        ("t a[1];\n", "tdg a[1];\n", "`tdg a[1]` should be `t a[1]`"),
        ("ccx a[0],a[1],a[2];\n", "", "`ccx a[0],a[1],a[2]` is missing"),
        ("swap a[0],a[2];\n", "", "`swap a[0],a[2]` is missing"),
        ("cu3(1,pi/3,3) a[1],a[2];\n", "cu3(1,pi/3,2) a[1],a[2];\n", "`cu3(1,pi/3,3) a[1],a[2]`"),
    ],
)
def test_one_gate_is_changed_added_or_removed(right, wrong, sentence):
    fence = "barrier a; ch a[0],a[2]; ch a[2],a[1]; ch a[1],b[0]; ch b[0],a[0];\n"
    a, b = (around(fence + middle + fence) for middle in (right, wrong))
    repair = mended(a, b, up_to="phase")
    assert sentence in str(repair)
    assert sentence in str(equiv(a, b, up_to="phase"))
    assert abs(len(repair.mended.splitlines()) - len(b.splitlines())) <= 1


def test_other_places_are_named_and_would_do():
    line = "rz({}) a[0];\ncx a[0],a[1];\nrz(0.5) a[0];\n"
    repair = mended(around(line.format("pi/4")), around(line.format(0.9)), up_to="phase")
    assert (repair.line, repair.text, repair.wires) == (215, "rz(pi/4) a[0];", (0,))
    assert 217 in repair.others


@pytest.mark.parametrize(
    "missing",
    [
        "h a[0];\ncx a[0],a[1];\n",
        "rxx(0.3) a[0],a[1];\nry(1) a[0];\nrzz(0.7) a[0],a[1];\nrx(2) a[1];\nryy(1) a[0],a[1];\n",
        "cx a[0],a[1];\nrx(0.4) a[1];\ncx a[1],a[2];\nh a[0];\n",
    ],
)
@pytest.mark.parametrize("up_to", ["exact", "phase"])
def test_a_few_gates_on_up_to_three_wires(missing, up_to):
    repair = mended(around(missing), around(""), up_to=up_to)
    assert len(repair.wires) <= 3
    assert 2 <= len(repair.text.splitlines()) <= 30


def test_the_global_phase_is_mended_if_it_counts():
    a, b = (f"OPENQASM 3; qubit q;\n{gates}\n".encode() for gates in ("gphase(pi/3); h q;", "x q;"))
    assert str(mended(a, b)).endswith("should be `h q`. The global phase needs `gphase(pi/3)` too.")
    assert mended(around("rz(1) a[0];\n"), around("u1(1) a[0];\n")).phase.startswith("rz(1)")


@pytest.mark.parametrize(
    ("template", "right", "wrong"),
    [
        (".v a b c\nBEGIN\nH a\ntof a b c\n{}\nH c\ntof c b\nEND\n", "T* c", "T c"),
        (".v a b c\nBEGIN\nH a\nH b\n{}\nH a\nH b\nEND\n", "tof a b", "tof b a"),
        (".numvars 3\n.variables a b c\n.begin\nt2 b c\n{}\nt2 c a\n.end\n", "t3 a b c", "t2 a c"),
        (
            'Inputs: 4:Qbit, 7:Qbit\nQGate["H"](4)\n{}\nOutputs: 4:Qbit, 7:Qbit\n',
            'QGate["not"](7) with controls=[+4]',
            'QGate["not"](4) with controls=[+7]',
        ),
    ],
)
def test_a_repair_is_in_the_dialect_of_b(template, right, wrong):
    a, b = (template.format(line).encode() for line in (right, wrong))
    assert mended(a, b).mended == a


def test_a_live_circuit_gives_the_index_of_the_instruction():
    qiskit = pytest.importorskip("qiskit")
    a, b = qiskit.QuantumCircuit(3), qiskit.QuantumCircuit(3)
    for circuit, angle in ((a, 0.3), (b, 0.31)):
        circuit.h(0)
        circuit.barrier()
        circuit.cx(0, 1)
        circuit.ry(angle, 1)
        circuit.cx(2, 1)
    assert str(equiv(a, b).repair) == "B, instruction 3: `ry(0.31) q[1]` should be `ry(0.3) q[1]`."


def test_under_a_layout_with_ancillas_and_measurements():
    source = "h q[0]; cx q[0],q[1]; ry(0.4) q[1]; cx q[1],q[2]; h q[1];"
    routed = (
        "h q[4]; swap q[0],q[1]; swap q[4],q[1]; cx q[1],q[2]; ry(0.5) q[2]; cx q[2],q[3]; h q[2];"
    )

    def file(width, gates, ends):
        reads = "".join(f"measure q[{wire}] -> c[{k}];" for k, wire in enumerate(ends))
        return f"OPENQASM 2.0; qreg q[{width}]; creg c[3]; {gates} {reads}".encode()

    a, b = file(3, source, [0, 1, 2]), file(5, routed, [1, 2, 3])
    repair = mended(a, b, ancillas=[3, 4], permute_inputs=[4, 2, 3], measured=True)
    assert repair.mended == b.replace(b"0.5", b"0.4")


def test_a_narrow_circuit_is_mended_though_no_block_cancels():
    a = (
        HEAD.replace("b[27]", "b[1]")
        + "cx a[0],a[2]; cx a[1],a[2]; t a[2]; cx a[1],a[2]; cx a[0],a[2];"
    )
    b = a[: a.index("cx")] + "cx a[2],a[1]; cx a[1],a[0]; s a[0]; cx a[1],a[0]; cx a[2],a[1];"
    assert mended(a.encode(), b.encode()).text == "t a[0];"


def test_two_faults_give_the_lines_that_do_not_cancel():
    a = around("cx b[20],b[21];\ncx b[24],b[25];\n")
    b = around("cx b[21],b[20];\ncx b[25],b[24];\n")
    result = equiv(a, b)
    assert result.repair is None
    for side in result.uncancelled:
        assert {215, 216} <= set(side.places)
        assert {23, 24, 27, 28} <= set(side.wires)
        assert len(side.places) < 100
    assert "What does not cancel in B: " in str(result)


@pytest.mark.parametrize("as_circuit", [True, False])
def test_diagrams_give_their_generators(as_circuit):
    pyzx = pytest.importorskip("pyzx")
    graph = pyzx.generate.cliffordT(6, 120, p_t=0.3, seed=1)
    if not as_circuit:
        pyzx.full_reduce(graph)
    a = load(graph)
    k = [k for k, g in enumerate(a.generators) if g.phase.constant.denominator == 4][3]
    changed = replace(a.generators[k], phase=Phase.of(1) / 8)
    b = replace(a, generators=(*a.generators[:k], changed, *a.generators[k + 1 :]))
    _, own = equiv(a, b, up_to="scalar").uncancelled
    assert own.unit == "generator"
    assert k in own.places
    assert len(own.places) < len(b.generators) / 3


def test_a_repair_that_the_second_comparison_refutes_is_not_shown(monkeypatch):
    monkeypatch.setattr(mending.Mender, "_edited", lambda self, *_: self.source.text)
    assert equiv(around("x a[0];\n"), around("")).repair is None


def test_the_result_keeps_its_repair_when_pickled():
    result = pickle.loads(pickle.dumps(equiv(around("x a[0];\n"), around(""))))
    assert result.repair.mended


def test_the_command_writes_the_file_as_it_was_saved(tmp_path, run_zxgoi):
    a, b, out = (tmp_path / name for name in ("a.qasm", "b.qasm", "out.qasm"))
    for path, angle in ((a, "0.25"), (b, "0.5")):
        text = around(f"\try({angle}) a[1]; // π\n").decode().replace("\n", "\r\n")
        path.write_bytes(text.encode("utf-16"))
    done = run_zxgoi("equiv", a, b, "--repair", out, "--json")
    repair = json.loads(done.stdout)["repair"]
    assert (done.returncode, out.read_bytes()) == (1, a.read_bytes())
    assert (repair["line"], repair["wires"], repair["text"]) == (215, [1], "ry(0.25) a[1];")


def test_no_input_is_written_over(tmp_path):
    a, b, library = (tmp_path / name for name in ("a.qasm", "b.qasm", "mine.inc"))
    library.write_text("gate g q { h q; }")
    a.write_text('OPENQASM 2.0; include "mine.inc"; qreg q[1]; g q[0]; t q[0];')
    b.write_text(a.read_text().replace("t q[0]", "s q[0]"))
    (tmp_path / "link").symlink_to(b)
    for target in (a, b, library, tmp_path / "link"):
        with pytest.raises(InvalidInput, match="overwritten"):
            equiv(a, b, repair=target)
    assert equiv(a, a, repair=tmp_path / "out").ok
    assert not (tmp_path / "out").exists()
    equiv(a, b, repair=tmp_path / "out")
    assert (tmp_path / "out").read_text() == a.read_text()
