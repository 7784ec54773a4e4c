"""Which check catches which faulty machine. The table in docs/proofs.md is the expected result."""

import re
from itertools import product
from pathlib import Path

import pytest
from hypothesis import Phase, find, settings, strategies as st
from hypothesis.errors import NoSuchExample

from zxgoi import (
    Diagram,
    Machine,
    Tensor,
    box,
    cap,
    cup,
    ground,
    h,
    parse_amplitude,
    parse_phase,
    single,
    z,
)
from zxgoi_checks import audit
from zxgoi_checks.faults import FAULTS
from zxgoi_checks.proofs.equations import Setting
from zxgoi_checks.proofs.families import discharge
from zxgoi_checks.search.examples import CNOT, SPLIT_AND_MERGE
from zxgoi_checks.strategies import admissible_states, diagrams

PAGE = Path(__file__).parents[3] / "docs" / "proofs.md"
ROW = r"^\| `([a-z-]+)` \| (.+) \| (yes|no) \| (yes|no) \| (yes|no) \|$"
TABLE = {
    name: (description, *(cell == "yes" for cell in cells))
    for name, description, *cells in re.findall(ROW, PAGE.read_text(encoding="utf-8"), re.M)
}

EVERYDAY = [
    CNOT,
    SPLIT_AND_MERGE,
    Diagram(["a"], ["e"], [z("a", ["b", "c"]), h("c", "d"), z(["b", "d"], "e")]),
    single(z("a", "b", "1/4")),
    single(h("a", "b")),
    Diagram(["a"], ["c"], [cap("b", "c"), cup("a", "b")]),
    Diagram(["a"], ["b"], [z("a", ["b", "c"]), ground("c")]),
]


def by_z3(machine):
    results = discharge(["step-law"], Setting(machine, arity=3))
    return any(result.discharge.status == "fails" for result in results)


def by_the_auditor(machine):
    return any(
        audit(diagram, wire=wire, mixed=mixed, machine=machine, max_steps=100).violations
        for diagram in EVERYDAY
        for mixed in (False, True)
        for wire in diagram.inputs[:1] + diagram.outputs[:1]
    )


@st.composite
def random_runs(draw):
    mixed = draw(st.booleans())
    if draw(st.booleans()):
        angles = st.just(parse_phase("1/4"))
        diagram = draw(diagrams(max_generators=2, max_wires=3, grounds=mixed, angles=angles))
    else:
        values = st.sampled_from([parse_amplitude(text) for text in ("i", "1", "2", "0")])
        entries = tuple((index, draw(values)) for index in product((0, 1), repeat=3))
        diagram = single(box(["a", "b"], "c", Tensor(3, entries)))
    return diagram, draw(admissible_states(diagram, mixed=mixed, max_terms=2))


def by_hypothesis(machine, tries):
    def goes_wrong(run):
        return audit(run[0], state=run[1], machine=machine, max_steps=30).violations

    try:
        find(
            random_runs(),
            goes_wrong,
            settings=settings(max_examples=tries, phases=[Phase.generate]),
        )
    except NoSuchExample:
        return False
    return True


def test_the_table_lists_every_fault_as_the_catalogue_describes_it():
    assert len(FAULTS) >= 15
    assert {name: row[0] for name, row in TABLE.items()} == {
        name: fault.description for name, fault in FAULTS.items()
    }


@pytest.mark.parametrize("name", FAULTS)
def test_no_fault_gets_past_z3(name):
    assert by_z3(FAULTS[name].machine)
    assert TABLE[name][1]


@pytest.mark.parametrize("name", FAULTS)
def test_what_the_auditor_catches(name):
    assert by_the_auditor(FAULTS[name].machine) == TABLE[name][2]


@pytest.mark.parametrize("name", FAULTS)
def test_what_hypothesis_catches(name):
    expected = TABLE[name][3]
    assert by_hypothesis(FAULTS[name].machine, 3000 if expected else 100) == expected


def test_none_of_the_three_blames_the_reference():
    assert not by_z3(Machine)
    assert not by_the_auditor(Machine)
    assert not by_hypothesis(Machine, 100)
