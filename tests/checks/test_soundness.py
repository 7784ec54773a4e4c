"""The machine against the matrices, on random diagrams."""

from dataclasses import replace

from hypothesis import given, strategies as st

from zxgoi import (
    Diagram,
    Kind,
    Machine,
    Run,
    any_wire,
    bend_input,
    bend_output,
    cap,
    components,
    conjugate,
    connect,
    cpm,
    cpm_state,
    cup,
    evaluate,
    every_input,
    expand,
    first,
    seeded_random,
    single_token,
)
from zxgoi_checks import audit, expected_normal_form, matrix
from zxgoi_checks.compare import first_difference
from zxgoi_checks.strategies import admissible_states, diagrams, phases

SMALL = {"max_generators": 4, "max_wires": 3}
PURE = diagrams(boxes=True, scalars=True, max_generators=5)
MIXED = diagrams(grounds=True, boxes=True, scalars=True, max_generators=3, max_wires=2)
LOOSE = diagrams(connected=False, boxes=True, scalars=True, **SMALL)
ANY = st.one_of(PURE, MIXED, LOOSE, diagrams(angles=phases(symbolic=True), **SMALL))


def bit_strings(length):
    return st.text("01", min_size=length, max_size=length)


@given(PURE)
def test_drawn_diagrams_are_connected(diagram):
    assert len(components(diagram)) == 1


@given(ANY, st.data())
def test_any_wire_gives_the_matrix(diagram, data):
    edge = data.draw(st.sampled_from(expand(diagram).edges or [None]))
    assert any_wire(diagram, edge).run() == matrix(diagram)


@given(ANY, st.data())
def test_a_token_on_every_input_gives_a_column(diagram, data):
    bits = data.draw(bit_strings(len(diagram.inputs)))
    output = data.draw(st.none() | bit_strings(len(diagram.outputs)))
    expected = matrix(diagram, input=bits, output=output)
    assert every_input(diagram, bits, output=output).run() == expected


@given(st.one_of(PURE, LOOSE).filter(lambda d: d.inputs), bit_strings(1), st.data())
def test_a_single_token_gives_half_the_matrix(diagram, bit, data):
    k = data.draw(st.integers(0, len(diagram.inputs) - 1))
    half = {key: value for key, value in matrix(diagram).entries.items() if key[1][k] == bit}
    assert single_token(diagram, diagram.inputs[k], bit).run().entries == half


@given(diagrams(boxes=True, scalars=True, max_generators=3, max_wires=2))
def test_the_mixed_map_of_a_pure_diagram_is_d_rho_d_dagger(diagram):
    pure = matrix(diagram).entries
    expected = {
        (f"{o}|{p}", f"{i}|{j}"): left * right.conjugate()
        for (o, i), left in pure.items()
        for (p, j), right in pure.items()
    }
    assert evaluate(diagram, mixed=True).entries == expected
    assert matrix(diagram, mixed=True).entries == expected


@given(st.one_of(PURE, MIXED))
def test_floating_point_is_close_and_says_so(diagram):
    for rounded in (evaluate(diagram, floating=True), matrix(diagram, floating=True)):
        assert not rounded.exact
        assert not any(value.exact for value in rounded.entries.values())
        if all(g.phase.constant.denominator < 1000 for g in diagram.generators):
            assert first_difference(matrix(diagram).entries, rounded.entries, 1e-9) is None


@given(diagrams(grounds=True, boxes=True, max_generators=2, max_wires=3), st.data())
def test_the_order_of_steps_does_not_matter(diagram, data):
    machine = Machine(diagram)
    start = data.draw(admissible_states(diagram))
    expected = expected_normal_form(machine.diagram, start)
    assert Run(machine, start).finish() == expected
    if len(machine.diagram.generators) <= 7:  # terms hardly merge under these two
        assert Run(machine, start, first).finish() == expected
        assert Run(machine, start, seeded_random(data.draw(st.integers()))).finish() == expected


@given(ANY, st.data())
def test_the_audit_of_an_admissible_state_passes(diagram, data):
    report = audit(diagram, state=data.draw(admissible_states(diagram)))
    assert report.ok, report.violations
    assert {check.status for check in report.checks} == {"holds"}


@given(diagrams(boxes=True, **SMALL), st.data())
def test_a_run_is_a_sequence_of_literal_steps(diagram, data):
    machine = Machine(diagram)
    state = data.draw(admissible_states(diagram))
    run = Run(machine, state)
    for step, _ in zip(run, range(20), strict=False):
        assert machine.outcomes(state, step.term, step.token) == {run.state}
        state = machine.step(state, step.term, step.token)
        assert state == run.state
        assert (step.terms, step.tokens) == (len(state), sum(map(len, state)))


@given(st.one_of(PURE, MIXED), st.data())
def test_only_connectivity_matters(diagram, data):
    """Shuffle the generators and the legs of spiders, and swing a leg over with a cup or cap."""
    generators = []
    for k, g in enumerate(diagram.generators):
        if g.kind in (Kind.Z, Kind.X):
            inputs, outputs = (data.draw(st.permutations(side)) for side in (g.inputs, g.outputs))
            if inputs and data.draw(st.booleans()):
                outputs = [*outputs, f"bent{k}"]
                generators.append(cup(inputs[0], f"bent{k}"))
                inputs = inputs[1:]
            elif outputs:
                inputs = [*inputs, f"bent{k}"]
                generators.append(cap(outputs[0], f"bent{k}"))
                outputs = outputs[1:]
            g = replace(g, inputs=tuple(inputs), outputs=tuple(outputs))
        generators.append(g)
    generators = data.draw(st.permutations(generators))
    deformed = Diagram(diagram.inputs, diagram.outputs, generators, diagram.scalar)
    assert evaluate(deformed) == evaluate(diagram)


@given(MIXED)
def test_cpm_keeps_the_map(diagram):
    mixed = evaluate(diagram, mixed=True).entries
    flat = {(o.replace("|", ""), i.replace("|", "")): value for (o, i), value in mixed.items()}
    assert matrix(cpm(diagram)).entries == flat


@given(MIXED, st.data())
def test_the_pure_machine_simulates_the_mixed_one(diagram, data):
    machine = Machine(diagram, mixed=True)
    doubled = Machine(cpm(machine.diagram))
    start = data.draw(admissible_states(diagram, mixed=True))
    end = Run(doubled, cpm_state(machine.diagram, start)).finish()
    assert end == cpm_state(machine.diagram, Run(machine, start).finish())


@given(diagrams(connected=False, boxes=True, grounds=True, max_generators=2, max_wires=2))
def test_joining_components_keeps_the_map_and_needs_no_scalar(diagram):
    joined = connect(diagram)
    assert len(components(joined)) == 1
    assert joined.scalar == 1
    assert matrix(joined) == matrix(diagram)


@given(PURE)
def test_conjugating_and_bending(diagram):
    entries = matrix(diagram).entries
    assert evaluate(conjugate(diagram)).entries == {k: v.conjugate() for k, v in entries.items()}
    if diagram.inputs:
        bent = {(o + i[-1], i[:-1]): value for (o, i), value in entries.items()}
        assert evaluate(bend_input(diagram)).entries == bent
    if diagram.outputs:
        bent = {(o[:-1], i + o[-1]): value for (o, i), value in entries.items()}
        assert evaluate(bend_output(diagram)).entries == bent
