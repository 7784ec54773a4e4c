"""The implementations that `--impl` names: zxgoi's engines, its faulty machines, and its peers."""

from __future__ import annotations

import sys
from collections.abc import Callable
from importlib import import_module, metadata, util
from typing import NamedTuple

from zxgoi import __version__, semantics
from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.machine import Machine
from zxgoi.run import Run
from zxgoi.tokens import State
from zxgoi_checks.heights import is_admissible
from zxgoi_checks.normal_form import expected_normal_form
from zxgoi_oracle.conformance.protocol.messages import (
    CAPABILITIES,
    LEVELS,
    REWRITES,
    Hello,
    Promise,
    Unsupported,
)
from zxgoi_oracle.conformance.protocol.server import Server, reserved_output, run_to_end
from zxgoi_oracle.engine.evaluation import ENGINES, evaluate
from zxgoi_oracle.formats.native.states import Entries

FAULTY = "faulty:"
MAX_DENSE = 16


class Peer(NamedTuple):
    packages: tuple[str, ...]  # the first names the adapter's module and the extra
    entries: str = ""  # the adapter's function for maps, if it has one
    capabilities: tuple[str, ...] = ()
    rewrite: str = ""  # and that for rewrites
    promise: Promise = Promise("qasm", "phase")


PEERS = {
    "pyzx": Peer(("pyzx",), "by_default", ("boxes",)),
    "pyzx-naive": Peer(("pyzx",), "naively", ("boxes",)),
    "pyzx-reduce": Peer(("pyzx",), "after_full_reduce", (), "reduced", Promise("pyzx")),
    "pyzx-teleport": Peer(("pyzx",), rewrite="teleported"),
    "pyzx-extract": Peer(("pyzx",), rewrite="extracted"),
    "pyzx-basic": Peer(("pyzx",), rewrite="optimised"),
    "qiskit": Peer(("qiskit",), rewrite="transpiled", promise=Promise("qasm")),
    "qiskit-routed": Peer(("qiskit",), rewrite="routed", promise=Promise("qasm")),
    "pytket": Peer(("pytket", "quimb"), "by_tensor_eval", ("mixed", "boxes")),
    "pytket-zx": Peer(("pytket",), rewrite="optimised"),
    "discopy": Peer(("discopy", "pyzx"), "by_export"),
}


def require_implementation(name: str) -> None:
    if name.startswith(FAULTY):
        from zxgoi_checks.faults import FAULTS

        if name.removeprefix(FAULTY) not in FAULTS:
            raise InvalidInput(f"there is no {name!r}; the faults are {', '.join(FAULTS)}")
    elif name in PEERS:
        packages = PEERS[name].packages
        if missing := [package for package in packages if util.find_spec(package) is None]:
            raise InvalidInput(
                f"{name} needs the package {missing[0]}: pip install {' '.join(missing)}"
            )
    elif name not in ENGINES:
        names = ", ".join([*ENGINES, *PEERS, f"{FAULTY}NAME"])
        raise InvalidInput(f"there is no implementation {name!r}; choose from {names}")


def serve(name: str = "reference") -> None:
    """Answer the protocol on standard input and output, until the input ends."""
    with reserved_output() as output:
        server(name).serve(sys.stdin.buffer, output)


def server(name: str = "reference") -> Server:
    require_implementation(name)
    if name in PEERS:
        return _peer(name, PEERS[name])
    hello = Hello(name, __version__, tuple(LEVELS), CAPABILITIES)
    if name.startswith(FAULTY):
        from zxgoi_checks.faults import FAULTS

        return _faulty(hello, FAULTS[name.removeprefix(FAULTY)].machine)

    def entries(diagram: Diagram, mixed: bool) -> Entries:
        return evaluate(diagram, mixed=mixed, engine=name).entries

    def normal_form(machine: Machine, state: State) -> State:
        if name == "reference" or not all(is_admissible(machine.diagram, t) for t in state):
            return run_to_end(machine, state)
        mixed = machine.table.bits == 2
        if name == "matrix":
            return expected_normal_form(machine.diagram, state, mixed=mixed)
        from zxgoi_oracle.engine import dispatch as engine

        return engine.normal_form(machine.diagram, state, mixed=mixed)

    return Server(hello, entries, normal_form=normal_form)


def _peer(name: str, peer: Peer) -> Server:
    adapter = import_module(f"{__package__}.adapters.{peer.packages[0]}")
    levels = (1,) * bool(peer.entries) + (REWRITES,) * bool(peer.rewrite)
    version, promise = metadata.version(peer.packages[0]), peer.promise if peer.rewrite else None

    def entries(diagram: Diagram, mixed: bool) -> Entries:
        legs = [len(diagram.inputs + diagram.outputs), *(len(g.legs) for g in diagram.generators)]
        if max(legs) * (1 + mixed) > MAX_DENSE:
            raise Unsupported(f"a dense tensor of over {MAX_DENSE} legs")
        found: Entries = getattr(adapter, peer.entries)(diagram, mixed)
        return found

    hello = Hello(name, version, levels, peer.capabilities, promise)
    return Server(hello, entries, rewrite=lambda source: getattr(adapter, peer.rewrite)(source))


def _faulty(hello: Hello, build: Callable[..., Machine]) -> Server:
    def normal_form(machine: Machine, state: State) -> State:
        # It may run for ever, so it gets a few times the steps that the reference needs.
        right = Machine(machine.diagram, mixed=machine.table.bits == 2)
        return Run(machine, state, max_steps=20 + 3 * len(list(Run(right, state)))).finish()

    def entries(diagram: Diagram, mixed: bool) -> Entries:
        plan = semantics.any_wire(diagram, mixed=mixed)
        machine = build(plan.diagram, mixed=mixed)
        return plan.read([normal_form(machine, start) for start in plan.starts]).entries

    return Server(hello, entries, build, normal_form)
