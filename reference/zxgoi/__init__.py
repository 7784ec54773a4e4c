"""The token machine for ZX-diagrams, as Chardonnet, Valiron and Vilmart define it.

This package is the trusted base. The names in `__all__` are public; its modules are not.
"""

from zxgoi.compose import (
    bend_input,
    bend_output,
    conjugate,
    identity,
    parallel,
    sequence,
    single,
    swap,
)
from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm, cpm_state
from zxgoi.errors import InvalidInput, LimitReached, ZxgoiError
from zxgoi.generators import Generator, Kind, box, cap, cup, ground, h, x, z
from zxgoi.linear_map import LinearMap
from zxgoi.machine import Machine
from zxgoi.notation import parse_amplitude, parse_phase, parse_state
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.qudits import fourier, qudit_x, qudit_z
from zxgoi.rules.algebra import Algebra
from zxgoi.rules.mixed import MIXED
from zxgoi.rules.pure import PURE
from zxgoi.rules.table import Branch, RuleTable
from zxgoi.run import Run, Step
from zxgoi.semantics import Experiment, any_wire, evaluate, every_input, single_token
from zxgoi.strategies import Strategy, first, seeded_random, sweep
from zxgoi.surgery import components, connect, cut, expand
from zxgoi.tensor import Tensor
from zxgoi.tokens import DOWN, UP, Direction, State, Term, Token, down, up

__version__ = "0.3.0"

__all__ = [
    "DOWN", "MIXED", "PURE", "UP", "Algebra", "Amplitude", "Branch", "Diagram", "Direction",
    "Experiment", "Generator", "InvalidInput", "Kind", "LimitReached", "LinearMap", "Machine",
    "Phase", "RuleTable", "Run", "State", "Step", "Strategy", "Tensor", "Term", "Token",
    "ZxgoiError", "any_wire", "bend_input", "bend_output", "box", "cap", "components", "conjugate",
    "connect", "cpm", "cpm_state", "cup", "cut", "down", "evaluate", "every_input", "expand",
    "first", "fourier", "ground", "h", "identity", "parallel", "parse_amplitude", "parse_phase",
    "parse_state", "qudit_x", "qudit_z", "seeded_random", "sequence", "single", "single_token",
    "swap", "sweep", "up", "x", "z",
]  # fmt: skip
