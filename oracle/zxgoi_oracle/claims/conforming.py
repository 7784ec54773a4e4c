"""The conformance suite, on the machine that Coq extracted."""

from __future__ import annotations

from zxgoi import __version__, semantics
from zxgoi.diagram import Diagram
from zxgoi.machine import Machine
from zxgoi.tokens import State
from zxgoi_checks.coq.development import Rejected
from zxgoi_checks.coq.extracted import TOO_LARGE, Extracted, ExtractedFactory
from zxgoi_oracle.conformance.protocol.messages import CAPABILITIES, Hello
from zxgoi_oracle.conformance.protocol.server import Server
from zxgoi_oracle.conformance.suite.judge import fault
from zxgoi_oracle.conformance.suite.vectors import suite
from zxgoi_oracle.formats.native.states import Entries

LEVELS = (1, 2, 3)  # maps, steps and normal forms; the others ask nothing of a machine


def conform(extracted: ExtractedFactory, every: int = 1) -> dict[str, int]:
    """How many vectors pass, and how many are too large. Raises `Rejected` at one that fails.

    The reference takes the steps and runs too, so that the two also agree on large states.
    """

    def entries(diagram: Diagram, mixed: bool) -> Entries:
        plan = semantics.any_wire(diagram, mixed=mixed)
        machine = extracted(plan.diagram, mixed=mixed)
        return plan.read([machine.normal_form(start) for start in plan.starts]).entries

    def normal_form(machine: Machine, state: State) -> State:
        assert isinstance(machine, Extracted)
        return machine.normal_form(state)

    hello = Hello("coq", __version__, LEVELS, CAPABILITIES)
    server, reference = Server(hello, entries, extracted, normal_form), Server(hello, entries)
    vectors, large = [vector for vector in suite() if not vector.lacking(hello)][::every], 0
    for vector in vectors:
        answer = server.answer(vector.request)
        if answer.get("error") == TOO_LARGE:
            large += 1
        elif wrong := fault(vector, answer, exact=True):
            raise Rejected(f"Coq's machine fails the vector {vector.name}: {wrong}")
        if vector.level > 1 and (
            wrong := fault(vector, reference.answer(vector.request), exact=True)
        ):
            raise Rejected(f"the reference fails the vector {vector.name}: {wrong}")
    return {"vectors": len(vectors) - large, "vectors too large for it": large}
