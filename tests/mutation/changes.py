"""The mutants that mutmut makes of the trusted base, and how to put one in force."""

import ast
import importlib
import inspect
import re
import textwrap
import zlib
from collections import Counter
from contextlib import chdir
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from pathlib import Path

import libcst
from mutmut.mutation.file_mutation import Mutation, create_mutations

ROOT = Path(__file__).resolve().parents[2]
SCRATCH = ROOT / "mutants"
CHECKS = ["auditor", "compare", "heights", "invariants", "matrices", "normal_form", "polarities"]
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts[1:]): path
    for path in [
        *sorted((ROOT / "reference/zxgoi").rglob("[!_]*.py")),
        *(ROOT / f"checks/zxgoi_checks/{name}.py" for name in CHECKS),
    ]
}


@dataclass
class Mutant:
    module: str
    function: str  # with its class, if it has one
    id: str  # changes when the function is edited
    lines: range  # of the statement that is changed
    mutation: Mutation

    @property
    def name(self):
        return f"{self.module}:{self.function}"

    @cached_property
    def source(self):
        change = self.mutation
        function = change.contained_by_top_level_function
        return _text(function.deep_replace(change.original_node, change.mutated_node))

    @cached_property
    def change(self):
        """The function, then «old → new» with a little of the line around it."""
        before = _text(self.mutation.contained_by_top_level_function)
        old, new = (re.findall(r"\n *|\w+|.", text) for text in (before, self.source))
        start = _shared(old, new)
        end = _shared(old[start:][::-1], new[start:][::-1])
        left = "".join(old[max(start - 12, 0) : start]).split("\n")[-1]
        right = "".join(old[len(old) - end :][:6]).split("\n")[0]
        gone, come = ("".join(words[start : len(words) - end]) for words in (old, new))
        return " ".join(f"{self.name}: {left}«{gone} → {come}»{right}".split())

    def install(self):
        """Change the function in place, so that every name it was imported under is mutated."""
        module = importlib.import_module(self.module)
        owner, _, name = self.function.rpartition(".")
        source = "class Mutated:\n" + textwrap.indent(self.source, " ")  # super() needs a class
        scope = {}
        exec("from __future__ import annotations\n" + source, vars(module), scope)
        mutated = vars(scope["Mutated"])[name]
        target = vars(getattr(module, owner) if owner else module)[name]
        target = inspect.unwrap(getattr(target, "fget", getattr(target, "func", target)))
        for part in ("__code__", "__defaults__", "__kwdefaults__"):
            setattr(target, part, getattr(mutated, part))


def _shared(old, new):
    """The length of the common beginning."""
    return len(list(takewhile(bool, map(str.__eq__, old, new))))


def _text(function):
    return ast.unparse(ast.parse(libcst.Module([function]).code))


def mutants_of(module):
    SCRATCH.mkdir(exist_ok=True)
    (SCRATCH / "setup.cfg").write_text("[mutmut]\nsource_paths = none\n")  # it wants a setting
    # mutmut passes over decorated functions, so it is shown none. The lines keep their numbers.
    source = re.sub(r"(?m)^ *@.*$", "", SOURCES[module].read_text("utf-8"))
    statements = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.stmt)]
    numbers = Counter()
    with chdir(SCRATCH):
        _, mutations, *_ = create_mutations(module, source)
    for mutation in mutations:
        if isinstance(mutation.contained_by_top_level_function, libcst.FunctionDef):
            line = mutation.source_span.start_line
            around = [node for node in statements if node.lineno <= line <= node.end_lineno]
            depth = 2 if isinstance(around[0], ast.ClassDef) else 1
            function = ".".join(node.name for node in around[:depth])
            numbers[function] += 1
            version = zlib.crc32(ast.dump(around[depth - 1]).encode())
            key = f"{module}:{function}#{numbers[function]}@{version:x}"
            lines = range(around[-1].lineno, around[-1].end_lineno + 1)
            yield Mutant(module, function, key, lines, mutation)
