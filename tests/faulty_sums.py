"""Faults for the sums: each changes a few characters in the source of one function."""

import inspect
import textwrap
from contextlib import contextmanager

from zxgoi_oracle.engine.sums import building, reduction
from zxgoi_oracle.engine.sums.polynomial import Polynomial
from zxgoi_oracle.engine.sums.sum import Sum

FAULTS = {
    "quarter turned the wrong way": (reduction._sum_out, "quarters(-1,", "quarters(1,"),
    "quarter without its eighth": (reduction._sum_out, "s.quarter // 2", "0"),
    "equation without its constant": (reduction._sum_out, "near | count >> 1", "near"),
    "no carry in a parity": (Sum.turn_by_quarters, "self.high ^= self.low & form", "pass"),
    "negated row keeps its angle": (Sum._settle_row, "form ^ 1, -angle", "form ^ 1, angle"),
    "x·x dropped": (Sum.substitute, "else near & linear", "else 0"),
    "conjugate keeps its quarters": (
        building._multiply,
        "high ^ low if conjugate else high",
        "high",
    ),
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
