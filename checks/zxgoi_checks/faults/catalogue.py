"""The faulty machines, by name."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType

from zxgoi.diagram import Diagram
from zxgoi.generators import Kind
from zxgoi.machine import Machine
from zxgoi.rules import mixed, pure
from zxgoi.rules.algebra import Algebra
from zxgoi.rules.mixed import MIXED
from zxgoi.rules.pure import PURE
from zxgoi.rules.table import Diffusion, RuleTable
from zxgoi.tokens import DOWN, UP, Direction
from zxgoi_checks.faults import rules, steps
from zxgoi_checks.faults.rules import emitting, weighted


@dataclass(frozen=True)
class Fault:
    """The reference, with `table` in place of the table of that name, or with another step."""

    name: str
    description: str
    table: RuleTable | None = None
    step: type[Machine] = Machine

    def machine(
        self,
        diagram: Diagram,
        *,
        mixed: bool = False,
        floating: bool = False,
        algebra: Algebra | None = None,
    ) -> Machine:
        table = MIXED if mixed or diagram.has_ground else PURE
        if self.table is not None and self.table.name == table.name:
            table = self.table
        return self.step(diagram, floating=floating, table=table, algebra=algebra)


def _with(table: RuleTable, kind: Kind, direction: Direction, rule: Diffusion) -> RuleTable:
    return replace(table, diffusions={**table.diffusions, (kind, direction): rule})


_PURE = [
    Fault(
        "h-wrong-sign",
        "H-down puts the sign (-1)^x on the summand with ¬x.",
        _with(PURE, Kind.H, DOWN, rules.h_sign_on_the_flip),
    ),
    Fault(
        "h-unnormalised",
        "H-up lacks the factor 1/√2.",
        _with(PURE, Kind.H, UP, rules.h_unnormalised),
    ),
    Fault(
        "phase-on-wrong-bit",
        "Z-down gives the phase to the bit 0.",
        _with(
            PURE,
            Kind.Z,
            DOWN,
            weighted(pure.z_diffusion_down, lambda a, g, x: a.phase(g.phase, a.negate(x))),
        ),
    ),
    Fault(
        "phase-conjugated-going-up",
        "Z-up uses e^(-iαx), as if going up took the adjoint.",
        _with(
            PURE,
            Kind.Z,
            UP,
            weighted(pure.z_diffusion_up, lambda a, g, x: a.phase(g.phase, x).conjugate()),
        ),
    ),
    Fault(
        "echo-on-entry-edge",
        "Z-down also sends a token back along the edge that it came by.",
        _with(PURE, Kind.Z, DOWN, emitting(pure.z_diffusion_down, rules.echoed)),
    ),
    Fault(
        "spider-never-turns-back",
        "Z-down sends no token up the other inputs.",
        _with(PURE, Kind.Z, DOWN, emitting(pure.z_diffusion_down, rules.onward_only)),
    ),
    Fault(
        "cup-flips-bit",
        "The cup negates the bit, and not only the index of the leg.",
        _with(PURE, Kind.CUP, DOWN, emitting(pure.cup_diffusion, rules.flipped)),
    ),
    Fault(
        "cap-normalised",
        "The cap is the Bell state of norm 1, so it has a factor 1/√2.",
        _with(PURE, Kind.CAP, UP, weighted(pure.cap_diffusion, lambda a, g, x: a.inverse_sqrt2)),
    ),
    Fault(
        "collision-ignores-bits",
        "Any two facing tokens collide to 1.",
        replace(PURE, collision=lambda a, falling, rising: a.one),
    ),
]

_MIXED = [
    Fault(
        "mixed-missing-conjugate",
        "Mixed Z-down uses e^(iα(x+y)).",
        _with(
            MIXED,
            Kind.Z,
            DOWN,
            weighted(
                mixed.z_diffusion_down,
                lambda a, g, x, y: a.phase(g.phase, x) * a.phase(g.phase, y),
            ),
        ),
    ),
    Fault(
        "mixed-h-skips-bra",
        "Mixed H-down acts on the ket alone.",
        _with(MIXED, Kind.H, DOWN, rules.h_on_the_ket_only),
    ),
    Fault(
        "mixed-h-crossed-signs",
        "Mixed H-up uses (-1)^(yz+xz').",
        _with(MIXED, Kind.H, UP, rules.h_signs_crossed),
    ),
    Fault(
        "mixed-cap-transposes",
        "The mixed cap swaps the ket and the bra.",
        _with(MIXED, Kind.CAP, UP, emitting(mixed.cap_diffusion, rules.swapped)),
    ),
    Fault(
        "mixed-collision-ignores-bra",
        "A mixed collision compares only the kets.",
        replace(MIXED, collision=lambda a, one, other: a.delta(one.bits[0], other.bits[0])),
    ),
    Fault(
        "trace-out-keeps-coherences",
        "Trace-out gives 1 also when the ket and the bra differ.",
        _with(MIXED, Kind.GROUND, DOWN, weighted(mixed.trace_out, lambda a, g, x, y: a.one)),
    ),
]

_BOXES = [
    Fault(
        "box-legs-reversed",
        "A box reads the index of its tensor from the right.",
        replace(PURE, box=rules.box_reversed),
    ),
    Fault(
        "box-prunes-wrong-summands",
        "A box leaves out the summands that would survive the waiting tokens.",
        replace(PURE, box=rules.box_pruning_wrongly),
    ),
    Fault(
        "box-conjugates-ket",
        "A mixed box uses T(u)* T(v).",
        replace(MIXED, box=rules.box_conjugating_the_ket),
    ),
]

_STEPS = [
    Fault("skipped-collision", "A step does one collision at most.", step=steps.OneCollisionOnly),
    Fault(
        "no-collision-on-loops",
        "Tokens pass each other on an edge from a generator to itself.",
        step=steps.NoCollisionOnLoops,
    ),
    Fault(
        "step-forgets-coefficient",
        "A diffusion replaces the term's coefficient, and does not multiply it.",
        step=steps.ForgetsCoefficient,
    ),
    Fault(
        "step-drops-finished-tokens",
        "A diffusion loses the tokens that have left the diagram.",
        step=steps.DropsFinishedTokens,
    ),
]

FAULTS: Mapping[str, Fault] = MappingProxyType(
    {fault.name: fault for fault in (*_PURE, *_MIXED, *_BOXES, *_STEPS)}
)
