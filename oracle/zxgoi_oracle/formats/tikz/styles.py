"""What the styles of a TikZ picture stand for. The names are those that PyZX accepts."""

from __future__ import annotations

import re
from collections.abc import Mapping

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.graphs.graph import Type

_NODE_KINDS = {
    "Z": Type.Z,
    "X": Type.X,
    "ground": Type.Z,
    "H-box": Type.H_BOX,
    "Z-box": Type.Z_BOX,
    "W-input": Type.W_INPUT,
    "W-output": Type.W_OUTPUT,
    "boundary": Type.BOUNDARY,
    "ignore": Type.DUMMY,
}
_EDGE_KINDS = {"edge": False, "hadamard-edge": True, "ignore": None}
_NODE_STYLES = {
    "Z": r"z|(z|white|green)( phase)? (dot|spider|node)",
    "X": r"x|(x|gr[ae]y|red)( phase)? (dot|spider|node)",
    "ground": r"ground",
    "H-box": r"h|(small )?hadamard",
    "Z-box": r"(z ?|green |white )(box( phase)?|phase box)",
    "W-input": r"w input",
    "W-output": r"w( output| triangle)?",
    "boundary": r"none|empty|boundary",
    "ignore": r"text|label|dummy( node|( phase)? spider)?",
}
_EDGE_STYLES = {"edge": r"none|empty|simple|w( io)? edge", "hadamard-edge": r"hadamard edge"}
# Options that only shape a line or a node. Any other may be how the author draws a Hadamard edge.
_GEOMETRY = re.compile(
    r"bend( left| right)?|in|out|loop( \w+)?|(in |out )?looseness|(min |max )?distance|-"
    r"|rotate|scale|anchor|font|inner sep|minimum \w+|[xy]shift|label|tikzit \w+"
)
_LABEL = re.compile(r"(?i)(?:^|,)\s*+label\s*+=")


class Styles:
    """`chosen` gives the kind of the user's own styles."""

    def __init__(self, chosen: Mapping[str, str]) -> None:
        kinds = {kind.lower(): kind for kind in (*_NODE_KINDS, *_EDGE_KINDS)}
        for kind in chosen.values():
            if kind.lower() not in kinds:
                raise InvalidInput(f"--style: {kind} is not one of {', '.join(kinds.values())}")
        self.chosen = {_plain(name): kinds[kind.lower()] for name, kind in chosen.items()}

    def of_node(self, options: str) -> tuple[Type, bool]:
        """Return the type of a node, and whether it has a ground."""
        name = self._kind(options, _NODE_STYLES, list(_NODE_KINDS), "boundary")
        kind = _NODE_KINDS[name]
        beside = kind not in (Type.BOUNDARY, Type.DUMMY) and _LABEL.search(options)
        if beside and self.chosen.get("label") != "ignore":
            raise InvalidInput(
                "the option label= puts text beside the node, which may be its phase or a name; "
                "move a phase into the node's own {…}, or give --style label=ignore"
            )
        return kind, name == "ground"

    def is_hadamard(self, options: str) -> bool | None:
        """None for a line that is only decoration."""
        return _EDGE_KINDS[self._kind(options, _EDGE_STYLES, list(_EDGE_KINDS), "edge")]

    def _kind(self, options: str, usual: Mapping[str, str], kinds: list[str], plain: str) -> str:
        found = set()
        for option in re.sub(r"\{([^{}]*)\}", lambda m: m[1].replace(",", " "), options).split(","):
            key, _, value = map(_plain, option.partition("="))
            name = value if key == "style" else _plain(option)
            known = (kind for kind, names in usual.items() if re.fullmatch(names, name))
            kind = self.chosen[name] if self.chosen.get(name) in kinds else next(known, None)
            if kind is None and name and not _GEOMETRY.fullmatch(key):
                raise InvalidInput(
                    f"the style '{name}' is unknown; say what it is with --style '{name}=KIND', "
                    f"where KIND is one of {', '.join(kinds)}"
                )
            found.add(kind or plain)
        if len(found := found - {plain}) > 1:
            raise InvalidInput(f"the styles mean both {' and '.join(sorted(found))}")
        return found.pop() if found else plain


def _plain(name: str) -> str:
    return " ".join(name.lower().split())
