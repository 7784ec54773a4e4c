"""The definitions on paths and cycles, and the height certificate against them."""

from itertools import permutations, product

import pytest
from hypothesis import given, strategies as st

from zxgoi import DOWN, UP, Diagram, Machine, Token, expand, h, parse_state, single, z
from zxgoi.rules.table import Branch
from zxgoi_checks import (
    Certifier,
    cycles,
    is_admissible,
    is_collision_free,
    is_cycle_balanced,
    is_well_formed,
    paths,
    polarity,
)
from zxgoi_checks.polarities import PathIndex, enumerate_within, head, path_text, reverse, tail
from zxgoi_checks.strategies import admissible_terms, diagrams

LOOP = Diagram(["a"], ["d"], [z("a", ["b", "c"]), z(["b", "c"], "d")])
SELF_LOOPS = Diagram(["a"], [], [z(["a", "l", "m"], ["l", "m"])])
DIAGRAMS = st.one_of(
    diagrams(max_generators=3, max_wires=3, connected=False).map(expand),
    st.sampled_from([LOOP, SELF_LOOPS]),
).filter(lambda d: 0 < len(d.edges) <= 10)


def term(text):
    (only,) = parse_state(text)
    return only


def terms(diagram):
    directions = st.sampled_from([DOWN, UP])
    tokens = st.builds(Token, st.sampled_from(diagram.edges), directions, st.just((0,)))
    some = st.lists(tokens, max_size=3).map(tuple)
    return (
        some | st.builds(tuple.__add__, admissible_terms(diagram), some) | admissible_terms(diagram)
    )


def is_path(diagram, path):
    inner = [head(diagram, oriented) for oriented in path[:-1]]
    joined = inner == [tail(diagram, oriented) for oriented in path[1:]]
    return joined and len(set(inner)) == len(inner) and len(dict(path)) == len(path)


@given(DIAGRAMS.filter(lambda d: len(d.edges) <= 5))
def test_enumeration_against_trying_every_sequence(diagram):
    expected = {
        path
        for length in range(1, len(diagram.edges) + 1)
        for edges in permutations(diagram.edges, length)
        for directions in product((DOWN, UP), repeat=length)
        if is_path(diagram, path := tuple(zip(edges, directions, strict=True)))
    }
    assert sorted(paths(diagram)) == sorted(expected)
    nodes = {p: [tail(diagram, p[0]), *(head(diagram, o) for o in p)] for p in expected}
    assert set(paths(diagram, strict=True)) == {p for p in expected if len(set(nodes[p])) > len(p)}
    closed = {p for p in expected if nodes[p][0] == nodes[p][-1] not in nodes[p][1:-1]}
    found = list(cycles(diagram))
    assert set(found) <= closed
    assert sorted(sorted(dict(c)) for c in found) == sorted(
        map(sorted, {frozenset(dict(c)) for c in closed})
    )


def test_parallel_edges_and_loops_are_cycles():
    assert [path_text(cycle) for cycle in cycles(LOOP)] == ["b↓ c↑"]
    assert [path_text(cycle) for cycle in cycles(SELF_LOOPS)] == ["l↓", "m↓"]
    assert not list(cycles(single(h("a", "b"))))


def test_a_path_passes_through_no_generator_twice():
    assert max(map(len, paths(SELF_LOOPS))) == 2
    assert max(map(len, paths(LOOP))) == 3


@pytest.mark.parametrize(
    ("text", "well_formed", "strictly", "balanced", "collision_free"),
    [
        ("1", True, True, True, True),
        ("(b↓0)(c↓1)", True, True, True, True),
        ("(b↓0)", True, True, False, True),
        ("(b↓0)(c↑0)", False, True, False, True),
        ("(a↓0)(d↓0)", False, False, True, True),
        ("(a↓0)(a↓1)", False, False, True, True),
        ("(a↓0)(a↑1)", True, True, True, False),
    ],
)
def test_verdicts(text, well_formed, strictly, balanced, collision_free):
    assert is_well_formed(LOOP, term(text)) == well_formed
    assert is_well_formed(LOOP, term(text), strict=True) == strictly
    assert is_cycle_balanced(LOOP, term(text)) == balanced
    assert is_collision_free(term(text)) == collision_free
    assert is_admissible(LOOP, term(text)) == (well_formed and balanced and collision_free)


@given(DIAGRAMS, st.data())
def test_the_certificate_decides_what_enumeration_decides(diagram, data):
    for tokens in data.draw(st.lists(terms(diagram), min_size=4, max_size=4)):
        certificate = Certifier(diagram).certify(tokens)
        balanced = is_cycle_balanced(diagram, tokens)
        assert (certificate.cycle is None) == balanced
        for strict in (False, True):
            expected = balanced and is_well_formed(diagram, tokens, strict=strict)
            assert (certificate.heights is not None) == expected
        if cycle := certificate.cycle:
            assert is_path(diagram, cycle)
            assert tail(diagram, cycle[0]) == head(diagram, cycle[-1])
            assert polarity(cycle, tokens) > 0
        elif path := certificate.path:
            assert is_path(diagram, path)
            assert polarity(path, tokens) > 1
        else:
            assert set(certificate.heights.values()) <= {0, 1}
            for edge in diagram.edges:
                top, bottom = (
                    certificate.heights.get(head(diagram, (edge, d)), 0) for d in (UP, DOWN)
                )
                assert polarity(((edge, DOWN),), tokens) == top - bottom


@given(DIAGRAMS, st.data())
def test_the_index_finds_the_shortest_offending_path(diagram, data):
    tokens, listed = data.draw(terms(diagram)), list(paths(diagram))
    for bound in (0, 1):
        offending = [path for path in listed if polarity(path, tokens) > bound]
        found = PathIndex(listed).beyond(bound, tokens)
        assert found in offending if offending else found is None
        assert len(found or ()) == min(map(len, offending), default=0)


@given(DIAGRAMS, st.data())
def test_a_change_of_polarity_is_found(diagram, data):
    before, after = data.draw(terms(diagram)), data.draw(terms(diagram))
    changed = [c for c in cycles(diagram) if polarity(c, before) != polarity(c, after)]
    cycle = Certifier(diagram).changed_cycle(before, after)
    assert bool(cycle) == bool(changed)
    assert not cycle or polarity(cycle, after) > polarity(cycle, before)
    assert not cycle or polarity(reverse(cycle), after) == -polarity(cycle, after)


@given(DIAGRAMS)
def test_enumeration_stops_exactly_at_its_budget(diagram):
    count = len(list(paths(diagram)))
    assert enumerate_within(diagram, count - 1) is None
    all_paths, all_cycles = enumerate_within(diagram, count)
    assert (len(all_paths.paths), len(all_cycles.paths)) == (count, len(list(cycles(diagram))))


@given(DIAGRAMS, st.data())
def test_a_step_that_raises_one_generator_leaves_a_term_admissible(diagram, data):
    """The true step is accepted. Of those that lose, gain or swap a token, none that is bad is."""
    before, certifier = data.draw(admissible_terms(diagram)), Certifier(diagram)
    extras = [(), *((Token(edge, way, (1,)),) for edge in diagram.edges for way in (DOWN, UP))]
    machine = Machine(diagram)
    for token in machine.movable(before):
        generator = machine.ahead(token)
        for branch in machine.diffuse(Branch(1, before), token)[:1]:
            right = machine.collide(branch).tokens
            assert certifier.raises_one(before, right, generator)
            fewer = [right[:k] + right[k + 1 :] for k in range(len(right))]
            for base, extra in product([right, branch.tokens, before, *fewer], extras):
                for claimed in range(len(diagram.generators)):
                    if certifier.raises_one(before, base + extra, claimed):
                        assert is_admissible(diagram, base + extra)
                        assert len({t.edge for t in base + extra}) == len(base + extra)
            assert not certifier.raises_one(right, before, generator)
