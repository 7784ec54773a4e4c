"""Machines whose rules are right and whose step is wrong."""

from __future__ import annotations

from zxgoi.machine import Machine, facing
from zxgoi.rules.table import Branch
from zxgoi.tokens import Term, Token


class _Sparing(Machine):
    """Leaves some facing tokens where they are."""

    def spared(self, pairs: list[tuple[Token, Token]]) -> list[tuple[Token, Token]]:
        raise NotImplementedError

    def collide(self, branch: Branch) -> Branch:
        spared: Term = sum(self.spared(facing(branch.tokens)[0]), ())
        others = list(branch.tokens)
        for token in spared:
            others.remove(token)
        coefficient, rest = super().collide(Branch(branch.coefficient, tuple(others)))
        return Branch(coefficient, rest + spared)


class OneCollisionOnly(_Sparing):
    def spared(self, pairs: list[tuple[Token, Token]]) -> list[tuple[Token, Token]]:
        return pairs[1:]


class NoCollisionOnLoops(_Sparing):
    def spared(self, pairs: list[tuple[Token, Token]]) -> list[tuple[Token, Token]]:
        return [pair for pair in pairs if self.ahead(pair[0]) == self.ahead(pair[1])]


class ForgetsCoefficient(Machine):
    def diffuse(
        self, branch: Branch, token: Token, *, before_collisions: bool = False
    ) -> list[Branch]:
        unweighted = Branch(self.algebra.one, branch.tokens)
        return super().diffuse(unweighted, token, before_collisions=before_collisions)


class DropsFinishedTokens(Machine):
    def diffuse(
        self, branch: Branch, token: Token, *, before_collisions: bool = False
    ) -> list[Branch]:
        moving = Branch(branch.coefficient, tuple(self.movable(branch.tokens)))
        return super().diffuse(moving, token, before_collisions=before_collisions)
