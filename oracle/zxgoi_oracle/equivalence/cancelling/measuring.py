"""What measurements hide: compilers drop a diagonal gate that comes just before one."""

from __future__ import annotations

from zxgoi_oracle.equivalence.cancelling.commuting import Commuter
from zxgoi_oracle.equivalence.cancelling.miter import Miter
from zxgoi_oracle.equivalence.cancelling.network import Block, Leg


def is_hidden(miter: Miter, commuter: Commuter) -> bool:
    """Whether the network, with all its wires open, changes nothing that is compared.

    That holds if each measured wire meets only blocks that keep its bit, and each kept wire meets
    nothing at all. The moves that show it are made, and their errors counted.
    """
    starts = {leg: wire for wire, leg in commuter.network.inputs.items()}
    diagonal: set[Block] = set()
    for wire, end in commuter.network.outputs.items():
        if (fate := miter.fates.get(wire, "kept")) == "discarded":
            continue
        if not (path := _path_to(end, commuter, diagonal)):
            return False
        source, flipped = starts[path[-1].before], False
        if source != wire and not {source, wire} <= miter.ancillas:
            return False
        if fate == "kept" and len(path) > 1:
            return False
        for leg in path:
            flips = abs(leg.edge[1]) > abs(leg.edge[0])
            shape = "antidiagonal" if flips else "diagonal"
            if fate == "kept" and source not in miter.ancillas:
                shape = "scalar"
            near = (block.variance for block in (leg.block, leg.before.block) if block)
            limit = commuter.search.allowed(leg.variance + sum(near))
            if not commuter.search.round(leg, shape, limit):
                return False
            flipped ^= flips
        if flipped:
            return False
    return True


def _path_to(end: Leg, commuter: Commuter, diagonal: set[Block]) -> list[Leg]:
    """The legs of a wire, backwards, with their blocks made diagonal; or none if one cannot be."""
    path = [end]
    while block := path[-1].before.block:
        if block not in diagonal:
            if not (form := commuter.diagonal(block)):
                return []
            commuter.search.diagonalise(block, form)
            diagonal.add(block)
        path.append(path[-1].before)
    return path
