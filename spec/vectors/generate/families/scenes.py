"""Scenes: a diagram with a token state, from which one row of a table makes many vectors.

The fields of a row are the operations, the sizes, a sketch, a state and perhaps a path:

    map step run @ 9 34 | 9 @ Z[1/4](a>{b#,}) @ a↓1! + 2 b0↓1

Sizes after a `|` are for the mixed machine; without a `|` both machines get the same sizes. `-`
means that the scene has no size, and a word such as `many` names a list in `_SIZE_LISTS`.
The state is sent in the order in which it is written, and `!` marks the token that a step moves.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod

from spec.vectors.generate.cases.sketch import labelled, rows, sketch
from zxgoi.diagram import Diagram
from zxgoi.notation import parse_amplitude
from zxgoi.tokens import DOWN, UP, Edge, State, Term, Token
from zxgoi_checks.polarities import Oriented
from zxgoi_oracle.conformance.answers import solving
from zxgoi_oracle.conformance.answers.listing import Summands, as_listed
from zxgoi_oracle.conformance.suite.vectors import Vector

# A map with more bits than this, on its boundary or on one generator, is too much for an array.
WIDE = 16

# Each has the sizes for the pure machine, and then those for the mixed machine.
_SIZE_LISTS = {
    "few": ("9 34 67", "9 34 67"),
    "some": ("9 34 261", "9 34 67"),
    "many": ("9 34 67 261", "9 34 67 261"),
    "most": ("9 34 67 261 1031", "9 34 67 261"),
}
_SHAPES = {
    "CHAIN": "{Z(e#>e&) }Z[1/4](e$>y) H(y>z)",
    "RING": "Z(>e0,f){ Z(e#>e&)} Z(e$,f>)",
    "BESIDE": "Z[1/4](a>b)|a,{w#,}z>b,{w#,}z",  # a gate beside bare wires, where tokens lie still
    "UNEVEN": "box[0{0}0=1,1{0}0=2,1{%}1=i,0{1}0=3,1{1}0=5,0{0}1=7]",
}
_TOKEN = re.compile(r"(.+[↓↑])(\d+(?:,\d+)?)(!?)")

# The ket and bra bits that replace 0 and 1 in a mixed scene. At an even size the two replacements
# differ in the ket, and at an odd size in the bra.
_DOUBLED = ({"0": "0,0", "1": "1,0"}, {"0": "1,1", "1": "1,0"})


def grown(text: str, size: int) -> str:
    """Expand a template to a size: `$` becomes the size, and `{…}` is repeated that many times.

    Inside the braces, `#` counts from 0 and `&` from 1. `%` is a bit and `?` a direction. Both
    follow the Thue–Morse sequence, which is not periodic, so that a program that wraps an index
    round gets other values.

    >>> grown("{e#?% }e$", 3)
    'e0↓0 e1↑1 e2↑1 e3'
    """

    def at(k: int) -> dict[int, str]:
        bit = k.bit_count() % 2
        return str.maketrans({"#": str(k), "&": str(k + 1), "%": str(bit), "?": "↓↑"[bit]})

    def repeated(found: re.Match[str]) -> str:
        return "".join(found[1].translate(at(k)) for k in range(size))

    return re.sub(r"\{(.*?)\}", repeated, text).replace("$", str(size))


def counting(legs: int) -> str:
    """Return the sketch of a box whose entries are 1, 2, 3, …"""
    indices = map("".join, product("01", repeat=legs))
    return f"box[{','.join(f'{index}={k}' for k, index in enumerate(indices, 1))}]"


@dataclass(frozen=True)
class Scene:
    mixed: bool
    size: int
    picture: str
    state: str = ""
    path: str = ""
    names: Mapping[Edge, Edge] = field(default_factory=dict)  # for names that a sketch cannot spell

    def vector(self, operation: str) -> Vector:
        picture = re.sub("|".join(_SHAPES), lambda shape: _SHAPES[shape[0]], self.picture)
        diagram = sketch(grown(picture, self.size)).rename(self.names)
        if operation == "map":
            vector = solving.map_vector(diagram, self.mixed)
            return replace(vector, tags=("wide",) * (_width(diagram) << self.mixed > WIDE))
        summands, moves = self._summands()
        state = State(summands)
        if operation == "polarity":
            path = tuple(map(self._oriented, grown(self.path, self.size).split()))
            ((_, tokens),) = summands
            return solving.polarity_vector(diagram, self.mixed, tokens, path)
        if operation == "step":
            ((term, token),) = moves
            vector = solving.step_vector(diagram, self.mixed, state, tuple(sorted(term)), token)
            return as_listed(vector, summands, term)
        solve = {"run": solving.normal_form_vector, "verdict": solving.verdict_vector}[operation]
        return as_listed(solve(diagram, self.mixed, state), summands)

    def _summands(self) -> tuple[Summands, list[tuple[Term, Token]]]:
        summands, moves = [], list[tuple[Term, Token]]()
        listed = f"{grown(self.state, self.size)} ".split(" + ")
        for words in filter(None, map(str.split, listed)):
            coefficient = "1" if _TOKEN.fullmatch(words[0]) else words.pop(0)
            term = tuple(map(self._token, words))
            summands.append((parse_amplitude(coefficient), term))
            moves += ((term, self._token(word)) for word in words if word.endswith("!"))
        return summands, moves

    def _token(self, word: str) -> Token:
        if not (found := _TOKEN.fullmatch(word)):
            raise ValueError(f"cannot read the token {word!r}")
        bits = found[2]
        if self.mixed and "," not in bits:
            lower = f"{bits},{max(int(bits) - 1, 0)}"  # fits any dimension that the value does
            bits = lower if " ~ " in self.picture else _DOUBLED[self.size % 2][bits]
        return Token(*self._oriented(found[1]), tuple(map(int, bits.split(","))))

    def _oriented(self, word: str) -> Oriented:
        return self.names.get(word[:-1], word[:-1]), DOWN if word[-1] == "↓" else UP


def asked(table: str, names: Mapping[Edge, Edge] | None = None) -> Iterator[Vector]:
    """Make the vectors of a table: one for each row, operation, machine and size."""
    for name, tags, catches, operations, sizes, *fields in rows(table):
        picture, state, path = (*fields, "", "")[:3]
        for operation, (mixed, size) in product(operations.split(), machines_and_sizes(sizes)):
            vector = Scene(mixed, size or 1, picture, state, path, names or {}).vector(operation)
            title = f"{operation}/{'mixed/' * mixed}{name}{f'-{size}' if size else ''}"
            yield labelled(vector, title, " ".join([tags, *vector.tags]), catches)


def machines_and_sizes(sizes: str) -> Iterator[tuple[bool, int | None]]:
    for mixed in (False, True):
        for word in sizes.split("|")[-mixed].split():
            for size in (_SIZE_LISTS[word][mixed] if word in _SIZE_LISTS else word).split():
                yield mixed, None if size == "-" else int(size)


def _width(diagram: Diagram) -> int:
    sides = [diagram.inputs + diagram.outputs, *(g.legs for g in diagram.generators)]
    return max(prod(diagram.shape(edges)) - 1 for edges in sides).bit_length()
