"""The program under test, with what its user says of it in place of its own promise."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypedDict

from zxgoi.errors import InvalidInput
from zxgoi_oracle.conformance.protocol.client import Client, Implementation
from zxgoi_oracle.conformance.protocol.filters import Filter
from zxgoi_oracle.conformance.protocol.messages import Promise
from zxgoi_oracle.conformance.rewriting import circuits, sources
from zxgoi_oracle.equivalence.verdict import UpTo


class Rewriter(TypedDict, total=False):
    """Each is the option of its name. With `filter`, the command speaks no protocol."""

    filter: str | None
    up_to: UpTo | None
    gates: Sequence[str] | None
    permute_outputs: str | None
    tolerance: float | None
    features: Sequence[str] | None


def client_for(implementation: Implementation, timeout: float, rewriter: Rewriter) -> Client:
    if unknown := rewriter.keys() - Rewriter.__annotations__.keys():
        raise TypeError(f"there is no option {min(unknown)!r}")
    format = rewriter.get("filter")
    overruled(Promise(format or "zxgoi"), rewriter)  # refuses a wrong option before anything starts
    client = Filter(implementation, timeout, format) if format else Client(implementation, timeout)
    client.arguments = " ".join([*map(shlex.quote, as_options(rewriter)), client.arguments])
    return client


def as_options(keywords: Mapping[str, Any]) -> Iterator[str]:
    """
    >>> print(*as_options({"up_to": "phase", "gates": None, "permute_inputs": [1, 0]}))
    --permute-inputs 1,0 --up-to phase
    """
    for keyword, value in sorted(keywords.items()):
        if value:
            yield f"--{keyword.replace('_', '-')}"
            yield str(value) if isinstance(value, str | float) else ",".join(map(str, value))


def meet(client: Client, rewriter: Rewriter) -> None:
    """Shake hands, and settle what the program is sent and what it must keep."""
    client.connect()
    if client.hello.rewrites is None:
        if any(rewriter.values()):
            raise InvalidInput(
                f"{client.hello.name} declares no rewrites; for a program that only reads one file "
                "and writes another, give --filter FORMAT"
            )
        return
    promise = overruled(client.hello.rewrites, rewriter)
    if isinstance(client, Filter) and promise.format == "qasm" and not promise.gates:
        promise = replace(promise, lacks=_unread_gates(client))
    client.hello = replace(client.hello, rewrites=promise)


def overruled(promise: Promise, rewriter: Rewriter) -> Promise:
    if isinstance(gates := rewriter.get("gates") or promise.gates, str):
        raise InvalidInput(f"gates is a list of names, not the text {gates!r}")
    if isinstance(features := rewriter.get("features") or promise.features, str):
        raise InvalidInput(f"features is a list of names, not the text {features!r}")
    for name in gates:
        circuits.arity(name)
    tolerance = rewriter.get("tolerance")
    return replace(
        promise,
        tolerance=promise.tolerance if tolerance is None else tolerance,
        up_to=rewriter.get("up_to") or promise.up_to,
        gates=tuple(dict.fromkeys(gates)),
        features=tuple(dict.fromkeys(features)),
        output_order=rewriter.get("permute_outputs") or promise.output_order,
    )


def _unread_gates(client: Client) -> tuple[str, ...]:
    """Many optimisers stop at a gate that they do not know, which is no fault in a rewrite."""

    def stops_at(names: Sequence[str]) -> bool:
        answer = client.ask(sources.request(circuits.one_of_each(names).qasm(), "qasm")).answer
        return answer is not None and "result" not in answer

    if not stops_at(circuits.FURTHER) or stops_at(circuits.BASIC):
        return ()
    return tuple(name for name in circuits.FURTHER if stops_at([name]))
