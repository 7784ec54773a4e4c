"""The answering side of the protocol."""

from __future__ import annotations

import os
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import BinaryIO

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi.machine import Machine
from zxgoi.run import Run
from zxgoi.tokens import State, Term
from zxgoi_checks import polarities
from zxgoi_oracle.conformance.protocol import messages
from zxgoi_oracle.conformance.protocol.messages import Hello, Message, Unsupported
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.native import states
from zxgoi_oracle.formats.native.diagrams import booleans_of, diagram_from_json


def run_to_end(machine: Machine, state: State) -> State:
    return Run(machine, state).finish()


@dataclass(frozen=True)
class Server:
    """An implementation. `entries` gives the map of a diagram, as a mixed one if told to.

    `rewrite` takes the text of a file, and gives the whole answer.
    """

    hello: Hello
    entries: Callable[[Diagram, bool], states.Entries]
    machine: Callable[..., Machine] = Machine
    normal_form: Callable[[Machine, State], State] = run_to_end
    rewrite: Callable[[str], Message] | None = None

    def answer(self, request: Message) -> Message:
        try:
            reply = self._answer(Node(request))
        except InvalidInput as error:
            reply = {"refused": str(error)}
        except Unsupported as error:
            reply = {"unsupported": str(error)}
        except LimitReached as error:
            reply = {"error": str(error)}
        except Exception as error:  # a fault of the tool under test must not end the session
            traceback.print_exc()
            reply = {"error": f"{type(error).__name__}: {error}"}
        return {"id": request["id"], **reply} if type(request.get("id")) is int else reply

    def serve(self, lines: Iterable[bytes], output: BinaryIO) -> None:
        for line in filter(bytes.strip, lines):
            try:
                reply = self.answer(messages.decode(line))
            except InvalidInput as error:
                reply = {"refused": str(error)}
            output.write(messages.encode(reply))
            output.flush()

    def _answer(self, request: Node) -> Message:
        operation = request.get("op").text()
        if operation == "hello":
            if request.get("protocol").integer() < messages.VERSION:
                request.get("protocol").fail(f"the first version is {messages.VERSION}")
            return {"protocol": messages.VERSION, **self.hello.to_json()}
        if messages.OPERATIONS.get(operation) not in self.hello.levels:
            raise Unsupported(f"{self.hello.name} has no operation {operation!r}")
        if operation == "rewrite" and self.rewrite:
            return self.rewrite(request.get("source").text())
        diagram = diagram_from_json(request.get("diagram"))
        mixed = request.get("mixed", False).flag() or diagram.has_ground
        if mixed and "mixed" not in self.hello.capabilities:
            raise Unsupported(f"{self.hello.name} has no mixed maps")
        if diagram.dimensions and "dimensions" not in self.hello.capabilities:
            raise Unsupported(f"{self.hello.name} has only qubits")
        if operation == "map":
            return {"entries": states.entries_to_json(self.entries(diagram, mixed))}

        machine = self.machine(diagram, mixed=mixed)
        if operation == "polarity":
            term = states.term_from_json(request.get("term"))
            machine.validate(State.of(*term))
            path = _path(request.get("path"), machine.diagram)
            return {"polarity": polarities.polarity(path, term)}
        state = states.state_from_json(request.get("state"), booleans_of(diagram))
        machine.validate(state)
        if operation == "verdict":
            return verdict(machine.diagram, state)
        if operation == "normal-form":
            return {"state": states.state_to_json(self.normal_form(machine, state))}
        term = states.term_from_json(request.get("term"))
        token = states.token_from_json(request.get("token"))
        return {"state": states.state_to_json(machine.step(state, term, token))}


def verdict(diagram: Diagram, terms: Iterable[Term]) -> dict[str, bool]:
    """By the definitions: every path and every cycle is looked at."""
    terms = list(terms)
    return {
        "well-formed": all(polarities.is_well_formed(diagram, term) for term in terms),
        "cycle-balanced": all(polarities.is_cycle_balanced(diagram, term) for term in terms),
        "collision-free": all(map(polarities.is_collision_free, terms)),
    }


@contextmanager
def reserved_output() -> Iterator[BinaryIO]:
    """Standard output, for the protocol alone: whatever a library prints goes to standard error."""
    sys.stdout.flush()
    with open(os.dup(1), "wb") as output:
        os.dup2(2, 1)
        try:
            yield output
        finally:
            sys.stdout.flush()
            os.dup2(output.fileno(), 1)


def _path(node: Node, diagram: Diagram) -> polarities.Path:
    path = tuple(map(states.oriented_from_json, node.elements()))
    for edge, _ in path:
        node.within(diagram.require_edge, edge)
    passed = [polarities.head(diagram, oriented) for oriented in path[:-1]]
    if passed != [polarities.tail(diagram, oriented) for oriented in path[1:]]:
        node.fail("an edge of the path does not start where the last one ends")
    if len(dict(path)) < len(path) or len(set(passed)) < len(passed):
        node.fail("a path takes no edge twice and passes through no generator twice")
    return path
