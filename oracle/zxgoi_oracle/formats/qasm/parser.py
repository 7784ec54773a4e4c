"""The top level of an OpenQASM program, and the files that it includes."""

from __future__ import annotations

import re
from pathlib import Path

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits.radians import double
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.decoding import contents, decode
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.formats.qasm import dialects
from zxgoi_oracle.formats.qasm.comments import with_layout
from zxgoi_oracle.formats.qasm.places import Statements
from zxgoi_oracle.formats.qasm.reading import Definition, Reading
from zxgoi_oracle.formats.qasm.spellings import Spellings
from zxgoi_oracle.formats.qasm.statements import StatementParser
from zxgoi_oracle.formats.qasm.tokens import END, Tokens

_INPUT = re.compile(r"input \w++(?:\[[0-9]++\])? (\w++);")
_ONLY_IN_3 = {"qubit", '"stdgates.inc"', "const", "def", "defcalgrammar", "extern", "@"}


def read_qasm(text: str, folder: Path | None, context: Context) -> Document:
    """`folder` is where included files lie."""
    tokens = Tokens(text)
    version = _version(tokens, context)
    reading = Reading(version, context, dialects.writer_of(text, tokens.words, version))
    _pass_values_to_exported_names(text, context)
    reading.know(dialects.gates_of(tokens.words, version, reading.writer, context))
    files = _Files(reading, folder)
    try:
        files.read(tokens)
        files.compare_libraries()
    except RecursionError:
        raise InvalidInput(
            f"too large: the limit is {limits.MAX_NESTING} levels of nesting"
        ) from None
    if reading.physical:
        context.assume(
            f"the wires are $0 to {reading.program.qubits[-1]}, the last physical qubit that is "
            "named; the device may have more, as Qiskit leaves idle ones out"
        )
    source = Statements("qasm2" if reading.version == 2 else "qasm3", text, files.ends)
    document = reading.program.document(source, reading.parameters)
    return with_layout(document, text, len(reading.program.qubits), context)


def _pass_values_to_exported_names(text: str, context: Context) -> None:
    """Let a value for `t` or `x[0]` reach the input that Qiskit exports as `t_0` or `_x_0_`."""
    if not (values := context.options.get("values")):
        return
    from zxgoi_oracle.formats.circuits.qiskit_names import originals  # it loads Python's parser

    inputs = set(_INPUT.findall(text))
    for own, name in originals(inputs - values.keys(), values.keys() - inputs).items():
        context.assume("it gets the value of the name that Qiskit exports so", f"input {own}")
        context.options["values"] = values = {**values, own: values[name]}


def _version(tokens: Tokens, context: Context) -> int:
    if not tokens.accept("OPENQASM"):
        if tokens.peek().upper() == "OPENQASM":
            tokens.unexpected("'OPENQASM', in capitals")
        is_physical = any(word.startswith("$") for word in tokens.words)
        version = 2 if _ONLY_IN_3.isdisjoint(tokens.words) and not is_physical else 3
        context.assume(f"there is no OPENQASM line, so the file is read as version {version}")
        return version
    major = tokens.peek().partition(".")[0]
    if major not in ("2", "3"):
        tokens.unexpected("the version 2.0 or 3.0")
    tokens.take()
    tokens.expect(";")
    return int(major)


class _Files:
    def __init__(self, reading: Reading, folder: Path | None) -> None:
        self.reading, self.folder = reading, folder
        self.spellings = Spellings(reading)
        self.ends: dict[int, int] = {}  # as in `Statements`
        self.included: set[Path] = set()
        self.beside: dict[str, dict[str, Definition]] = {}  # the folder's own copies of libraries

    def read(self, tokens: Tokens) -> None:
        reading, parser = self.reading, StatementParser(tokens, self.reading)
        while (word := self.spellings.apply(parser)) != END:
            at, reading.cost, parser.last = tokens.at, 0, None
            if not tokens.depth:  # the gates of an included file stand at its `include`
                reading.program.place = at
            if word == "include" and word not in reading.gates:
                self._include(tokens)
            elif statement := parser.statement():
                tokens.within(at, reading.foresee, reading.cost)
                reading.run([statement], reading.top)
            if not tokens.depth:
                self.ends[at] = tokens.at - 1
            self.spellings.learn(tokens.words[at : tokens.at - 1], parser.last)

    def _include(self, tokens: Tokens) -> None:
        at, _ = tokens.at, tokens.take()
        if len(tokens.peek()) < 2 or tokens.peek()[0] not in "\"'":
            tokens.unexpected("a file name in straight quotes")
        name = tokens.take()[1:-1]
        tokens.expect(";")
        library = dialects.LIBRARIES.get(name.replace("\\", "/").rpartition("/")[2])
        if library is None:
            text = tokens.within(at, self._text, name)
            with tokens.nested():
                self.read(Tokens(text, name, tokens.depth))
            return
        self.reading.library = self._own_copy(name) | self.reading.library
        self.reading.know(library)

    def _own_copy(self, name: str) -> dict[str, Definition]:
        """The gates of a file in the program's folder that has a standard library's name."""
        try:
            text = self._text(name)
        except InvalidInput:
            return {}
        apart = Reading(self.reading.version, Context(self.reading.context.options))
        if apart.version == 3:
            apart.know({"U": dialects.OF_THE_SPECIFICATION["U"]})
        try:
            _Files(apart, None).read(Tokens(text, name))
        except InvalidInput as error:
            self.reading.context.assume(f"the folder's own {name} is passed over: {error}")
            return {}
        self.beside[name] = apart.gates
        return apart.gates

    def compare_libraries(self) -> None:
        reading = self.reading
        for file, own in self.beside.items():
            used = (n for n, gate in reading.called.items() if gate is reading.library.get(n))
            if names := [n for n in used if n in own and _differ(own[n], reading.library[n])]:
                reading.context.assume(
                    f"the folder's own {file} differs on {', '.join(sorted(names))}; as in Qiskit, "
                    "the standard gates are used (under another name, the file would be read)"
                )

    def _text(self, name: str) -> str:
        try:
            if self.folder is None:
                raise InvalidInput("only a program in a file can include others")
            path = (self.folder / name).resolve()
            if not path.is_relative_to(self.folder.resolve()):
                raise InvalidInput("it lies outside the program's folder")
            if path in self.included:
                raise InvalidInput("it was included before")
            if not path.is_file():
                raise InvalidInput("there is no such file")
            self.included.add(path)
            return decode(contents(path), self.reading.context.options.get("encoding"))[0]
        except (ValueError, OSError, RuntimeError) as error:
            raise InvalidInput(f"cannot include {name}: {error}") from None


def _differ(one: Definition, other: Definition) -> bool:
    """At angles that are nothing special. What cannot be worked out counts as different."""
    if one is other or one.body is None:
        return False
    if one[:2] != other[:2] or other.body is None or one.cost > 1_000:
        return True
    if one.qubits > 5:
        return True
    from zxgoi_oracle.formats.circuits.unitaries import distance, matrix  # NumPy is slow to load

    angles = [double(0.3 + 0.41 * k) for k in range(one.angles)]
    try:
        bodies = [body(angles, Context({})) for body in (one.body, other.body)]
    except InvalidInput:
        return True
    if any(body.variables or body.cost > 1_000 for body in bodies):
        return True
    return distance(*(matrix(body, one.qubits) for body in bodies)) > 1e-9
