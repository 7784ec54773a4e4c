"""Invalid mutations: changes that turn a valid request into one that must be refused.

Each mutation makes one of the flaws that `spec/protocol.md` lists. A mutation raises LookupError if
the request has no part that it could change.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from zxgoi_oracle.conformance.protocol.implementations import server
from zxgoi_oracle.conformance.protocol.messages import Message
from zxgoi_oracle.conformance.suite.vectors import Vector

Pick = Callable[[Sequence[Any]], Any]

_NOWHERE = "nowhere"


class _Places:
    """The parts of a request. `pick` chooses where there are several."""

    def __init__(self, request: Message, pick: Pick) -> None:
        self.request, self.diagram, self.pick = request, request["diagram"], pick

    def generator(self, *kinds: str) -> Any:
        return self.pick([g for g in self.diagram["generators"] if g["kind"] in kinds])

    def spider(self) -> Any:
        return self.generator("Z", "X")

    def legs(self, side: str) -> Any:
        spiders = [g for g in self.diagram["generators"] if g["kind"] in ("Z", "X")]
        return self.pick([g[side] for g in spiders if g[side]])

    def token(self) -> Any:
        if "state" not in self.request:
            return self.pick(self.request["term"])
        return self.pick(self.pick([s["tokens"] for s in self.request["state"] if s["tokens"]]))

    def drop(self, items: list[Any]) -> None:
        del items[self.pick(range(len(items)))]

    def repeat(self, items: list[Any]) -> None:
        """Duplicate an item. The copy goes first, so it can lie far from the original."""
        items.insert(0, self.pick(items))

    def misname(self, edges: list[Any]) -> None:
        at = self.pick(range(len(edges)))
        edges[at] = self.unlike(edges[at])

    def reuse_name(self, *sides: str) -> None:
        """Give ends of one edge the name of the first edge, which keeps the number of ends."""
        lists = {
            side: [self.diagram[loose], *(g[side] for g in self.diagram["generators"])]
            for side, loose in (("out", "inputs"), ("in", "outputs"))
        }
        names = [edge for edges in lists["out"] for edge in edges]
        old = self.pick(names[1:])
        for edges in (edges for side in sides for edges in lists[side]):
            edges[:] = [names[0] if edge == old else edge for edge in edges]

    def displace(self, oriented: list[Any]) -> None:
        oriented[0] = self.unlike(oriented[0])

    def unlike(self, name: str) -> Any:
        return self.pick([name.swapcase(), f"{name} ", f"0{name}", f"{name}.in", _NOWHERE])

    def reindex(self, change: Callable[[str], str]) -> None:
        entries = self.generator("box")["entries"]
        index = self.pick(list(entries))
        entries[change(index)] = entries.pop(index)

    def revalue(self, value: str) -> None:
        entries = self.generator("box")["entries"]
        entries[self.pick(list(entries))] = value

    def turn(self, oriented: list[Any]) -> None:
        oriented[1] = "up" if oriented[1] == "down" else "down"

    def flip(self, token: list[Any]) -> None:
        token[-1] ^= 1


def _put(holder: Any, key: int | str, value: Any) -> None:
    holder[key] = value


def _widen(token: list[Any]) -> None:
    token[2:] = token[2:3] * (5 - len(token))


# For each mutation: the flaw that it makes, and the function that makes it.
MUTATIONS: dict[str, tuple[str, Callable[[_Places], object]]] = {
    "unknown-kind": ("an unknown kind", lambda p: _put(p.spider(), "kind", "Y")),
    "unknown-member": ("an unknown member", lambda p: _put(p.spider(), "phi", "1")),
    "broken-phase": ("a phase over 0", lambda p: _put(p.spider(), "phase", "1/0")),
    "phase-on-h": ("a phase on an H", lambda p: _put(p.generator("H"), "phase", "1")),
    "three-legs": ("an H with a loop", lambda p: _add_loop(p.generator("H", "cup", "ground"))),
    "no-bottom": ("an edge without a bottom end", lambda p: p.drop(p.legs("in"))),
    "no-top": ("an edge without a top end", lambda p: p.drop(p.legs("out"))),
    "two-bottoms": ("an edge with two bottom ends", lambda p: p.repeat(p.legs("in"))),
    "two-tops": ("an edge with two top ends", lambda p: p.repeat(p.legs("out"))),
    "ends-apart": ("an edge whose ends have two names", lambda p: p.misname(p.legs("in"))),
    "top-taken": ("a top end that has the name of another", lambda p: p.reuse_name("out")),
    "bottom-taken": ("a bottom end that has the name of another", lambda p: p.reuse_name("in")),
    "name-taken": ("an edge that has the name of another", lambda p: p.reuse_name("in", "out")),
    "input-missing": ("a loose end that is no input", lambda p: p.drop(p.diagram["inputs"])),
    "output-missing": ("a loose end that is no output", lambda p: p.drop(p.diagram["outputs"])),
    "input-twice": ("an input that is listed twice", lambda p: p.repeat(p.diagram["inputs"])),
    "output-twice": ("an output that is listed twice", lambda p: p.repeat(p.diagram["outputs"])),
    "long-index": ("an index with a bit too many", lambda p: p.reindex(lambda i: i + "0")),
    "index-not-bits": ("an index that ends in 2", lambda p: p.reindex(lambda i: i[:-1] + "2")),
    "broken-entry": ("an entry that is no number", lambda p: p.revalue("1/0")),
    "token-nowhere": ("a token on no edge", lambda p: p.displace(p.token())),
    "token-sideways": ("a token without a direction", lambda p: _put(p.token(), 1, "left")),
    "token-two": ("a token whose last bit is 2", lambda p: _put(p.token(), -1, 2)),
    "token-of-the-other-machine": ("a token of the other machine", lambda p: _widen(p.token())),
    "term-not-in-state": (
        "a term that differs in a bit from that of the state",
        lambda p: p.flip(p.pick([t for t in p.request["term"] if t != p.request["token"]])),
    ),
    "term-turned": (
        "a term that differs in a direction from that of the state",
        lambda p: p.turn(p.pick([t for t in p.request["term"] if t != p.request["token"]])),
    ),
    "token-not-in-term": ("a token that differs in a bit", lambda p: p.flip(p.request["token"])),
    "path-nowhere": ("a path over no edge", lambda p: p.displace(p.pick(p.request["path"]))),
    "path-turned": (
        "a path with an edge turned round",
        lambda p: p.turn(p.pick(p.request["path"])),
    ),
}


def mutated(valid: Vector, change: Callable[[_Places], object], pick: Pick) -> Vector | None:
    """Apply a mutation. Returns None if it does not apply or leaves the request valid."""
    request = json.loads(json.dumps(valid.request))
    try:
        change(_Places(request, pick))
    except LookupError:
        return None
    return refusal(valid, request)


def refusal(valid: Vector, request: Message) -> Vector | None:
    """Make a vector of level 5 from the request, or None if the reference accepts the request."""
    if "refused" not in server().answer(request):
        return None
    expected = {"refused": "for any reason"}
    return replace(valid, level=5, request=request, expected=expected, tolerance=None)


def _add_loop(g: Message) -> None:
    for side in ("in", "out"):
        g[side].append(_NOWHERE)
