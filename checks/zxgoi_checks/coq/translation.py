"""The two rule tables, translated from their Python source into `spec/coq/Rules.v`.

Whatever syntax is not named here is refused. No name is bound twice, so an assignment is a `let`.
Each of the source's own names gets a prime, so that none can hide a name of the development.
"""

from __future__ import annotations

import ast
from collections.abc import Iterable, Mapping
from typing import NoReturn

_HEAD = """\
(* Written by `python -m zxgoi_oracle.claims` from the reference's rules/pure.py and rules/mixed.py.
   Where Python would raise an error, the right-hand side here is [::], which is the state 0. *)
From Zxgoi Require Export Generators.

Section Rules.
Variables (R : numbers) (Edge : eqType).
"""
_IMPORTS = {
    "__future__": {"annotations"},
    "zxgoi.generators": {"Generator", "Kind"},
    "zxgoi.rules.algebra": {"Algebra", "Coefficient"},
    "zxgoi.rules.box": {"pure_box", "mixed_box"},
    "zxgoi.rules.table": {"Branch", "RuleTable"},
    "zxgoi.tokens": {"DOWN", "UP", "Token", "down", "up"},
}
_KINDS = {"Z": "Spider", "H": "Hadamard", "CUP": "Cup", "CAP": "Cap", "GROUND": "Ground"}
_BITS = {"pure": 1, "mixed": 2}
_MEMBERS = {
    "edge": "{}.1.1",
    "inputs": "(inputs {})",
    "outputs": "(outputs {})",
    "phase": "(phase {})",
}
_ALGEBRA = {
    ("negate", 1): "(negate {})",
    ("sign", 1): "(sign {} 1%N)",
    ("sign", 2): "(sign {} {})",
    ("phase", 2): "(turn {} {})",
    ("delta", 2): "(delta {} {})",
}


class Untranslatable(Exception):
    """The source of a table has something whose meaning the translator does not know."""


def translate(sources: Mapping[str, str]) -> str:
    """The text of `Rules.v`, given the sources of the reference by their paths."""
    modules = {name: ast.parse(sources[f"rules/{name}.py"]) for name in _BITS}
    tables = (block for name, module in modules.items() for block in _Table(name).module(module))
    return "\n".join([_HEAD, *(f"{block}\n" for block in tables)]) + "End Rules.\n"


def _without_docstring(body: list[ast.stmt]) -> list[ast.stmt]:
    match body:
        case [ast.Expr(ast.Constant(str())), *rest]:
            return rest
    return body


class _Table:
    def __init__(self, name: str) -> None:
        self.name = name
        self.bits = "nat" if _BITS[name] == 1 else "(nat * nat)"
        self.functions: list[str] = []

    def refuse(self, node: ast.AST) -> NoReturn:
        text = ast.unparse(node).splitlines()[0]
        place = f"rules/{self.name}.py, line {getattr(node, 'lineno', 1)}"
        raise Untranslatable(f"{place}: the translator does not know `{text}`")

    def module(self, module: ast.Module) -> Iterable[str]:
        *body, last = _without_docstring(module.body) or [ast.Pass()]
        for statement in body:
            match statement:
                case ast.ImportFrom(str(origin), names, 0) if all(
                    alias.name in _IMPORTS.get(origin, ()) and not alias.asname for alias in names
                ):
                    pass
                case ast.FunctionDef(decorator_list=[]):
                    yield self.function(statement)
                case _:
                    self.refuse(statement)
        yield self.table(last)

    def table(self, statement: ast.stmt) -> str:
        name, rows = self.name, {}
        match statement:
            case ast.Assign(
                value=ast.Call(keywords=[_, _, _, ast.keyword(value=ast.Dict() as d), _])
            ):
                expected = (
                    f"{name.upper()} = RuleTable(name='{name}', bits={_BITS[name]}, "
                    f"collision=collision, diffusions={ast.unparse(d)}, box={name}_box)"
                )
            case _:
                self.refuse(statement)
        if ast.unparse(statement) != expected:
            self.refuse(statement)
        for key, rule in zip(d.keys, d.values, strict=True):
            match key, rule:
                case (
                    ast.Tuple(
                        [ast.Attribute(ast.Name("Kind"), kind), ast.Name("DOWN" | "UP" as way)]
                    ),
                    ast.Name(function),
                ) if kind in _KINDS and (kind, way) not in rows and function in self.functions:
                    rows[kind, way] = f"  | {_KINDS[kind]}, {way.title()} => {name}_{function} g k"
                case _:
                    self.refuse(key or rule)
        head = f"Definition {name}_diffusion (g : generator R Edge) (k : token Edge {self.bits}) :="
        return "\n".join(
            [head, "  match kind_of g, k.1.2 with", *rows.values(), "  | _, _ => [::]", "  end."]
        )

    def function(self, function: ast.FunctionDef) -> str:
        names = [argument.arg for argument in function.args.args]
        plain = ast.unparse(function.args) == ", ".join(map(ast.unparse, function.args.args))
        if not plain or len(names) != 3 or names[0] != "a" or not self.is_new(function.name, ()):
            self.refuse(function)
        self.functions.append(function.name)
        scope: list[str] = []
        first, second = (self.bind(ast.Name(name), scope) for name in names[1:])
        token = f"token Edge {self.bits}"
        if function.name == "collision":
            signature = f"({first} {second} : {token}) : R"
        else:
            signature = f"({first} : generator R Edge) ({second} : {token})"
            signature += f"\n    : state R Edge {self.bits}"
        lines, ending = [f"Definition {self.name}_{function.name} {signature} :="], ""
        *assignments, last = _without_docstring(function.body) or [ast.Pass()]
        for statement in assignments:
            match statement:
                case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)) if len(targets) == len(
                    values
                ):
                    pairs = list(zip(targets, values, strict=True))
                case ast.Assign([target], value):
                    pairs = [(target, value)]
                case _:
                    self.refuse(statement)
            before = scope.copy()
            for target, value in pairs:
                lines.append(self.assignment(target, value, before, scope))
                ending += " else [::]" * lines[-1].startswith("if")
        if not isinstance(last, ast.Return) or last.value is None:
            self.refuse(last)
        return "\n  ".join([*lines, f"{self.value(last.value, scope)}{ending}."])

    def assignment(
        self, target: ast.expr, value: ast.expr, before: list[str], scope: list[str]
    ) -> str:
        match target, value:
            case ast.Tuple(names), ast.Attribute(token, "bits") if len(names) == _BITS[self.name]:
                pattern = _tuple([self.bind(name, scope) for name in names])
                return f"let: {pattern} := {self.value(token, before)}.2 in"
            case ast.Tuple([name]), ast.Attribute(_, "inputs" | "outputs"):
                return f"if {self.value(value, before)} is [:: {self.bind(name, scope)}] then"
        return f"let {self.bind(target, scope)} := {self.value(value, before)} in"

    def is_new(self, name: str, scope: Iterable[str]) -> bool:
        taken = {"a", *scope, *self.functions}.union(*_IMPORTS.values())
        return name.isascii() and name not in taken

    def bind(self, target: ast.expr, scope: list[str]) -> str:
        if not isinstance(target, ast.Name) or not self.is_new(target.id, scope):
            self.refuse(target)
        scope.append(target.id)
        return f"{target.id}'"

    def value(self, node: ast.expr, scope: list[str]) -> str:
        def values(nodes: Iterable[ast.expr]) -> list[str]:
            return [self.value(part, scope) for part in nodes]

        match node:
            case ast.Name(name) if name in scope:
                return f"{name}'"
            case ast.Constant(0 | 1 as bit) if type(bit) is int:
                return f"{bit}%N"
            case ast.Attribute(ast.Name("a"), "one" | "inverse_sqrt2" as name):
                return "(1 : R)" if name == "one" else "(inverse_sqrt2 : R)"
            case ast.Attribute(owner, member) if member in _MEMBERS:
                return _MEMBERS[member].format(*values([owner]))
            case ast.BinOp(left, ast.Mult(), right):
                return "({} * {} : R)".format(*values([left, right]))
            case ast.Subscript(edges, ast.BinOp(ast.Constant(1), ast.Sub(), ast.Name() as b)):
                # Python would count from the end if b were over 1. A cup or a cap has two edges.
                return "(nth {}'.1.1 {} (1 - {})%N)".format(scope[1], *values([edges, b]))
            case ast.Compare(left, [ast.NotEq()], [right]):
                return "({} != {})".format(*values([left, right]))
            case ast.Tuple([ast.Starred(left), ast.Starred(right)]):
                return "({} ++ {})".format(*values([left, right]))
            case ast.Tuple(parts) | ast.List(parts):
                return f"[:: {'; '.join(values(parts))}]" if parts else "[::]"
            case ast.ListComp(element, loops):
                return self.comprehension(node, element, loops, scope.copy())
            case ast.Call(ast.Name("Branch"), [_, _] as arguments, []):
                return _tuple(values(arguments))
            case ast.Call(ast.Name("down" | "up" as way), [edge, *bits], []) if bits:
                return _tuple([*values([edge]), way.title(), _tuple(values(bits))])
            case ast.Call(ast.Attribute(ast.Name("a"), name), arguments, []) if (
                form := _ALGEBRA.get((name, len(arguments)))
            ):
                return form.format(*values(arguments))
            case ast.Call(ast.Attribute(number, "conjugate"), [], []):
                return "(conjugate {})".format(*values([number]))
            case ast.Call(ast.Attribute(edges, "index"), [edge], []):
                return "(index {} {})".format(*values([edge, edges]))
        self.refuse(node)

    def comprehension(
        self, node: ast.expr, element: ast.expr, loops: list[ast.comprehension], scope: list[str]
    ) -> str:
        parts = []
        for loop in loops:
            if loop.is_async or len(loops) + len(loop.ifs) > 2 or (loop.ifs and len(loops) > 1):
                self.refuse(node)
            source = self.value(loop.iter, scope)
            part = f"{self.bind(loop.target, scope)} <- {source}"
            parts.append(" & ".join([part, *(self.value(test, scope) for test in loop.ifs)]))
        return f"[seq {self.value(element, scope)} | {', '.join(parts)}]"


def _tuple(parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"
