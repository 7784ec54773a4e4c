"""Random mutations of the source of PyZX's rules. Nothing here knows what graphs will be tried."""

import ast
import copy
import inspect
import re
from contextlib import contextmanager
from dataclasses import dataclass
from random import Random
from types import CodeType, FunctionType

_SWAPS = [
    *((ast.Eq, ast.NotEq), (ast.Lt, ast.LtE), (ast.Gt, ast.GtE), (ast.In, ast.NotIn)),
    *((ast.And, ast.Or), (ast.Add, ast.Sub), (ast.Mult, ast.Add)),
    *(("SIMPLE", "HADAMARD"), ("Z", "X"), ("W_INPUT", "W_OUTPUT")),
]
_OTHER = {b: a for a, b in _SWAPS} | dict(_SWAPS)
# Lines on the places of vertices, or on types, cannot change a map.
_IRRELEVANT = re.compile(r"row|qubit|\brs?\b|\bqs?\b|^assert|^raise|TYPE_CHECKING|track_phases")


@dataclass
class Mutant:
    function: FunctionType
    code: CodeType
    description: str
    entry: tuple[str, bool]  # a rule that runs the function, and whether only its `apply` does

    @contextmanager
    def planted(self):
        right, self.function.__code__ = self.function.__code__, self.code
        try:
            yield
        finally:
            self.function.__code__ = right

    def __str__(self):
        return self.description


def sampled_mutants(rules, seed, count):
    """Draw a function that some rule runs, with all rules equally likely, and mutate it once."""
    choices, seen = Random(seed), set()
    while len(seen) < count:
        name = choices.choice(sorted(rules))
        functions = _functions_of(rules[name])
        sites = [(f, k) for f in functions for k in range(len(list(_changes(_tree(f)))))]
        function, index = site = choices.choice(sites)
        if site not in seen:
            seen.add(site)
            yield _mutant(function, index, (name, functions[function]))


def _functions_of(rule):
    """The functions of `rewrite_rules` that the rule can call, and whether only `apply` does."""
    whole = getattr(rule, "simp_override", None) or getattr(rule, "simp_applier", None)
    in_simp = [whole] if whole else [getattr(rule, "simp_match", rule.is_match), rule.applier]
    in_apply = [] if hasattr(rule, "simp_applier") else [rule.is_match, rule.applier]
    in_simp = [f or rule.is_match for f in in_simp]
    return dict.fromkeys(_reachable(in_apply), True) | dict.fromkeys(_reachable(in_simp), False)


def _reachable(functions):
    found = list(functions)
    for function in found:  # the list grows
        for node in ast.walk(_tree(function)):
            other = function.__globals__.get(node.id) if isinstance(node, ast.Name) else None
            is_rule = inspect.isfunction(other) and ".rewrite_rules." in other.__module__
            if is_rule and other not in found:
                found.append(other)
    return found


def _tree(function):
    lines, first = inspect.getsourcelines(function)
    return ast.increment_lineno(ast.parse("".join(lines)), first - 1)


def _changes(tree):
    """Yield (the node, its field, the new value) for each mutation of a function's body."""
    for statement in ast.walk(tree.body[0]):
        if not isinstance(statement, ast.stmt) or isinstance(statement, ast.FunctionDef):
            continue
        head = getattr(statement, "test", None) or getattr(statement, "iter", None) or statement
        if _IRRELEVANT.search(ast.unparse(statement).partition("\n")[0]):
            continue
        if isinstance(statement, ast.If):
            yield statement, "test", ast.Constant(False)
        if isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Call):
            yield statement, "value", ast.Constant(None)
        for node in ast.walk(getattr(head, "value", None) or head):
            if isinstance(node, ast.Compare) and type(node.ops[0]) in _OTHER:
                yield node, "ops", [_OTHER[type(node.ops[0])](), *node.ops[1:]]
            elif isinstance(node, ast.BoolOp | ast.BinOp) and type(node.op) in _OTHER:
                yield node, "op", _OTHER[type(node.op)]()
            elif isinstance(node, ast.Attribute) and node.attr in _OTHER:
                yield node, "attr", _OTHER[node.attr]
            elif isinstance(node, ast.Constant) and type(node.value) is int:
                yield node, "value", node.value + 1
            elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
                yield node, "op", ast.UAdd()


def _mutant(function, index, entry):
    node, field, value = list(_changes(tree := _tree(function)))[index]
    old = copy.deepcopy(node)
    setattr(node, field, value)
    module = compile(ast.fix_missing_locations(tree), function.__code__.co_filename, "exec")
    (code,) = (c for c in module.co_consts if getattr(c, "co_name", "") == function.__name__)
    before, after = (ast.unparse(n).partition("\n")[0] for n in (old, node))
    place = f"{function.__module__.rpartition('.')[2]}.py:{node.lineno}"
    return Mutant(function, code, f"{place} `{before}` -> `{after}`", entry)
