"""Level 5: invalid requests for every operation, in large diagrams and with confusable names."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from operator import itemgetter

from spec.vectors.generate.cases.invalid import GONE, with_member
from spec.vectors.generate.cases.sketch import labelled, rows
from spec.vectors.generate.families.names import confusable_edges
from spec.vectors.generate.families.scenes import (
    Scene,
    counting,
    grown,
    machines_and_sizes,
)
from zxgoi_oracle.conformance.answers.confusable_names import CONFUSABLE
from zxgoi_oracle.conformance.answers.invalid_mutations import MUTATIONS, mutated
from zxgoi_oracle.conformance.suite.vectors import Vector

_OF_GENERATORS = "unknown-kind unknown-member broken-phase phase-on-h three-legs"
_OF_EDGES = "no-bottom no-top two-bottoms two-tops ends-apart top-taken bottom-taken name-taken"
_OF_WIRES = "input-missing output-missing input-twice output-twice"
_OF_TOKENS = "token-nowhere token-sideways token-two token-of-the-other-machine"
_OF_STEPS = "term-not-in-state term-turned token-not-in-term"

# Flaws at the end of a large request: the operations, the sizes, a scene, and the mutations.
_LATE = f"""
[late]
operation: A request for {{operation}} is not checked for {{what}}.
    map step run verdict polarity @ - @ Z[1/4](a>e) H(e>b) Z(c>d) @ a↓1! c↓0 @ a↓ e↓
    @ unknown-member three-legs ends-apart output-twice {_OF_TOKENS} {_OF_STEPS}
generator: After many generators, {{what}} passes.
    map @ 17 261 | 67 @ CHAIN @ - @ - @ {_OF_GENERATORS} {_OF_EDGES}
leg: After many legs and wires, {{what}} passes.
    map @ 17 261 | 67 @ Z({{a#,}}>{{b#,}}) @ - @ - @ {_OF_EDGES} {_OF_WIRES}
index: In a large box, {{what}} passes.
    map @ 3 11 | 5 @ UNEVEN(a>{{b#,}}z) @ - @ - @ long-index index-not-bits
entry: After many entries, {{what}} passes.
    map @ 512 | @ {counting(9)}(a,b,c,d,e,f,g,h>z) @ - @ - @ long-index index-not-bits broken-entry
token: After many tokens, {{what}} passes.
    run @ 17 261 | 67 @ BESIDE @ a↓1 {{w#?% }}z↓0 @ - @ {_OF_TOKENS}
term: After many terms, {{what}} passes.
    verdict @ 17 261 | 67 @ BESIDE @ {{w#?% + }}z↓0 @ - @ {_OF_TOKENS}
step: After many tokens, {{what}} passes.
    step @ 17 261 | 67 @ BESIDE @ a↓1! {{w#?% }}z↓0 @ - @ {_OF_STEPS}
path: After many edges, {{what}} passes.
    polarity @ 17 261 | 67 @ CHAIN @ z↓0 @ {{e#↓ }}e$↓ y↓ z↓ @ path-nowhere path-turned
"""

# The operation, the sizes, a scene, and a member of the request with the JSON that replaces it.
_REPLACED = """
[late]
generator-twice: A path may come back to a generator after many edges, and pass it again.
    polarity @ 2 some @ Z(a,e$>e0,b){ Z(e#>e&)} @ a↓0 @ a↓
    @ path @ [["a","down"],{["e#","down"],}["e$","down"],["b","down"]]
generator-twice-early: Only the last generators of a path are held to be different.
    polarity @ some @ Z(a,l>l,e0){ Z(e#>e&)} @ a↓0 @ a↓
    @ path @ [["a","down"],["l","down"],{["e#","down"],}["e$","down"]]
there-and-back: After many edges, a path may turn back along the last one.
    polarity @ some @ {Z(e#>e&) }Z(e$>) @ e0↓0 @ e0↓
    @ path @ [{["e#","down"],}["e$","down"],["e$","up"]]
edge-twice: A path may go round a long cycle and take its first edge again.
    polarity @ 1 some @ {Z(e#>e&) }Z(e$>e0) @ e0↓0 @ e0↓
    @ path @ [{["e#","down"],}["e$","down"],["e0","down"]]
[file]
description-as-number: The description is not checked.
    map @ - @ Z(a>b) @ - @ - @ diagram.description @ 1
booleans-as-text: A string is read as a list of Boolean variables.
    map @ - @ Z(a>b) @ - @ - @ diagram.booleans @ "p"
boolean-as-number: The names of Boolean variables are not checked.
    map @ - @ Z(a>b) @ - @ - @ diagram.booleans @ ["p",1]
generator-as-null: A generator may be null.
    map @ - @ Z(a>b) Z(>) @ - @ - @ diagram.generators.1 @ null
name-as-number: The name of a generator is not checked.
    map @ - @ Z(a>b) @ - @ - @ diagram.generators.0.name @ 1
short-position: A position may be one number.
    map @ - @ Z(a>b) @ - @ - @ diagram.generators.0.position @ [1]
long-position: A position may be three numbers.
    map @ - @ Z(a>b) @ - @ - @ diagram.generators.0.position @ [1,2,3]
position-as-text: A position need not be numbers.
    map @ - @ Z(a>b) @ - @ - @ diagram.generators.0.position @ [1,"2"]
version-as-text: The version is compared loosely.
    map @ - @ Z(a>b) @ - @ - @ diagram.zxgoi @ "1"
version-zero: Any version up to the known one passes.
    map @ - @ Z(a>b) @ - @ - @ diagram.zxgoi @ 0
outputs-as-text: A string is read as a list of outputs.
    map @ - @ Z(a>b) @ - @ - @ diagram.outputs @ "b"
legs-as-text: A string is read as a list of legs.
    map @ - @ Z(a>b) @ - @ - @ diagram.generators.0.out @ "b"
default-on-a-spider: The default of a spider is passed over.
    map @ - @ Z(a>b); 2 @ - @ - @ diagram.generators.0.default @ "2"
phase-on-a-cup: A phase on a cup is taken as on a spider.
    map @ - @ cup(a,b>) @ - @ - @ diagram.generators.0.phase @ "1"
phase-on-a-cap: A phase on a cap is taken as on a spider.
    map @ - @ cap(>a,b) @ - @ - @ diagram.generators.0.phase @ "1"
phase-on-a-ground: A phase on a ground is passed over.
    map @ | - @ ground(a>) @ - @ - @ diagram.generators.0.phase @ "1"
phase-with-a-tail: A phase is read only as far as it makes sense.
    map @ - @ Z(a>b) @ - @ - @ diagram.generators.0.phase @ "1/2)"
phase-with-a-head: A phase is looked for anywhere in its text.
    map @ - @ X(a>b) @ - @ - @ diagram.generators.0.phase @ ")1/2"
[edges]
cup-as-cap: Only the number of legs is checked, not their sides.
    map @ - @ cup(a,b>) @ - @ - @ diagram.generators.0.kind @ "cap"
h-with-two-inputs: An H may have both legs on one side.
    map @ - @ cup(a,b>) @ - @ - @ diagram.generators.0.kind @ "H"
empty-name: An edge may have the empty name.
    map @ - @ Z(>) @ - @ - @ diagram.generators.0 @ {"kind":"Z","in":[""],"out":[""]}
number-at-both-ends: An edge may be named by a number, if both its ends are.
    map @ - @ Z(>) @ - @ - @ diagram.generators.0 @ {"kind":"Z","in":[1],"out":[1]}
[box]
entries-as-list: The entries may be a list.
    map @ - @ box[0=2](a>) @ - @ - @ diagram.generators.0.entries @ ["2"]
broken-entry: A value of a box that is no number counts as 0.
    map @ - @ box[0=2,1=3](a>) @ - @ - @ diagram.generators.0.entries.1 @ "1/0"
broken-default: A default that is no number counts as 0.
    map @ - @ box[0=2](a>) @ - @ - @ diagram.generators.0.default @ "1/0"
[state]
bit-as-text: A bit may be text.
    run @ - @ H(a>b) @ a↓1 @ - @ state.0.tokens.0.2 @ "1"
bit-as-truth: A bit may be true.
    run @ - @ H(a>b) @ a↓1 @ - @ state.0.tokens.0.2 @ true
bit-below-zero: A bit may be negative.
    run @ - @ H(a>b) @ a↓1 @ - @ state.0.tokens.0.2 @ -1
bit-between: A bit may be any number from 0 to 1.
    run @ - @ H(a>b) @ a↓1 @ - @ state.0.tokens.0.2 @ 0.5
ket-two: Only the last bit of a token is checked.
    run @ | - @ H(a>b) @ a↓1 @ - @ state.0.tokens.0.2 @ 2
three-bits: A third bit is ignored.
    run @ - @ H(a>b) @ a↓1 @ - @ state.0.tokens.0 @ ["a","down",0,0,0]
direction-in-capitals: A direction is read without regard to case.
    run @ - @ H(a>b) @ a↓1 @ - @ state.0.tokens.0.1 @ "DOWN"
no-coefficient: A term without a number is taken to have 1 or 0.
    run @ - @ H(a>b) @ a↓1 @ - @ state.0 @ {"tokens":[]}
[path]
no-direction: Whatever is not down on a path is up.
    polarity @ - @ Z(a>b) @ a↓0 @ a↑ @ path.0.1 @ "left"
there-and-back: A path may take an edge in both directions.
    polarity @ - @ Z(a>b) @ a↓0 @ a↓ @ path @ [["a","down"],["a","up"]]
loop-both-ways: A path may take a loop in both directions.
    polarity @ - @ Z(l>l) @ l↓0 @ l↓ @ path @ [["l","down"],["l","up"]]
over-the-boundary: A path may leave by an output and come back by an input.
    polarity @ - @ H(a>b) H(c>d) @ a↓0 @ a↓ @ path @ [["b","down"],["c","down"]]
past-a-red: A path may skip the inner edges of a red spider.
    polarity @ - @ X(a>b) @ a↓0 @ a↓ @ path @ [["a","down"],["b","down"]]
[listing] states
zero-term-moves: A term whose coefficient is 0 may take a step.
    step @ - @ H(a>b) @ 0 a↓1 + a↓0 + a↓1! @ - @ state.2.tokens.0.0 @ "b"
cancelled-term-moves: A term that cancels in the request may take a step.
    step @ - @ H(a>b) @ a↓1 + -1 b↓1 + 2 a↓0 + 0 a↓1! @ - @ state.1.tokens.0.0 @ "a"
token-has-left-upwards: A token that has left by an input takes an empty step.
    step @ - @ H(a>b) H(c>d) @ a↓1! c↑1 @ - @ token @ ["c","up",1]
token-turned: The token that moves is looked up without its direction.
    step @ - @ H(a>e) H(e>b) @ e↓1! @ - @ token.1 @ "up"
token-of-another-term: The token that moves may be in any term of the state.
    step @ - @ H(a>e) H(e>b) @ a↓1 + e↓1! @ - @ token.0 @ "a"
copy-missing: The term that moves is looked up as a set of tokens.
    step @ - @ H(a>b) @ a↓1! b↓1 b↓1 @ - @ term.2.0 @ "a"
[fresh] names
not-red: A token may lie on an inner edge of a spider that is not red.
    run @ - @ Z(a>e) X(e>b) @ a↓1 @ - @ state.0.tokens.0.0 @ "a.in"
wrong-side: A token may lie on a.out, though a is an input of the red spider.
    run @ - @ X(a>b) @ a↓1 @ - @ state.0.tokens.0.0 @ "a.out"
not-handed-out: A token may lie on a fresh name that was not needed.
    run @ - @ X(a>b) @ a↓1 @ - @ state.0.tokens.0.0 @ "a.in'"
dangling: A dangling edge passes because a red spider makes up its name.
    map @ - @ X(a>b) Z(c>d) @ - @ - @ diagram.generators.1.in.0 @ "a.in"
[names]
inherited: A token may lie on a name that every object of the host language has.
    run @ - @ H(a>b) @ a↓1 @ - @ state.0.tokens.0.0 @ "constructor"
inherited-kind: A kind may be a name that every object of the host language has.
    map @ - @ Z(a>b) @ - @ - @ diagram.generators.0.kind @ "constructor"
number: A token may name its edge by a number.
    run @ - @ H(1>b) @ 1↓1 @ - @ state.0.tokens.0.0 @ 1
"""

_LEGS = {"H": (1, 1), "cup": (2, 0), "cap": (0, 2), "ground": (1, 0)}
_MEMBERS = (
    ("map", "diagram.outputs"),
    ("step", "term"),
    ("step", "token"),
    ("verdict", "state"),
    ("polarity", "term"),
    ("polarity", "path"),
)

# Further places where p1 is replaced by a confusable name: the operation, the scene and the member.
_CONFUSABLE_PLACES = (
    ("output", "map", "H(a>p1)", "", "diagram.outputs.0"),
    ("moving-token", "step", "Z(p1,q1>)", "p1↓1!", "token.0"),
    ("term", "step", "Z(a,p1,q1>)", "p1↓1 a↓1!", "term.0.0"),
    ("path", "polarity", "H(p1>b)", "p1↓1", "path.0.0"),
)


def vectors() -> Iterator[Vector]:
    yield from _late()
    yield from replaced(_REPLACED)
    yield from _of_each_kind()
    for operation, member in _MEMBERS:
        for valid in _valid(operation, "-", ["H(a>b)", "a↓1!", "a↓"]):
            name = f"missing/{member.rpartition('.')[2]}-in-{operation}"
            catches = "A missing member is taken to be empty, or is guessed."
            yield _labelled(with_member(valid, member, GONE), name, "", catches)
    for kind, (difference, *_) in CONFUSABLE.items():
        names, catches = (
            confusable_edges(kind),
            f"Names that differ only {difference} are taken for one.",
        )
        for mixed in (False, True):
            valid = Scene(mixed, 1, "Z(a>p1) H(p1>b)", "p1↓1", names=names).vector("run")
            for title, where in (
                ("end", "diagram.generators.1.in.0"),
                ("token", "state.0.tokens.0.0"),
            ):
                vector = with_member(valid, where, names["q1"])
                yield _labelled(vector, f"names/{kind}-{title}", "names", catches)
        for title, operation, picture, state, where in _CONFUSABLE_PLACES:
            valid = Scene(False, 1, picture, state, "p1↓", names).vector(operation)
            vector = with_member(valid, where, names["q1"])
            yield _labelled(vector, f"names/{kind}-{title}", "names", catches)


def replaced(table: str) -> Iterator[Vector]:
    for name, tags, catches, operation, sizes, *scene, where, text in rows(table):
        for valid in _valid(operation, sizes, scene):
            value = json.loads(grown(text, int(valid.name)) if valid.name else text)
            yield _labelled(with_member(valid, where, value), name, tags, catches)


def _late() -> Iterator[Vector]:
    for name, tags, catches, operations, sizes, *scene, mutations in rows(_LATE):
        for operation in operations.split():
            for valid, mutation in product(_valid(operation, sizes, scene), mutations.split()):
                what, change = MUTATIONS[mutation]
                title = f"{name.replace('/operation', f'/in-{operation}')}/{mutation}"
                text = catches.format(operation=valid.request["op"], what=what)
                if last := mutated(valid, change, itemgetter(-1)):
                    yield _labelled(last, title, tags, text)
                # A check may also look only at the end, or forget what it has found.
                middle = valid.name in ("67", "512") and mutated(valid, change, _middle)
                if middle and middle != last:
                    yield _labelled(middle, f"{title}-in-the-middle", tags, text)


def _of_each_kind() -> Iterator[Vector]:
    """Generators with one leg too many or too few, or with a member of another kind."""
    for kind, (above, below) in _LEGS.items():
        near = [(above + k, below) for k in (-1, 1)] + [(above, below + k) for k in (-1, 1)]
        for m, n in (sides for sides in near if min(sides) >= 0):
            valid = Scene(
                kind == "ground", 1, f"Z({grown('{a#,}', m)}>{grown('{b#,}', n)})"
            ).vector("map")
            vector = with_member(valid, "diagram.generators.0.kind", kind)
            catches = f"The legs of a generator of the kind {kind} are not counted on each side."
            yield _labelled(vector, f"legs/{kind}-{m}-to-{n}", "", catches)
    for picture in ("X(a>b)", "H(a>b)", "cup(a,b>)", "cap(>a,b)", "ground(a>)"):
        kind = picture.partition("(")[0]
        valid = Scene(kind == "ground", 1, f"{picture}; 2").vector("map")
        for member, value in (("entries", {}), ("default", "2")):
            vector = with_member(valid, f"diagram.generators.0.{member}", value)
            catches = f"A member of a box is passed over on a generator of the kind {kind}."
            yield _labelled(vector, f"file/{member}-on-{kind}", "", catches)


def _middle(items: Sequence[object]) -> object:
    return items[(len(items) - 1) // 2]


def _valid(operation: str, sizes: str, fields: list[str]) -> Iterator[Vector]:
    """Make the valid vectors of a scene, each named by its size."""
    for mixed, size in machines_and_sizes(sizes):
        picture, state, path = fields
        vector = Scene(mixed, size or 1, picture, state, path).vector(operation)
        yield replace(vector, name=str(size or ""))


def _labelled(vector: Vector, name: str, tags: str, catches: str) -> Vector:
    size = vector.name and f"-{vector.name}"
    title = f"invalid/{'mixed/' * vector.request['mixed']}{name}{size}"
    return labelled(vector, title, f"invalid {tags}{' size' * name.startswith('late/')}", catches)
