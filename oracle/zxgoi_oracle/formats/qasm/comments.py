"""The layout that MQT's tools write into comments: `// i 1 0` and `// o 0 1`.

The k-th number is the wire by which the circuit's qubit k enters, or leaves. A wire that `// o`
leaves out is garbage.
"""

from __future__ import annotations

import re
from dataclasses import replace

from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.document import Document, Layout

_COMMENT = re.compile(r"//[ \t]*+([io])((?:[ \t]++[0-9]{1,9})++)[ \t]*+$", re.M)


def with_layout(document: Document, text: str, wires: int, context: Context) -> Document:
    """Add the layout and the garbage that the comments give, if there are any."""
    found = _COMMENT.findall(text)
    lists = {side: [*map(int, numbers.split())] for side, numbers in found}
    if not lists:
        return document
    fit = all(len({*listed}) == len(listed) and max(listed) < wires for listed in lists.values())
    if not fit or len(lists) < len(found) or document.qubits != wires:
        context.assume(
            "the comments // i and // o are no layout of these wires, and are passed over"
        )
        return document

    def completed(listed: list[int]) -> tuple[int, ...]:
        return (*listed, *sorted({*range(wires)}.difference(listed)))

    entering = lists.get("i", [*range(wires)])
    leaving = lists.get("o", [*range(wires)])
    outputs = completed(leaving)
    layout = Layout(completed(entering), outputs, len(entering), from_comments=True)
    return replace(document, layout=layout, discards=outputs[len(leaving) :])
