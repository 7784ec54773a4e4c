"""The reference machine with some rules of the user's own."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from zxgoi.diagram import Diagram, require_diagrams
from zxgoi.errors import InvalidInput, require_type, unexpected
from zxgoi.generators import Generator, Kind
from zxgoi.machine import Machine
from zxgoi.rules.algebra import Algebra
from zxgoi.rules.box import Waiting
from zxgoi.rules.mixed import MIXED
from zxgoi.rules.pure import PURE
from zxgoi.rules.table import Branch, Collision, Diffusion, RuleTable
from zxgoi.tokens import Direction, Token


@dataclass(frozen=True, eq=False)
class Variant:
    """A machine with other rules, for the argument `machine` of `audit` and `prove`.

    `Variant()` has the paper's rules. `boxes` lists each new generator that was given a rule,
    with whether that rule is for the mixed machine.

    >>> from zxgoi import DOWN, Branch, Kind, down, h, single
    >>> from zxgoi_checks import audit
    >>> def ignored(a, h, token):
    ...     return [Branch(a.one, (down(h.outputs[0], *token.bits),))]
    >>> audit(single(h("a", "b")), machine=Variant().with_rule(Kind.H, DOWN, ignored)).ok
    False
    """

    pure: RuleTable = PURE
    mixed: RuleTable = MIXED
    boxes: tuple[tuple[Generator, bool], ...] = ()

    def __call__(
        self,
        diagram: Diagram,
        *,
        mixed: bool = False,
        floating: bool = False,
        algebra: Algebra | None = None,
    ) -> Machine:
        require_diagrams(diagram)
        table = self.mixed if mixed or diagram.has_ground else self.pure
        return Machine(diagram, floating=floating, table=table, algebra=algebra)

    def with_rule(
        self,
        generator: Kind | Generator,
        direction: Direction,
        rule: Diffusion,
        *,
        mixed: bool = False,
    ) -> Variant:
        """The same machine with `rule` for the tokens that enter `generator` in that direction.

        `generator` is a kind, such as `Kind.H`, or a box. A box stands for all boxes with its
        matrix, whatever their edges. `rule(algebra, generator, token)` returns a list of `Branch`.
        """
        require_type(direction, Direction, "the direction is DOWN or UP")
        table, rule = self.mixed if mixed else self.pure, _returning_branches(rule)
        if isinstance(generator, Generator) and generator.kind is Kind.BOX:
            if not (generator.inputs, generator.outputs)[direction]:
                raise InvalidInput(f"no token enters {generator} going {direction.name}")
            table = _with_box_rule(table, generator, direction, rule)
            boxes = tuple(dict.fromkeys([*self.boxes, (generator, mixed)]))
            return replace(self._with(table), boxes=boxes)
        require_type(generator, str, "a rule is for a kind of generator or for a box")
        if (generator, direction) not in table.diffusions:
            known = ", ".join(f"{kind} {way.name}" for kind, way in table.diffusions)
            raise InvalidInput(
                f"the {table.name} machine has no rule for {generator} {direction.name}; "
                f"it has {known}. For a new generator, give a box"
            )
        diffusions = {**table.diffusions, (Kind(str(generator)), direction): rule}
        return self._with(replace(table, diffusions=diffusions))

    def with_collision(self, rule: Collision, *, mixed: bool = False) -> Variant:
        """The same machine with `rule(algebra, falling, rising)` as the factor of a collision."""
        return self._with(replace(self.mixed if mixed else self.pure, collision=rule))

    def _with(self, table: RuleTable) -> Variant:
        return replace(self, mixed=table) if table.bits == 2 else replace(self, pure=table)


def _with_box_rule(
    table: RuleTable, model: Generator, direction: Direction, rule: Diffusion
) -> RuleTable:
    def box(a: Algebra, g: Generator, token: Token, waiting: Waiting) -> Iterable[Branch]:
        alike = (g.tensor, len(g.inputs)) == (model.tensor, len(model.inputs))
        if alike and token.direction is direction:
            return rule(a, g, token)
        return table.box(a, g, token, waiting)

    return replace(table, box=box)


def _returning_branches(rule: Diffusion) -> Diffusion:
    """The rule, with a clear error if what it returns is no right-hand side."""
    if not callable(rule):
        raise unexpected(rule, "a rule is a function of an algebra, a generator and a token")

    def checked(a: Algebra, g: Generator, token: Token) -> list[Branch]:
        right = rule(a, g, token)
        try:
            branches = [Branch(coefficient, tuple(tokens)) for coefficient, tokens in right]
        except (TypeError, ValueError):
            branches = None
        if branches is None or not all(isinstance(t, Token) for b in branches for t in b.tokens):
            name = getattr(rule, "__name__", "the rule")
            raise unexpected(right, f"{name} must return a list of Branch(coefficient, [token, …])")
        for sent in (sent for branch in branches for sent in branch.tokens):
            if sent.edge not in g.legs or len(sent.bits) != len(token.bits):
                raise InvalidInput(
                    f"the rule for {token} at {g} sends {sent}, but a token must be on a leg "
                    "of the generator, and have as many bits as the one that enters"
                )
        return branches

    return checked
