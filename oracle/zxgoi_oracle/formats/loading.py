"""From a file or an object to its diagrams. The format is told from the content."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any, Unpack, get_args

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.generators import as_phase
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import BareHBox, Context, Dialect, Options, Overlap
from zxgoi_oracle.formats.common.decoding import Encoding, contents, decode, position
from zxgoi_oracle.formats.common.document import (
    ANCILLAS_NOTE,
    DISCARDS_NOTE,
    LAYOUT_NOTE,
    Document,
    Layout,
)
from zxgoi_oracle.formats.common.json_tree import Node, parse_json
from zxgoi_oracle.formats.origins import recalled, remember
from zxgoi_oracle.support.collector import without_collection

__all__ = ["Document", "load", "read", "read_json"]

_COARSE = 1e-3  # radians of rounding that are worth a note
_COMMENTS = re.compile(r"(?:\s++|//.*+|(?:%|#(?!pragma)).*+|/\*(?s:.*?)\*/)*+")
_QASM = re.compile(
    r"(?i:OPENQASM)|"
    r"(?:include|[qc]reg|gate|opaque|(?:qu)?bit|input|output|const|def|defcalgrammar|extern)\b|"
    r"(?:u?int|float|angle|bool|complex|array|duration|stretch|#?pragma|for)\b|"
    r"[^\W\d][^;{}\\\n]*\$[0-9]+[^;\n]*+;"  # a statement on physical qubits
)
_QC = re.compile(r"\.[vio]\s")
_REAL = re.compile(r"(?i)\.(?:version|numvars|variables|define|module)\b")
_NPY = b"\x93NUMPY"
# The reader of each class of objects, by its package and name.
_OBJECTS = {
    ("qiskit", "QuantumCircuit"): "live.qiskit.read_qiskit",
    ("pytket", "Circuit"): "live.pytket.read_pytket",
    ("cirq", "AbstractCircuit"): "live.cirq.read_cirq",
    ("pennylane", "QuantumScript"): "live.pennylane.read_pennylane",
    ("numpy", "ndarray"): "networks.matrices.read_array",
    ("qiskit", "Operator"): "networks.matrices.read_operator",
}


def read(source: Any, **options: Unpack[Options]) -> Document:
    """Everything in a path, "-" (standard input), an open file, bytes, parsed JSON, a Diagram,
    a PyZX graph, a circuit of PyZX, Qiskit, pytket or Cirq, a PennyLane tape, a quimb network, a
    NumPy array or a Qiskit Operator.

    A name in `values` that the source lacks is passed over, so two sources can share them.

    >>> read({"zxgoi": 1, "inputs": ["a"], "outputs": ["a"], "generators": []}).diagram
    Diagram(a → a: )
    """
    require_options(options)
    if isinstance(source, Diagram) and not options.get("values") and (known := recalled(source)):
        return known
    context = Context(options)
    with _naming(source), without_collection():
        if not _is_file(source):
            return _finished(_from_object(source, context), context)
        data = contents(source)
        if isinstance(data, bytes) and data.startswith(_NPY):
            from zxgoi_oracle.formats.networks.matrices import read_npy

            return _finished(read_npy(data, context), context)
        text, guess = decode(data, options.get("encoding"))
        context.encoding = Encoding.of(data, guess or options.get("encoding"))
        if guess:
            context.assume(f"the file is not UTF-8, and is read as {guess} (--encoding sets that)")
        try:
            document = _finished(_from_text(text, source, context), context)
        except InvalidInput as error:
            hint = f" (the file is not UTF-8, and was read as {guess}; --encoding sets that)"
            raise InvalidInput(f"{error}{hint if guess else ''}") from None
        if guess and (
            unsure := [name for name in sorted(document.variables) if not name.isascii()]
        ):
            raise InvalidInput(
                f"the file is not UTF-8, so it is not certain that {unsure[0]} is a variable of "
                f"that name; give the code page, as in --encoding {guess}"
            )
        return document


def load(source: Any, **options: Unpack[Options]) -> Diagram:
    """The one diagram of `read(source, **options)`.

    Given this very object, `read` and `equiv` know the file's rounding, layout and gates again.
    """
    document = read(source, **options)
    with _naming(source):
        diagram = document.diagram
    if diagram is not source:
        remember(document)
    return diagram


def read_json(source: Any) -> Node:
    """Any JSON file, decoded and limited as a diagram file is."""
    with _naming(source):
        return Node(parse_json(decode(contents(source))[0]))


def require_variables(names: Iterable[str], documents: Iterable[Document]) -> None:
    """Refuse a name that none of the documents has, which is most likely misspelt."""
    known = sorted({name for document in documents for name in document.variables})
    for name in names:
        if name not in known:
            listed = ", ".join(known[:20] + ["…"] * (len(known) > 20))
            has = f"the variables are {listed}" if known else "there are no variables"
            raise InvalidInput(f"--set {name}: there is no such variable; {has}")


def source_name(source: Any) -> str | None:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fsdecode(source)
    name = getattr(source, "name", None) if hasattr(source, "read") else None
    return name if isinstance(name, str) else None


@contextmanager
def _naming(source: Any) -> Iterator[None]:
    name = source_name(source)
    if name is not None and ("\n" in name or name.startswith("{")) and not os.path.exists(name):
        raise InvalidInput("a string is a path; to read text, wrap it in io.StringIO")
    if name == "":
        raise InvalidInput("the file name is empty")
    try:
        yield
    except InvalidInput as error:
        raise InvalidInput(f"{name}: {error}" if name else str(error)) from None


def require_options(options: Options) -> None:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"there is no option {min(unknown)!r}")
    for name, choices in (("bare_hbox", BareHBox), ("overlap", Overlap), ("dialect", Dialect)):
        if options.get(name) not in (None, *get_args(choices)):
            raise InvalidInput(f"{name} is one of {', '.join(get_args(choices))}")
    if (options.get("turns") or 0) not in range(limits.MAX_TURNS + 1):
        raise InvalidInput(f"turns is a whole number from 0 to {limits.MAX_TURNS:,}")


def _is_file(source: Any) -> bool:
    return isinstance(source, str | bytes | os.PathLike) or hasattr(source, "read")


def _from_object(source: Any, context: Context) -> Document:
    if isinstance(source, Diagram):
        if (known := recalled(source)) is None:
            return Document.of(source)
        context.rounding = known.rounding
        return replace(Document.of(source), coefficient_rounding=known.coefficient_rounding)
    if isinstance(source, dict):
        from zxgoi_oracle.formats.pyzx.documents import read_any_json

        return read_any_json(Node(source), context)
    # By the names of the classes, so that no package has to be imported.
    classes = {(c.__module__.partition(".")[0], c.__name__) for c in type(source).__mro__}
    if classes & {("quimb", "TensorNetwork"), ("quimb", "Tensor")}:
        from zxgoi_oracle.formats.networks.quimb import from_quimb

        return Document.of(from_quimb(source))
    if classes & {("pyzx", "BaseGraph"), ("pyzx", "Circuit")}:
        from zxgoi_oracle.formats.pyzx.live import read_live_pyzx

        graph = source.to_graph() if ("pyzx", "Circuit") in classes else source
        return Document.of(read_live_pyzx(graph, context))
    for key in classes & _OBJECTS.keys():
        module, _, function = _OBJECTS[key].rpartition(".")
        document: Document = getattr(import_module(f"zxgoi_oracle.formats.{module}"), function)(
            source, context
        )
        return document
    raise InvalidInput(
        f"cannot read a {type(source).__name__}; give a path, an open file, a Diagram, a PyZX "
        "graph, a circuit of PyZX, Qiskit, pytket or Cirq, a PennyLane tape, a quimb network, a "
        "NumPy array or a Qiskit Operator"
    )


def _from_text(text: str, source: Any, context: Context) -> Document:
    skipped = _COMMENTS.match(text)
    start = skipped.end() if skipped else 0
    if text.startswith(("{", "[", '"'), start):
        from zxgoi_oracle.formats.pyzx.documents import read_any_json

        return read_any_json(Node(parse_json(text)), context)
    if _QASM.match(text, start):
        from zxgoi_oracle.formats.qasm.parser import read_qasm

        is_path = isinstance(source, str | os.PathLike) and source != "-"
        return read_qasm(text, Path(source).parent if is_path else None, context)
    if _QC.match(text, start):
        from zxgoi_oracle.formats.netlists.qc import read_qc

        return read_qc(text, context)
    if _REAL.match(text, start):
        from zxgoi_oracle.formats.netlists.real import read_real

        return read_real(text, context)
    if text.startswith("Inputs:", start):
        from zxgoi_oracle.formats.netlists.quipper import read_quipper

        return read_quipper(text, context)
    if re.search(r"\\begin\s*\{tikzpicture\}", text):
        from zxgoi_oracle.formats.tikz.picture import read_tikz

        return Document.of(read_tikz(text, context))
    found = repr(text[start : start + 30].partition("\n")[0]) if text[start:] else "only comments"
    raise InvalidInput(
        f"{position(text, start)}: expected a JSON diagram, OpenQASM, a .qc, .real or Quipper "
        f"circuit or a tikzpicture, found {found}"
    )


def _finished(document: Document, context: Context) -> Document:
    if (stage := context.options.get("stage")) is not None and document.kind != "diagram":
        if not 0 <= stage < len(document.diagrams):
            raise InvalidInput(f"--stage is from 0 to {len(document.diagrams) - 1}, not {stage}")
        document = Document("diagram", (document.diagrams[stage],), (document.labels[stage],))
    if document.qubits is None:  # a circuit lists its variables, and is read with their values
        document = _with_values(document, context)
    if layout := document.layout:
        unmoved = tuple(range(len(layout.inputs)))
        if layout != Layout(unmoved, unmoved, len(unmoved)):
            context.assume(LAYOUT_NOTE)
        elif not layout.from_comments:
            document = replace(document, layout=None)
    if document.ancillas:
        context.assume(ANCILLAS_NOTE)
    if document.discards:
        context.assume(DISCARDS_NOTE)
    if context.rounding > _COARSE:
        context.assume(
            f"the file's digits fix its angles only to {context.rounding:.1g} rad in all, so a "
            "smaller fault can pass for rounding (--exact-decimals takes decimals as written)"
        )
    if context.slopes:
        from zxgoi_oracle.formats.circuits.pieces import slopes_by_name

        document = replace(document, coefficient_rounding=slopes_by_name(context.slopes))
    notes, options = context.notes, context.given
    return replace(document, notes=notes, rounding=context.rounding, options=options)


def _with_values(document: Document, context: Context) -> Document:
    diagrams = document.diagrams
    names = {v.name for diagram in diagrams for v in diagram.variables}
    if not names:
        return document
    from zxgoi_oracle.formats.circuits.formulas import parameters_of, with_formulas

    given = context.options.get("values") or {}
    variables = parameters_of(names - given.keys()) | (names & given.keys())
    if values := {name: as_phase(given[name]) for name in variables & given.keys()}:
        values = with_formulas(names - given.keys(), values)
        diagrams = tuple(diagram.substitute(values) for diagram in diagrams)
    return replace(document, diagrams=diagrams, variables=variables)
