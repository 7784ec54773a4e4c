"""The reference against the extracted machine, on seeded random states of several terms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import count, product
from random import Random

from zxgoi.diagram import Diagram
from zxgoi.generators import ARITY, SPIDERS, Generator, Kind, z
from zxgoi.machine import Machine
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.run import Run
from zxgoi.tensor import Tensor
from zxgoi.tokens import DOWN, UP, Direction, Edge, State, Term, Token
from zxgoi_checks.coq.development import Rejected
from zxgoi_checks.coq.extracted import Extracted, ExtractedFactory
from zxgoi_checks.search.lab import MachineFactory

DIAGRAMS = 400
_MOST_LEGS = {Kind.Z: 9, Kind.X: 2, Kind.BOX: 3}
_STEPS = 6
_FINEST = 32  # the greatest denominator of an angle


def compare(
    extracted: ExtractedFactory, machine: MachineFactory = Machine, diagrams: int = DIAGRAMS
) -> Counter[str]:
    """How many steps and normal forms agree. Raises `Rejected` at the first that does not."""
    agreed = Counter[str]()
    for seed in range(diagrams):
        random, mixed = Random(seed), bool(seed % 2)
        diagram = _diagram(random, mixed)
        ours, theirs = machine(diagram, mixed=mixed), extracted(diagram, mixed=mixed)
        start = _state(random, ours, admissible=True)
        for state in (start, _state(random, ours, admissible=False)):
            agreed["steps"] += sum(1 for _ in _steps(random, ours, theirs, state))
        _require(Run(ours, start).finish(), theirs.normal_form(start), f"{start} runs on {diagram}")
        agreed["normal forms"] += 1
    _each_angle(extracted, machine)
    return agreed


def _each_angle(extracted: ExtractedFactory, machine: MachineFactory) -> None:
    """The rules get e^(iα) from the algebra, which is not translated."""
    start = State.of(Token("a", DOWN, (1,)))
    for angle in sorted({Fraction(p, q) for q in range(1, _FINEST + 1) for p in range(2 * q)}):
        diagram = Diagram(["a"], ["b"], [z("a", "b", angle)])
        ours, theirs = Run(machine(diagram), start).finish(), extracted(diagram).normal_form(start)
        _require(ours, theirs, f"{start} runs on {diagram}")


def _steps(random: Random, ours: Machine, theirs: Extracted, state: State) -> Iterator[State]:
    for _ in range(_STEPS):
        if not (moves := sorted(ours.moves(state))):
            return
        term, token = random.choice(moves)
        if any(map(_offers_a_choice, ours.bare_diffusion(state, term, token))):
            return
        question = f"{token} moves in {state} on {ours.diagram}"
        after = ours.step(state, term, token)
        _require(after, theirs.step(state, term, token), question)
        yield (state := after)


def _require(ours: State, theirs: State, question: str) -> None:
    if ours != theirs:
        raise Rejected(f"the reference gives {ours} and Coq's machine {theirs}, where {question}")


def _offers_a_choice(term: Term) -> bool:
    """The definition of a step allows each choice, so the two programs need not make the same."""
    lanes = Counter(token[:2] for token in set(term))
    return any(bits > 1 and (edge, way.opposite) in lanes for (edge, way), bits in lanes.items())


def _diagram(random: Random, mixed: bool) -> Diagram:
    """Ends are paired at random, which gives loops, parallel edges and feedback."""
    d = random.choice((2, 2, 2, 3))
    kinds = [Kind.BOX, Kind.CUP, Kind.CAP, *[Kind.GROUND] * mixed]
    kinds += [Kind.Z, Kind.Z, Kind.H, Kind.X] * (d == 2)
    sides: list[tuple[Kind, int, int]] = []
    for kind in random.choices(kinds, k=random.randint(1, 3)):
        legs = random.randint(1, _MOST_LEGS.get(kind, 1) - (d > 2 and kind is Kind.BOX))
        above = random.randint(0, legs)
        sides.append((kind, *ARITY.get(kind, (above, legs - above))))
    totals = [sum(side[1] for side in sides), sum(side[2] for side in sides)]
    names = (f"e{k}" for k in count())
    inner = [next(names) for _ in range(random.randint(min(totals) // 2, min(totals)))]
    inputs, outputs = ([next(names) for _ in range(total - len(inner))] for total in totals)
    falling, rising = (random.sample(e, len(e)) for e in (inner + inputs, inner + outputs))
    generators = [
        Generator(
            kind,
            tuple(falling.pop() for _ in range(above)),
            tuple(rising.pop() for _ in range(below)),
            _phase(random) if kind in SPIDERS else Phase(),
            _tensor(random, (d,) * (above + below)) if kind is Kind.BOX else None,
        )
        for kind, above, below in sides
    ]
    dimensions = dict.fromkeys(inner + inputs + outputs, d)
    return Diagram(inputs, outputs, generators, dimensions=dimensions)


def _phase(random: Random) -> Phase:
    denominator = random.choice((1, 2, 3, 4))
    return Phase.of(Fraction(random.randrange(2 * denominator), denominator))


def _number(random: Random) -> Amplitude:
    return Amplitude.exp_i_pi(_phase(random)) * random.randint(1, 3)


def _tensor(random: Random, shape: tuple[int, ...]) -> Tensor:
    indices = (index for index in product(*map(range, shape)) if random.random() < 0.6)
    return Tensor(len(shape), tuple((index, _number(random)) for index in indices), shape=shape)


def _state(random: Random, machine: Machine, *, admissible: bool) -> State:
    """Some terms share their places, so that they merge later."""
    diagram, terms = machine.diagram, list[tuple[Amplitude, list[Token]]]()
    for _ in range(random.randint(1, 2)):
        places = list((_border if admissible else _anywhere)(random, diagram))
        for _ in range(random.randint(1, 3)):
            common = random.choices(range(6), k=machine.table.bits)  # else most terms vanish
            tokens = []
            for edge, way in places:
                bits = common if random.random() < 0.85 else random.choices(range(6), k=len(common))
                tokens.append(Token(edge, way, tuple(x % diagram.dimension(edge) for x in bits)))
            terms.append((_number(random), tokens))
    return State(terms)


def _border(random: Random, diagram: Diagram) -> Iterator[tuple[Edge, Direction]]:
    visited = [random.random() < 0.3 for _ in diagram.generators]
    for edge in diagram.edges:
        ends = (diagram.top[edge], diagram.bottom[edge])
        top, bottom = (random.random() < 0.4 if end is None else visited[end] for end in ends)
        if top != bottom:
            yield edge, DOWN if top else UP


def _anywhere(random: Random, diagram: Diagram) -> list[tuple[Edge, Direction]]:
    return random.choices(list(product(diagram.edges, Direction)), k=random.randint(1, 5))
