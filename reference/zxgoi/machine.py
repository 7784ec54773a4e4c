"""The token machine on one diagram. A step is one diffusion, then every collision."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice, product

from zxgoi.diagram import Diagram, require_diagrams
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi.generators import Kind
from zxgoi.rules.algebra import EXACT, FLOATING, Algebra
from zxgoi.rules.box import Waiting, entry_leg
from zxgoi.rules.mixed import MIXED
from zxgoi.rules.pure import PURE
from zxgoi.rules.table import Branch, RuleTable
from zxgoi.surgery import expand
from zxgoi.tokens import DOWN, UP, Edge, State, Term, Token, require_state, term_text

MAX_BRANCHES = 1 << 18


class Machine:
    """The rules, applied to `diagram` with its red spiders written out.

    The machine is the mixed one if asked for or if the diagram has a ground. It computes
    exactly unless asked not to or the diagram holds a rounded number. `table` and `algebra`
    replace those choices.

    >>> from zxgoi import Diagram, parse_state, z
    >>> machine = Machine(Diagram(["a"], ["b", "c"], [z("a", ["b", "c"], "1/2")]))
    >>> start = parse_state("(a↓1)")
    >>> machine.step(start, *next(machine.moves(start)))
    i (b↓1)(c↓1)
    """

    def __init__(
        self,
        diagram: Diagram,
        *,
        mixed: bool = False,
        floating: bool = False,
        table: RuleTable | None = None,
        algebra: Algebra | None = None,
    ) -> None:
        require_diagrams(diagram)
        self.diagram = expand(diagram)
        self.table = table or (MIXED if mixed or diagram.has_ground else PURE)
        self.algebra = algebra or (EXACT if diagram.exact and not floating else FLOATING)
        if diagram.has_ground and (Kind.GROUND, DOWN) not in self.table.diffusions:
            raise InvalidInput("a diagram with a ground needs the mixed machine")

    def step(self, state: State, term: Term, token: Token) -> State:
        """Diffuse `token` in `term`, then do every collision in the whole state."""
        self._require(state, term, token)
        others = (Branch(c, t) for t, c in state.items() if t != term)
        diffused = self.diffuse(Branch(state[term], term), token, before_collisions=True)
        return State(map(self.collide, [*others, *diffused]))

    def diffuse(
        self, branch: Branch, token: Token, *, before_collisions: bool = False
    ) -> list[Branch]:
        """Replace one token of a term by the right-hand side of its rule.

        If collisions are sure to follow, a box leaves out the summands that they would end.
        """
        index = self.ahead(token)
        if index is None:
            raise InvalidInput(f"{token} has left the diagram, so no rule applies to it")
        generator = self.diagram.generators[index]
        rest = _without(branch.tokens, token)
        right: Iterable[Branch]
        if generator.kind is Kind.BOX:
            waiting = self._waiting(index, rest) if before_collisions else {}
            lazy = self.table.box(self.algebra, generator, token, waiting)
            right = list(islice(lazy, MAX_BRANCHES + 1))
            if len(right) > MAX_BRANCHES:
                raise LimitReached(
                    f"{generator} would split one term into more than {MAX_BRANCHES:,}; "
                    "fixing its wires (--input, --output) would help"
                )
        else:
            rule = self.table.diffusions[generator.kind, token.direction]
            right = rule(self.algebra, generator, token)
        return [Branch(branch.coefficient * c, rest + tokens) for c, tokens in right]

    def collide(self, branch: Branch) -> Branch:
        """Do every collision in one term."""
        coefficient = branch.coefficient
        pairs, rest = facing(branch.tokens)
        for falling, rising in pairs:
            coefficient *= self.table.collision(self.algebra, falling, rising)
        return Branch(coefficient, rest)

    def ahead(self, token: Token) -> int | None:
        """The index of the generator that the token is about to enter, if there is one."""
        return (self.diagram.bottom if token.direction is DOWN else self.diagram.top)[token.edge]

    def movable(self, term: Term) -> list[Token]:
        return [token for token in term if self.ahead(token) is not None]

    def moves(self, state: State) -> Iterator[tuple[Term, Token]]:
        """Every diffusion that can come next. A normal form has none."""
        return ((term, token) for term in state for token in dict.fromkeys(self.movable(term)))

    def rule_name(self, token: Token) -> str:
        """The name in `spec/machine.md` of the rule that diffuses the token."""
        index = self.ahead(token)
        assert index is not None
        kind = self.diagram.generators[index].kind
        if kind in (Kind.Z, Kind.H):
            return f"{kind}-{token.direction.name.lower()}"
        return "trace-out" if kind is Kind.GROUND else str(kind)

    def bare_diffusion(self, state: State, term: Term, token: Token) -> State:
        """One ⇝_d alone."""
        self._require(state, term, token)
        return _replaced(state, term, self.diffuse(Branch(state[term], term), token))

    def bare_collision(self, state: State, term: Term, falling: Token, rising: Token) -> State:
        """One ⇝_c alone."""
        self._require(state, term, falling, rising)
        if (falling.edge, falling.direction, rising.direction) != (rising.edge, DOWN, UP):
            raise InvalidInput(f"{falling} and {rising} do not meet, the first going down")
        factor = self.table.collision(self.algebra, falling, rising)
        rest = _without(_without(term, falling), rising)
        return _replaced(state, term, [Branch(state[term] * factor, rest)])

    def outcomes(self, state: State, term: Term, token: Token) -> set[State]:
        """Every state that the step can give.

        There are several only if a token can choose between two to collide with, which needs
        a term that is not admissible. `step` gives one of them.
        """
        diffused = self.bare_diffusion(state, term, token)
        choices = [self._collided(Branch(c, t)) for t, c in diffused.items()]
        return {State(choice) for choice in product(*choices)}

    def validate(self, state: State) -> None:
        """Refuse a state whose tokens do not belong to this machine."""
        require_state(state)
        for token in {token: None for term in state for token in term}:
            self.diagram.require_edge(token.edge)
            if len(token.bits) != self.table.bits:
                wanted = (
                    "one bit, as in (a↓0)" if self.table.bits == 1 else "two bits, as in (a↓0,1)"
                )
                raise InvalidInput(
                    f"{token}: a token of the {self.table.name} machine has {wanted}"
                )
            self.diagram.require_values(token.edge, token.bits, repr(token))

    def _collided(self, branch: Branch) -> set[Branch]:
        """What a term can become when its collisions are done in any order."""
        pairs, _ = facing(branch.tokens)
        if not pairs:
            return {branch}
        edge = pairs[0][0].edge
        falling, rising = ({t for t in branch.tokens if t[:2] == (edge, d)} for d in (DOWN, UP))
        results: set[Branch] = set()
        for pair in product(falling, rising):
            factor, left = self.collide(Branch(branch.coefficient, pair))
            rest = _without(_without(branch.tokens, pair[0]), pair[1])
            results |= {Branch(c, left + t) for c, t in self._collided(Branch(factor, rest))}
        return results

    def _waiting(self, index: int, term: Term) -> Waiting:
        """By leg, the bits of tokens about to enter a generator, if alone on their edge."""
        crowd = Counter(token.edge for token in term)
        return {
            entry_leg(self.diagram.generators[index], token): token.bits
            for token in term
            if self.ahead(token) == index
            and crowd[token.edge] == 1
            and self.diagram.top[token.edge] != self.diagram.bottom[token.edge]
        }

    def _require(self, state: State, term: Term, *tokens: Token) -> None:
        if term not in state:
            raise InvalidInput(f"the state has no term {term_text(term)}")
        for token in tokens:
            if token not in term:
                raise InvalidInput(f"the term {term_text(term)} has no token {token}")


def facing(tokens: Term) -> tuple[list[tuple[Token, Token]], Term]:
    """The pairs (e↓_)(e↑_) of a term, and the tokens that are left.

    Where an edge offers a choice, the tokens with the least bits meet first.
    """
    falling: dict[Edge, list[Token]] = {token.edge: [] for token in tokens if token.direction is UP}
    rising: dict[Edge, list[Token]] = {}
    rest: list[Token] = []
    for token in tokens:
        if token.direction is UP:
            rising.setdefault(token.edge, []).append(token)
        else:
            falling.get(token.edge, rest).append(token)
    pairs: list[tuple[Token, Token]] = []
    for edge, ups in rising.items():
        downs = falling[edge]
        count = min(len(downs), len(ups))
        if count and len(downs) + len(ups) > 2:
            downs, ups = sorted(downs), sorted(ups)
        pairs += zip(downs, ups, strict=False)
        rest += downs[count:] + ups[count:]
    return pairs, tuple(rest)


def _without(term: Term, token: Token) -> Term:
    at = term.index(token)
    return term[:at] + term[at + 1 :]


def _replaced(state: State, term: Term, branches: Iterable[Branch]) -> State:
    return State([*((c, t) for t, c in state.items() if t != term), *branches])
