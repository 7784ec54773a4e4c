"""Which boundaries of a graph are its inputs and outputs, and in what order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.graphs.graph import Graph, Type, Vertex

_ADVICE = "name the wires with --input-wires and --output-wires"


def settle_wires(graph: Graph, context: Context, earlier: Graph | None = None) -> None:
    """Complete the wire lists. `earlier` is the previous stage, if the graph is one of a proof."""
    boundaries = {v.key: v for v in graph.vertices if v.type is Type.BOUNDARY}
    around = graph.neighbours() if boundaries else {}
    for vertex in boundaries.values():
        if len(around[vertex]) != 1:
            vertex.fail(f"a boundary needs one edge, but {vertex.key} has {len(around[vertex])}")
        if vertex.phase.reduced() or vertex.ground:
            vertex.fail("a boundary has no phase and no ground")
    stored = graph.inputs + graph.outputs
    given = context.options.get("input_wires"), context.options.get("output_wires")
    fault = _fault(stored, boundaries)
    if not fault:
        if given != (None, None):
            context.assume("the file's own wire order is used, and not the one in the options")
    elif earlier and {v.key for v in earlier.inputs + earlier.outputs} == boundaries.keys():
        graph.inputs = [boundaries[v.key] for v in earlier.inputs]
        graph.outputs = [boundaries[v.key] for v in earlier.outputs]
        context.assume("a step that stores no wire order keeps that of the step before")
    elif given != (None, None):
        graph.inputs, graph.outputs = _named(boundaries, *given)
    elif stored:
        raise InvalidInput(f"the stored inputs and outputs are unusable: {fault}; {_ADVICE}")
    else:
        graph.inputs, graph.outputs = _from_layout(boundaries, around)
        context.assume(
            "no inputs and outputs are stored, so they are read off the layout as PyZX does: "
            f"inputs {keys(graph.inputs)}; outputs {keys(graph.outputs)} "
            "(--input-wires and --output-wires set them)"
        )


def note_stale_order(graph: Graph, context: Context) -> None:
    """ZXLive keeps the stored lists when a boundary is dragged, but shows the drawing's matrix."""
    around = graph.neighbours() if graph.inputs or graph.outputs else {}
    boundaries = {vertex.key: vertex for vertex in graph.inputs + graph.outputs}
    if all(vertex.row != around[vertex][0].row for vertex in boundaries.values()):
        inputs, outputs = _from_layout(boundaries, around)
        if (inputs, outputs) != (graph.inputs, graph.outputs):
            context.assume(
                "the stored inputs and outputs are used, but the drawing, which ZXLive's "
                f"Show Matrix follows, has inputs {keys(inputs)}; outputs {keys(outputs)}"
            )


def top_down(vertices: Iterable[Vertex]) -> list[Vertex]:
    return sorted(vertices, key=lambda vertex: vertex.qubit)


def keys(vertices: Iterable[Vertex]) -> str:
    names = [vertex.key for vertex in vertices]
    return ", ".join(names[:12] + ["…"] * (len(names) > 12)) or "none"


def _fault(listed: list[Vertex], boundaries: dict[str, Vertex]) -> str | None:
    times = Counter(listed)
    for vertex, count in times.items():
        if vertex.type is not Type.BOUNDARY:
            return f"{vertex.key} is no boundary"
        if count > 1:
            return f"{vertex.key} is listed twice"
    if missing := [vertex for vertex in boundaries.values() if vertex not in times]:
        return f"they leave out the boundaries {keys(missing)}"
    return None


def _named(
    boundaries: dict[str, Vertex], *sides: Sequence[str | int] | None
) -> tuple[list[Vertex], list[Vertex]]:
    """A side that is not given gets the remaining boundaries."""
    named = [str(key) for side in sides for key in side or ()]
    if unknown := [key for key in named if key not in boundaries]:
        raise InvalidInput(
            f"there is no boundary {unknown[0]}; there are {keys(boundaries.values())}"
        )
    taken = set(named)
    rest = top_down(vertex for key, vertex in boundaries.items() if key not in taken)
    inputs, outputs = (
        rest if side is None else [boundaries[str(key)] for key in side] for side in sides
    )
    if fault := _fault(inputs + outputs, boundaries):
        raise InvalidInput(f"--input-wires and --output-wires are unusable: {fault}")
    return inputs, outputs


def _from_layout(
    boundaries: dict[str, Vertex], around: dict[Vertex, list[Vertex]]
) -> tuple[list[Vertex], list[Vertex]]:
    inputs: list[Vertex] = []
    outputs: list[Vertex] = []
    for vertex in boundaries.values():
        (neighbour,) = around[vertex]
        if vertex.row == neighbour.row:
            vertex.fail(
                f"no wire order is stored, and boundary {vertex.key} is neither left nor right of "
                f"its neighbour; {_ADVICE} (the boundaries are {keys(boundaries.values())})"
            )
        (inputs if vertex.row < neighbour.row else outputs).append(vertex)
    return top_down(inputs), top_down(outputs)
