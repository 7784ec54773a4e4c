"""A script that shows a fault of a rewrite with PyZX alone."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from fractions import Fraction
from types import ModuleType
from typing import Any

from zxgoi_oracle.equivalence.steps.trial import Result, Rewrite, Trial
from zxgoi_oracle.formats.pyzx.snapshots import IMPORTS, is_pyzx, restore, source_lines
from zxgoi_oracle.testing.rules import AtOneMatch, rule_modules

_MATRICES = """\
a, b = (g.to_matrix(strategy="naive") for g in (before, after))
print(a.round(6), b.round(6), sep="\\n")"""

# For each `up_to`: the lines that set the factor by which b may differ from a.
_BEST_FACTOR = "factor = (a * b.conj()).sum() / (abs(b) ** 2).sum() if abs(b).max() > 1e-14 else 1"
_FACTORS = {
    "exact": [],
    "phase": [_BEST_FACTOR, "b = b * factor / abs(factor) if factor else b"],
    "scalar": [_BEST_FACTOR, "b = b * factor if abs(factor) > 1e-14 else b"],
}
_ASSERTION = "assert a.shape == b.shape and abs(a - b).max() <= {:g} * abs(a).max() + 1e-14"


def script(trial: Trial, rewrite: Rewrite) -> str:
    """Write a script that builds the graph, rewrites it, and asserts that the map is kept.

    If the rewrite cannot be imported, as a lambda cannot, the script builds its result instead.
    """
    lines = [IMPORTS, *source_lines(trial.before, "before"), ""]
    if call := list(_call(rewrite, trial)):
        lines += ["after = copy.deepcopy(before)", *call]
        lines[0] = "import copy\n" + lines[0]
    elif trial.after is not None:
        lines += ["# What the rewrite made of it.", *source_lines(trial.after, "after")]
    else:
        lines.append("# Call the rewrite on `before`.")
        return "\n".join(lines) + "\n"
    if trial.result is not Result.ERROR:
        lines += ["", *_comparison(trial)]
    return "\n".join(lines) + "\n"


def _call(rewrite: Any, trial: Trial) -> Iterator[str]:
    """The lines that import the rewrite and apply it to `after`; none if it has no global name."""
    rule = rewrite.rule if isinstance(rewrite, AtOneMatch) else rewrite
    home = sys.modules.get(getattr(rule, "__module__", None) or "")
    modules: list[ModuleType] = [*rule_modules(), *([home] if home else [])]
    names = ((m.__name__, name) for m in modules for name, x in vars(m).items() if x is rule)
    module, name = next(names, ("__main__", ""))
    if module == "__main__":
        return
    if isinstance(rewrite, AtOneMatch):
        vertices = next(rewrite.candidates(restore(trial.before)), None)
        if vertices:
            yield f"from {module} import {name}"
            yield f"{name}.apply(after, {', '.join(map(str, vertices))})"
    elif module.startswith("pyzx.") and is_pyzx(rule, "Rewrite"):
        yield from (f"from {module} import {name}", f"{name}(after)")
    else:
        yield from (f"from {module} import {name}", f"result = {name}(after)")
        yield 'after = result if hasattr(result, "to_matrix") else after'


def _comparison(trial: Trial) -> Iterator[str]:
    verdict = trial.verdict
    witness = None if verdict is None or isinstance(verdict, str) else verdict.witness
    if names := sorted(variable.name for variable in trial.before.variables):
        found = witness.values if witness else {}
        values = {n: found[n].constant if n in found else Fraction(0) for n in names}
        yield f"before, after = (g.substitute_variables({values}) for g in (before, after))"
    yield from (_MATRICES, *_FACTORS[trial.keeps.up_to])
    yield _ASSERTION.format(trial.keeps.tolerance or 1e-9)
