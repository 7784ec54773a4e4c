"""Wires of any dimension: the reference against the matrices, and both against NumPy."""

import re
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import Phase, find, given, settings, strategies as st

from zxgoi import (
    Amplitude,
    Diagram,
    InvalidInput,
    Machine,
    Run,
    State,
    Tensor,
    any_wire,
    bend_input,
    bend_output,
    box,
    cap,
    components,
    conjugate,
    connect,
    cpm,
    cup,
    down,
    evaluate,
    every_input,
    expand,
    fourier,
    ground,
    h,
    identity,
    parallel,
    parse_amplitude,
    parse_state,
    qudit_x,
    qudit_z,
    seeded_random,
    sequence,
    single,
    single_token,
    swap,
    up,
    x,
    z,
)
from zxgoi.linear_map import parse_basis
from zxgoi.machine import facing
from zxgoi.numbers.printing import surd_text
from zxgoi_checks import audit, matrix
from zxgoi_checks.matrices import generator_entries
from zxgoi_checks.strategies import admissible_states, diagrams
from zxgoi_oracle import to_numpy

ONE = Amplitude.of(1)
SIZES = st.sampled_from([3, 2, 1, 3, 4])
LOOSE = {"boxes": True, "scalars": True, "connected": False}
PURE = diagrams(dimensions=SIZES, max_generators=3, max_wires=3, **LOOSE)
MIXED = diagrams(dimensions=st.sampled_from([3, 1, 2]), grounds=True, max_generators=2, max_wires=2)


def digits(data, diagram, edges):
    return "".join(data.draw(st.sampled_from("0123"[:d] + "x")) for d in diagram.shape(edges))


def dense(diagram, **options):
    return to_numpy(evaluate(diagram, **options))


@given(PURE | MIXED, st.data())
def test_the_three_starts_give_the_matrix(diagram, data):
    whole = matrix(diagram)
    edge = data.draw(st.sampled_from(expand(diagram).edges or [None]))
    assert any_wire(diagram, edge).run() == whole
    into, out = (digits(data, diagram, side) for side in (diagram.inputs, diagram.outputs))
    assert every_input(diagram, into, output=out).run() == matrix(diagram, input=into, output=out)
    if diagram.inputs:
        last = str(diagram.dimension(diagram.inputs[0]) - 1)
        part = single_token(diagram, diagram.inputs[0], last).run()
        assert part == matrix(diagram, input=last.ljust(len(diagram.inputs), "x"))


@given(PURE | MIXED, st.data())
def test_any_admissible_state_passes_the_audit(diagram, data):
    state = data.draw(admissible_states(diagram, max_terms=2))
    assert parse_state(str(state)) == state
    report = audit(diagram, state=state, strategy=seeded_random(1))
    assert report.ok
    assert report.checks[-1].status == "holds"


def on_bits(token):
    return token._replace(bits=tuple(value % 2 for value in token.bits))


class CollidesOnBits(Machine):
    def collide(self, branch):
        pairs, rest = facing(branch.tokens)
        return super().collide(branch._replace(tokens=(*map(on_bits, sum(pairs, ())), *rest)))


def diffuses_on_bits(kind):
    class Faulty(Machine):
        def diffuse(self, branch, token, **options):
            if self.diagram.generators[self.ahead(token)].kind == kind:
                tokens = tuple(on_bits(t) if t == token else t for t in branch.tokens)
                branch, token = branch._replace(tokens=tokens), on_bits(token)
            return super().diffuse(branch, token, **options)

    return Faulty


@pytest.mark.parametrize("fault", ["collision", "box", "cup", "cap", "ground"])
def test_the_audit_catches_machines_that_are_right_only_on_qubits(fault):
    machine = CollidesOnBits if fault == "collision" else diffuses_on_bits(fault)
    cases = diagrams(
        dimensions=st.just(3), grounds=fault == "ground", max_generators=2, max_wires=2
    )
    quick = settings(phases=[Phase.generate], max_examples=300)
    found = find(cases, lambda diagram: not audit(diagram, machine=machine).ok, settings=quick)
    assert [v.invariant for v in audit(found, machine=machine).violations] == ["matrix-semantics"]
    assert audit(found).ok


@given(PURE)
def test_surgery_keeps_dimensions(diagram):
    whole = matrix(diagram)
    assert matrix(connect(diagram)) == whole
    assert len(components(connect(diagram))) == 1
    assert {
        e: d for p in components(diagram) for e, d in p.dimensions.items()
    } == diagram.dimensions
    assert np.allclose(to_numpy(matrix(conjugate(diagram))), to_numpy(whole).conj())
    if diagram.inputs:
        assert matrix(bend_output(bend_input(diagram))) == whole


@given(MIXED)
def test_cpm_is_the_mixed_map(diagram):
    mixed = evaluate(diagram, mixed=True).entries
    joined = {(out.replace("|", ""), into.replace("|", "")): v for (out, into), v in mixed.items()}
    assert evaluate(cpm(diagram)).entries == joined


@pytest.mark.parametrize("compute", [evaluate, matrix])
@pytest.mark.parametrize("d", [1, 3, 11])
def test_wiring(compute, d):
    loop = Diagram([], [], [cap("a", "b"), cup("a", "b")], dimensions={"a": d, "b": d})
    assert compute(loop).entries == {("", ""): d}
    assert compute(loop, mixed=True).entries == {("|", "|"): d * d}
    assert list(compute(identity(1, d)).entries) == [(str(k), str(k)) for k in range(d)]
    trace = Diagram(["a"], [], [ground("a")], dimensions={"a": d})
    assert compute(trace).entries == {("|", f"{k}|{k}"): 1 for k in range(d)}


def test_an_index_has_commas_only_on_a_side_with_a_dimension_over_ten():
    assert evaluate(swap(10, 3), input="92").entries == {("29", "92"): 1}
    assert evaluate(swap(11, 3), input="10,2").entries == {("2,10", "10,2"): 1}
    assert evaluate(swap(11, 3), input="10,2|0,1", mixed=True).entries == {
        ("2,10|1,0", "10,2|0,1"): 1
    }
    assert len(evaluate(swap(11, 3), input="x,2").entries) == 11
    split = single(box("a", ["b", "c"], Tensor(3, (((11, 2, 3), ONE),), shape=(12, 3, 4))))
    result = evaluate(split)
    assert result.entries == {("23", "11"): 1}
    assert (result.input_dimensions, result.output_dimensions) == ((12,), (3, 4))
    assert repr(split.generators[0]) == "box[11,2,3: 1](a → b, c)"


def test_a_mixed_map_is_in_the_order_of_its_array():
    keys = [out for out, _ in evaluate(identity(2, 3), mixed=True).entries]
    assert keys == sorted(keys)


def test_composition():
    there, back = single(fourier("a", "b", 3)), single(fourier("a", "b", 3, inverse=True))
    assert evaluate(sequence(there, back)) == evaluate(identity(1, 3))
    assert evaluate(sequence(swap(3, 4), swap(4, 3))) == evaluate(
        parallel(identity(1, 3), identity(1, 4))
    )
    assert identity(1, 3) != identity(1, 4)
    assert len({identity(1, 3), identity(1, 3), identity(1)}) == 2
    assert Diagram(["a"], ["a"], dimensions={"a": 2}) == Diagram(["a"], ["a"])
    assert repr(identity(1, np.int64(3))) == "Diagram(w0 → w0: dim w0 = 3)"


@pytest.mark.parametrize("d", range(1, 13))
def test_the_fourier_gate(d):
    gate = single(fourier("a", "b", d))
    assert gate.exact
    assert np.allclose(dense(gate), np.fft.ifft(np.eye(d), norm="ortho"))


@pytest.mark.parametrize(("d", "above", "below"), [*product([1, 3, 4], [0, 1, 2], [0, 1])])
def test_the_spiders(d, above, below):
    phases = [Fraction(k + 1, 4) for k in range(d)]
    inputs, outputs = ["a", "b"][:above], ["c"][:below]
    for generators, basis in (
        ([qudit_z(inputs, outputs, d, phases)], np.eye(d)),
        (qudit_x(inputs, outputs, d, phases), np.fft.ifft(np.eye(d), norm="ortho")),
    ):
        expected = 0
        for phase, vector in zip(phases, basis.T, strict=True):
            powers = [1, vector, np.kron(vector, vector)]
            turn = np.exp(1j * np.pi * float(phase))
            expected += turn * np.outer(powers[below], np.conj(powers[above]))
        assert np.allclose(dense(Diagram(inputs, outputs, generators)), expected)


def test_in_dimension_two_they_are_the_usual_generators():
    legs = ["a", "b"], ["c"]
    assert evaluate(single(qudit_z(*legs, 2, ["1/4"]))) == evaluate(single(z(*legs, "1/4")))
    assert evaluate(Diagram(*legs, qudit_x(*legs, 2, ["t"]))) == evaluate(single(x(*legs, "t")))
    assert evaluate(single(fourier("a", "b", 2))) == evaluate(single(h("a", "b")))


def test_a_wide_spider_takes_few_steps():
    legs = [f"a{k}" for k in range(40)]
    adder = Diagram(legs, ["b"], qudit_x(legs, "b", 3))
    values = "2" * 40
    expected = {("2", values): parse_amplitude("1/√3^39")}  # 80 = 2 modulo 3
    assert every_input(adder, values).run(max_steps=150).entries == expected
    assert matrix(adder, input=values).entries == expected
    assert len(any_wire(single(qudit_z(legs, "b", 5))).run(max_steps=5).entries) == 5


@pytest.mark.parametrize("n", [*range(1, 31), 1021, 1024])
def test_square_roots(n):
    root = parse_amplitude(f"√{n}")
    assert root * root == n
    assert complex(root) == pytest.approx(n**0.5)


@pytest.mark.parametrize("text", ["√3", "-2√3", "2√3/5", "1/√3", "i/(2√3)", "e^(2iπ/3)/√3"])
def test_a_root_is_written_as_it_is_read(text):
    assert surd_text(parse_amplitude(text).number(), 3) == text
    assert surd_text(parse_amplitude(f"1+{text}").number(), 3) is None


def test_qubits_are_the_default_and_1024_is_the_limit():
    assert evaluate(identity()).on_qubits
    assert not evaluate(swap(2, 3)).on_qubits
    assert len(evaluate(identity(1, 1024)).entries) == 1024
    assert len(list(generator_entries(cup("a", "b"), {}))) == 2
    with pytest.raises(InvalidInput, match="has 1 bit, but"):
        parse_basis("0", 2, False, "input")


def test_tokens_in_the_notation():
    assert parse_state("(a v 2)(b ^ 11)") == State.of(down("a", 2), up("b", 11))
    assert parse_state("(a↑10,2)") == parse_state("(a^10, 2)") == State.of(up("a", 10, 2))
    assert parse_state("(a^1)") == State.of(up("a", 1))
    for power in ("(a^2)", "(1+a^2)", "(a^10)", "1/(3·2^30)"):
        assert parse_state(f"{power} (e↓0)") == State.of(down("e", 0)) * parse_amplitude(power)


def qutrit(generators, **dimensions):
    return Diagram(["a"], ["b"], generators, dimensions=dimensions)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: qutrit([h("a", "b")], b=3), "edge b has dimension 3, but H(a → b) needs 2 there"),
        (lambda: qutrit([z("a", "b")], a=3, b=3), "edge a has dimension 3, but Z(a → b) needs 2"),
        (lambda: qutrit([fourier("a", "e", 3), x("e", "b")]), "edge e has dimension 3, but X"),
        (lambda: qutrit([qudit_z("a", "e", 3), qudit_z("e", "b", 4)]), "edge e has dimension 3"),
        (lambda: qutrit([qudit_z("a", "e", 2), qudit_z("e", "b", 4)]), "edge e has dimension 4"),
        (lambda: qutrit([qudit_z("a", "b", 3)], b=2), "edge b has dimension 2, but box"),
        (lambda: qutrit([qudit_z("a", "b", 2)], b=3), "edge b has dimension 3, but box"),
        (lambda: qutrit([cap("e", "b"), cup("a", "e")], a=3, e=3), "edge b has dimension 2, but"),
        (lambda: qutrit([cap("e", "b"), cup("a", "e")], a=3), "edge e has dimension 2, but cup"),
        (lambda: qutrit([h("a", "b")], c=3), "the diagram has no edge c"),
        (lambda: identity(1, 0), "edge w0 cannot have dimension 0"),
        (lambda: identity(1, 1025), "a dimension is a whole number from 1 to 1,024"),
        (lambda: identity(1, 2.5), "edge w0 cannot have dimension 2.5"),
        (lambda: Tensor(1, (), shape=(0,)), "a leg cannot have dimension 0"),
        (lambda: Tensor(1, (), shape=(3, 3)), "the shape (3, 3) does not have 1 leg"),
        (lambda: Tensor(1, (((3,), ONE),), shape=(3,)), "(3,) is not within the shape (3,)"),
        (lambda: Tensor(1, (((-1,), ONE),), shape=(3,)), "(-1,) is not within the shape"),
        (lambda: qudit_z("a", "b", 3, [1]), "takes 2 or 3 phases, but got 1 phase"),
        (lambda: qudit_z("a", "b", 3, "1/2"), "are a list, not the text '1/2'"),
        (lambda: qudit_x("a", "b", 0), "a spider cannot have dimension 0"),
        (lambda: fourier("a", "b", -3), "a Fourier gate cannot have dimension -3"),
        (lambda: sequence(swap(3), swap(4, 5)), "w1, of dimension 2, to edge w0, of dimension 4"),
        (lambda: sequence(identity(1, 3), identity()), "join edge w0, of dimension 3, to edge w0"),
        (lambda: evaluate(swap(4, 3), input="33"), "edge w1 has dimension 3, so it has no value 3"),
        (lambda: evaluate(swap(4, 3), output="0|3", mixed=True), "has 1 value, but the diagram"),
        (lambda: evaluate(swap(4, 3), output="00|30", mixed=True), "edge w1 has dimension 3"),
        (lambda: evaluate(swap(4, 3), input="3,2"), "must be one digit for each wire"),
        (lambda: evaluate(swap(11, 3), input="01,2"), "must be numbers with commas between them"),
        (lambda: single_token(identity(1, 1), "w0", "1"), "edge w0 has dimension 1"),
        (lambda: Run(Machine(identity(1, 3)), parse_state("(w0↓3)")), "(w0↓3): edge w0 has"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(InvalidInput, match=re.escape(message)):
        build()
