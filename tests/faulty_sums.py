"""Faults for the sums: each changes a few characters in the source of one function."""

import inspect
import textwrap
from contextlib import contextmanager

from zxgoi_oracle.engine.pathsum import build, clifford
from zxgoi_oracle.engine.pathsum.pathsum import PathSum
from zxgoi_oracle.engine.pathsum.polynomial import Polynomial

FAULTS = {
    "quarter turned the wrong way": (clifford._omega, "quarters(-1,", "quarters(1,"),
    "quarter without its eighth": (clifford._omega, "s.quarter // 2", "0"),
    "equation without its constant": (clifford._sum_out, "if count & 2", "if False"),
    "no carry in a parity": (PathSum.add_quarters, "if count & 1 and", "if False and"),
    "negated gadget loses its phase": (PathSum.add_phase, "self.global_phases.append(angle)", "0"),
    "x·x dropped": (PathSum.add_sign, "self.add_quarters(2, squares)", "pass"),
    "conjugate keeps its quarters": (build._multiply, "sign * source.quarters", "source.quarters"),
    "parity lifted with +2": (Polynomial._lift, "angle * -2", "angle * 2"),
}


@contextmanager
def planted(name):
    function, old, new = FAULTS[name]
    source, scope = textwrap.dedent(inspect.getsource(function)), {}
    assert source.count(old) == 1
    exec("from __future__ import annotations\n" + source.replace(old, new), {}, scope)
    code, function.__code__ = function.__code__, scope[function.__name__].__code__
    try:
        yield
    finally:
        function.__code__ = code
