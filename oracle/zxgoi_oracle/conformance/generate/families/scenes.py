"""A scene is a diagram with a state. One row of a table asks about it in many ways.

The fields of a row are the operations, the sizes, a sketch, a state and perhaps a path:

    map step run @ 9 34 | 9 @ Z[1/4](a>{b#,}) @ a↓1! + 2 b0↓1

The sizes after `|`, if it is there, are those of the mixed machine. `-` stands for no size, and a
word for a ladder of them.
The state is sent as it is listed, and `!` marks the token that a step moves.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod

from zxgoi.diagram import Diagram
from zxgoi.notation import parse_amplitude
from zxgoi.tokens import DOWN, UP, Edge, State, Term, Token
from zxgoi_checks.polarities import Oriented
from zxgoi_oracle.conformance.answers import solving
from zxgoi_oracle.conformance.answers.listing import Summands, as_listed
from zxgoi_oracle.conformance.generate.cases.sketch import labelled, rows, sketch
from zxgoi_oracle.conformance.suite.vectors import Vector

# A map with more bits than this, on its boundary or on one generator, is too much for an array.
WIDE = 16

# For the pure and the mixed machine. A question of one step costs so little that it goes further.
_LADDERS = {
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

# The ket and the bra that stand for 0 and 1. They differ in the bra, or at an even size in the ket.
_DOUBLED = ({"0": "0,0", "1": "1,0"}, {"0": "1,1", "1": "1,0"})


def grown(text: str, size: int) -> str:
    """`$` is the size, and `{…}` is repeated so often.

    There `#` counts from 0 and `&` from 1. `%` is a bit and `?` a direction, by the Thue–Morse
    sequence, which differs at any two places that a mask or a small integer would confuse.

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
    """A box whose entries all differ."""
    indices = map("".join, product("01", repeat=legs))
    return f"box[{','.join(f'{index}={k}' for k, index in enumerate(indices, 1))}]"


@dataclass(frozen=True)
class Scene:
    mixed: bool
    size: int
    picture: str
    state: str = ""
    path: str = ""
    names: Mapping[Edge, Edge] = field(default_factory=dict)  # for those that no sketch can hold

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
    for name, tags, catches, operations, sizes, *fields in rows(table):
        picture, state, path = (*fields, "", "")[:3]
        for operation, (mixed, size) in product(operations.split(), machines_and_sizes(sizes)):
            vector = Scene(mixed, size or 1, picture, state, path, names or {}).vector(operation)
            title = f"{operation}/{'mixed/' * mixed}{name}{f'-{size}' if size else ''}"
            yield labelled(vector, title, " ".join([tags, *vector.tags]), catches)


def machines_and_sizes(sizes: str) -> Iterator[tuple[bool, int | None]]:
    for mixed in (False, True):
        for word in sizes.split("|")[-mixed].split():
            for size in (_LADDERS[word][mixed] if word in _LADDERS else word).split():
                yield mixed, None if size == "-" else int(size)


def _width(diagram: Diagram) -> int:
    sides = [diagram.inputs + diagram.outputs, *(g.legs for g in diagram.generators)]
    return max(prod(diagram.shape(edges)) - 1 for edges in sides).bit_length()
