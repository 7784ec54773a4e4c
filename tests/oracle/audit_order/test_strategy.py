"""The reference in the engine's order: the same results and checks, in far fewer steps."""

import json
import random

import pytest
from hypothesis import given, strategies as st

from circuits import Circuit, built, random_gates, scrambled
from zxgoi import Diagram, Machine, Run, State, Tensor, box, h, parse_state, sweep, x, z
from zxgoi.linear_map import fix
from zxgoi.rules.table import Branch
from zxgoi.semantics import experiment
from zxgoi_checks import audit
from zxgoi_checks.strategies import diagrams
from zxgoi_oracle import diagram_to_json, evaluate, guided, load
from zxgoi_oracle.audit_order import strategy as module
from zxgoi_oracle.audit_order.dry_run import DryRun
from zxgoi_oracle.audit_order.ranks import engine_ranks
from zxgoi_oracle.audit_order.region import Region

ANY = st.one_of(
    diagrams(max_generators=7, connected=False, boxes=True),
    diagrams(max_generators=4, max_wires=2, grounds=True, boxes=True),
)


def multiplier(size):
    """c += a·b for polynomials modulo x^size + 1. Every H on c is listed before any product."""
    circuit = Circuit(3 * size)
    for k in range(size):
        circuit.h(2 * size + k)
    for k in range(size):
        for i in range(size):
            circuit.controlled([i, size + (k - i) % size, 2 * size + k])
    for k in range(size):
        circuit.h(2 * size + k)
    return circuit.diagram


def multiplied(bits):
    size = len(bits) // 3
    a, b, c = (list(map(int, bits[at : at + size])) for at in range(0, 3 * size, size))
    sums = (c[k] + sum(a[i] * b[(k - i) % size] for i in range(size)) for k in range(size))
    return bits[: 2 * size] + "".join(str(total % 2) for total in sums)


def random_bits(count, seed=0):
    return "".join(random.Random(seed).choices("01", k=count))


def moves(diagram, strategy, **options):
    taken = []
    report = audit(
        diagram,
        strategy=strategy,
        on_step=lambda _, step: taken.append((step.term, step.token)),
        **options,
    )
    return report, taken


def all_hold(report):
    return report.ok and {check.status for check in report.checks} == {"holds"}


@given(ANY, st.data())
def test_every_order_is_whole_and_its_dry_run_counts_its_steps(diagram, data):
    ends = (
        st.text("01x", min_size=n, max_size=n) for n in (len(diagram.inputs), len(diagram.outputs))
    )
    plan = experiment(diagram, fix(diagram, *map(data.draw, ends), mixed=False))
    for start in plan.starts:
        region = Region(plan.diagram, next(iter(start)))
        assert region.fenced
        machine, listed = Machine(region.diagram, mixed=plan.mixed), range(len(region.indices))
        results = set()
        for ranks in (listed, *engine_ranks(region.diagram, region.entering, diagram)):
            assert sorted(ranks) == list(listed)

            def by_rank(machine, term, ranks=ranks):
                return 0, min(machine.movable(term), key=lambda t: ranks[machine.ahead(t)])

            run = Run(machine, State.of(*region.entering), by_rank)
            results.add(run.finish())
            dry_run = DryRun(machine, region.entering, ranks)
            while not dry_run.ended:
                dry_run.advance()
            assert dry_run.steps == run.steps
        assert len(results) == 1


@given(ANY | diagrams(max_generators=4, dimensions=st.integers(1, 3)))
def test_small_runs_keep_their_steps(diagram):
    swept = moves(diagram, sweep, max_paths=0)
    assert moves(diagram, guided(diagram, prefer_sweep=True), max_paths=0) == swept
    report = audit(diagram, strategy=guided(diagram), max_paths=0)
    assert all_hold(report)
    assert report.result == swept[0].result


def test_the_default_changes_exactly_where_sweep_passes_a_small_run(monkeypatch):
    diagram, bits = multiplier(4), random_bits(12)
    swept = audit(diagram, input=bits).steps
    for small, same in ((swept, True), (swept - 1, False)):
        monkeypatch.setattr(module, "SMALL_RUN", small)
        steps = audit(diagram, input=bits, strategy=guided(diagram, prefer_sweep=True)).steps
        assert steps == swept if same else steps < swept / 2


def test_a_long_run_that_stays_narrow_keeps_its_steps(monkeypatch):
    monkeypatch.setattr(module, "SMALL_RUN", 10)
    diagram = built(3, random_gates(3, 40, 0))
    default = guided(diagram, prefer_sweep=True)
    assert moves(diagram, default, input="010") == moves(diagram, sweep, input="010")


@pytest.mark.parametrize(
    ("form", "side", "options"),
    [
        (lambda d: d, "input", {}),
        (scrambled, "input", {}),
        (lambda d: d, "output", {}),
        (lambda d: d, "input", {"floating": True}),
        (lambda d: d, "input", {"mixed": True}),
    ],
    ids=["listed", "scrambled", "backwards", "float", "mixed"],
)
def test_a_multiplier_takes_a_few_steps_for_each_generator(form, side, options):
    diagram, bits = form(multiplier(12)), random_bits(36)
    strategy = guided(diagram, prefer_sweep=True)
    report = audit(diagram, strategy=strategy, max_steps=5000, **{side: bits}, **options)
    assert all_hold(report)
    (((out, into), value),) = report.result.entries.items()
    assert (out if side == "input" else into)[:36] == multiplied(bits)
    assert complex(value) == pytest.approx(1)


@pytest.mark.parametrize("seed", range(3))
def test_toffolis_of_t_gates_between_layers_of_h(seed):
    """Red spiders, and chains of H's that must be passed and not opened."""
    source, circuit = random.Random(seed), Circuit(30)
    for k in range(14, 30):
        circuit.h(k)
    for k in source.sample(range(14, 30), 16):
        circuit.h(k).toffoli(*source.sample(range(14), 2), k).cnot(k, source.randrange(14)).h(k)
    for k in range(14, 30):
        circuit.h(k)
    diagram, bits = circuit.diagram, random_bits(30, seed)
    report = audit(diagram, input=bits, strategy=guided(diagram), max_steps=4000)
    assert all_hold(report)
    assert report.result == evaluate(diagram, input=bits)


def test_variables_stay_in_a_guided_run():
    circuit = Circuit(16)
    for method, *arguments in (("h",), ("z", "a"), ("z", "-a"), ("h",)):
        for k in range(16):
            getattr(circuit, method)(k, *arguments)
    diagram = circuit.z(0, "a").diagram
    report = audit(diagram, input="1" * 16, strategy=guided(diagram), max_steps=200)
    assert all_hold(report)
    assert [str(value) for value in report.result.entries.values()] == ["e^(iπ·a)"]


def test_a_start_that_goes_round_is_swept():
    loop = Diagram(["a"], ["d"], [z("a", ["b", "c"]), z(["b", "c"], "d")])
    options = {"state": parse_state("(b↓0)"), "max_steps": 20}
    assert moves(loop, guided(loop), **options) == moves(loop, sweep, **options)


def test_a_box_too_wide_for_any_order_is_a_limit_of_the_run(monkeypatch):
    monkeypatch.setattr("zxgoi.machine.MAX_BRANCHES", 4)
    legs = list("bcde")
    diagram = Diagram(["a"], legs, [box("a", legs, Tensor.h_box(5))])
    assert "would split" in audit(diagram, input="0", strategy=guided(diagram)).limit


def test_with_no_order_run_dry_to_its_end_the_furthest_is_taken(monkeypatch):
    diagram = multiplier(8)
    monkeypatch.setattr(module, "_LONGEST_DRY_RUN", 200 - 4 * len(diagram.generators))
    assert audit(diagram, input="1" * 24, strategy=guided(diagram), max_steps=1000).ok


def lose(c, tokens, ahead):
    return c, tuple(t for t in tokens if t != ahead)


def double(c, tokens, ahead):
    return c, (*tokens, ahead)


def turn(c, tokens, ahead):
    return c, tuple(t._replace(direction=t.direction.opposite) if t == ahead else t for t in tokens)


def negate(c, tokens, _):
    return -c, tokens


@pytest.mark.parametrize(
    ("fault", "invariant"),
    [
        (lose, "cycle-polarity"),
        (double, "one-token-per-edge"),
        (turn, "cycle-balanced"),
        (negate, "matrix-semantics"),
    ],
)
@pytest.mark.parametrize("late", [150, 401])
def test_a_fault_at_one_generator_of_a_large_guided_run_is_found(fault, invariant, late):
    diagram = multiplier(12)
    assert diagram.generators[late].kind.name == "Z"

    class Faulty(Machine):
        def diffuse(self, branch, token, **options):
            made = super().diffuse(branch, token, **options)
            if self.ahead(token) != late:
                return made
            return [Branch(*fault(c, tokens, tokens[-1])) for c, tokens in made]

    strategy = guided(diagram, prefer_sweep=True)
    report = audit(diagram, input="1" * 36, strategy=strategy, machine=Faulty, max_steps=1200)
    assert invariant in {violation.invariant for violation in report.violations}


def test_the_command_says_when_it_leaves_sweep(run_zxgoi, tmp_path):
    def audited(size, *options):
        text = json.dumps(diagram_to_json(multiplier(size)))
        done = run_zxgoi("audit", "-", "--input", "1" * 3 * size, "--json", *options, stdin=text)
        return done.returncode, json.loads(done.stdout)["strategy"], "guided" in done.stderr

    assert audited(12, "--trace", tmp_path / "t") == (0, "guided", True)
    assert run_zxgoi("replay", tmp_path / "t").returncode == 0
    assert audited(12, "--strategy", "sweep", "--max-steps", 1200) == (3, "sweep", False)
    assert audited(2) == (0, "sweep", False)
    assert audited(2, "--strategy", "guided") == (0, "guided", False)


def test_a_published_multiplier(corpus):
    diagram = load(corpus / "benchmarks" / "gf2^16_mult.qasm")
    bits = random_bits(len(diagram.inputs))
    strategy = guided(diagram, prefer_sweep=True)
    report = audit(diagram, input=bits, strategy=strategy, max_steps=5000)
    assert all_hold(report)
    assert report.result == evaluate(diagram, input=bits)


def test_an_input_that_merges_with_a_constant_keeps_its_bit():
    diagram = Diagram(["a"], [], [h("a", "e"), x("e", [])])
    assert audit(diagram, input="0", strategy=guided(diagram)).ok
