"""Level 2: each rule of both machines on all values of its bits, and steps in larger states."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from spec.vectors.generate.cases.sketch import BUBBLE, labelled, rows, sketch
from zxgoi.notation import parse_state
from zxgoi_oracle.conformance.answers.solving import step_vector
from zxgoi_oracle.conformance.suite.vectors import Vector

# By name: the rule, a diagram, where the token is, and the usual fault.
_ROWS = {
    "cup-left": ("cup", "cup(a,b>)", "a↓", "changes a bit or does not turn the token"),
    "cup-right": ("cup", "cup(a,b>)", "b↓", "always leaves by its second leg"),
    "cap-left": ("cap", "cap(>a,b)", "a↑", "changes a bit or has a factor"),
    "cap-right": ("cap", "cap(>a,b)", "b↑", "always leaves by its second leg"),
    "Z-down": ("Z-down", "Z[1/3](a,b>c,d)", "a↓", "has the wrong phase or misses a leg"),
    "Z-up": ("Z-up", "Z[1/3](a,b>c,d)", "d↑", "conjugates the phase or misses a leg"),
    "H-down": ("H-down", "H(a>b)", "a↓", "has a wrong sign or norm"),
    "H-up": ("H-up", "H(a>b)", "b↑", "has a wrong sign or norm"),
    "box-down": ("box", "box[001=2,010=i,110=3](a,b>c)", "a↓", "misreads the index"),
    "box-up": ("box", "box[001=2,010=i,110=3](a,b>c)", "c↑", "misreads the index"),
    "trace-out": ("trace-out", "ground(a>)", "a↓", "does not compare the ket with the bra"),
}

# A diagram, a state, and the token that moves, in the first term that holds it.
_CASES = f"""
[spider]
state: A spider with one leg does not leave the empty term.
    Z[1/4](>a) @ (a↑1) @ (a↑1)
effect: The empty term is taken for the state 0.
    Z[1/4](a>) @ (a↓0) @ (a↓0)
only-inputs: Without outputs, no token goes back up.
    Z[1/2](a,b,c>) @ (b↓1) @ (b↓1)
only-outputs: Without inputs, no token goes back down.
    Z[1/2](>a,b,c) @ (b↑1) @ (b↑1)
last-input: The token is taken to enter by the first leg.
    Z[1/5](a,b,c>d) @ (c↓1) @ (c↓1)
first-output: The token is taken to enter by the last leg.
    Z[1/5](a>b,c,d) @ (b↑1) @ (b↑1)
fine-angle: A phase with a long denominator is rounded.
    Z[67/199](a>b) @ (a↓1) @ (a↓1)
variable: A variable is taken for 0.
    Z[a+1/4](a>b) @ (a↓1) @ (a↓1)
[red]
entering-from-above: X has a rule of its own, or its inner input is not named a.in.
    X[1/4](a>b) @ (a↓1) @ (a↓1)
entering-from-below: The inner output of X is not named b.out.
    X[1/4](a>b) @ (b↑1) @ (b↑1)
centre: The Z inside an X lacks the phase.
    X[1/4](a,b>c) @ (a.in↓1) @ (a.in↓1)
leaving: The last H of an X is missing.
    X[1/4](a>b) @ (b.out↓1) @ (b.out↓1)
name-taken: A taken name does not get a prime.
    X(a>a.in) @ (a↓0) @ (a↓0)
two-names-taken: The second fresh name does not end in '2.
    X(a>a.in,a.in') @ (a↓0) @ (a↓0)
loop: The two ends of a loop on X get the same inner name.
    X[1/2](a,l>l) @ (a.in↓1) @ (a.in↓1)
[state]
coefficient: The rule's coefficient replaces the term's.
    Z[1/2](a>b) @ (1+2i) (a↓1) @ (a↓1)
other-terms-stay: The token moves in every term.
    H(a1>b1) H(a2>b2) @ (a1↓0)(a2↓0) + 2 (a1↓0)(a2↓1) @ (a1↓0)
other-tokens-stay: Every token of the term moves.
    H(a1>b1) H(a2>b2) @ (a1↓1)(a2↓0) @ (a2↓0)
finished-tokens-stay: A token that has left the diagram is dropped.
    Z(a>b,e) H(e>c) @ (b↓1)(e↓1) @ (e↓1)
terms-merge: Equal terms are not added.
    H(a>b) @ (a↓0) + 1/√2 (b↓0) @ (a↓0)
terms-cancel: A term of coefficient 0 is kept.
    H(a>b) @ (a↓1) + 1/√2 (b↓1) @ (a↓1)
all-cancels: The state 0 cannot be written.
    Z[1](a>b) @ (a↓1) + (b↓1) @ (a↓1)
merge-in-any-order: Terms with their tokens in another order do not merge.
    Z(b>a,c) @ (b↑0)(a↓1) + (c↑0) + (b↑0)(a↓0) @ (c↑0)
empty-term-stays: A term without tokens is dropped.
    H(a>b) @ 3 + (a↓0) @ (a↓0)
tiny-coefficient: A coefficient below a fixed threshold is dropped.
    H(a>b) @ 2^-80 (a↓1) @ (a↓1)
repeated-token: A term is a set, so a repeated token is lost.
    Z[1/2](a>b) @ (a↓1)(a↓1) @ (a↓1)
[collision]
two-at-once: A step does one collision at most.
    Z[1/4](a,b,c>d) @ (a↓1)(b↓1)(c↓1) @ (a↓1)
second-of-two-fails: Only the first collision is heeded.
    Z(a,b,c>d) @ (a↓1)(b↓1)(c↓0) @ (a↓1)
going-down: Only a new token that goes up collides.
    Z[1/4](a>b) @ (a↓1)(b↑1) @ (a↓1)
one-branch-of-h: A collision ends both summands of an H, or neither.
    H(a>b) @ (a↓1)(b↑1) @ (a↓1)
through-a-cup: Tokens pass each other in a cup.
    cup(a,b>) @ (a↓1)(b↓0) @ (a↓1)
on-a-loop: The two tokens that a spider sends along a loop do not meet.
    Z[1/4](a,l>b,l) @ (a↓1) @ (a↓1)
in-another-term: Collisions are done only in the term that moves.
    H(a>b)|a,c>b,c @ (a↓0) + 2 (c↓1)(c↑1) + (c↓0)(c↑1) @ (a↓0)
diffusion-first: Collisions are done before the diffusion.
    Z(a>e) Z[1/2](e>b) @ (e↓1)(e↑1) @ (e↓1)
same-way-is-none: Two tokens that go the same way collide.
    Z(a>b) @ (a↓0)(b↓1) @ (a↓0)
waiting-at-a-box: A box leaves out summands that would survive.
    Hbox[i](a,b,c>d) @ (a↓1)(b↓1)(c↓1) @ (a↓1)
[paper]
bubble-first: The first step of the example on collisions sends one token only.
    {BUBBLE} @ (a↓0) @ (a↓0)
bubble-second: The collision waits, so the run never ends.
    {BUBBLE} @ (b↓0)(c↓0) @ (b↓0)
[errata] paper
unbalanced-first: A token on a cycle does not send one back round it.
    {BUBBLE} @ (b↓0) @ (b↓0)
unbalanced-third: Two equal tokens on one edge are merged, which hides the ill-formed term.
    {BUBBLE} @ (a↑0)(b↓0)(d↓0) @ (b↓0)
collision-at-the-start: A start with a collision stays well-formed.
    Z(a>b) @ (a↓0)(a↑0)(b↓0) @ (a↓0)
uncut-wire: The other term of an uncut start does not collide to 1.
    Z(a>e) Z(e>b) @ (e↓0)(e↑0) + (e↓1)(e↑1) @ (e↓0)
[mixed]
coefficient: The term's coefficient is squared, or conjugated.
    Z[1/2](a>b) @ (1+2i) (a↓1,0) @ (a↓1,0)
red: The H of a red spider acts on the ket alone.
    X[1/4](a>b) @ (a↓0,1) @ (a↓0,1)
terms-cancel: Mixed terms do not cancel.
    H(a>b) @ (a↓1,1) + 1/2 (b↓0,1) @ (a↓1,1)
on-a-loop: Mixed tokens do not meet on a loop.
    Z[1/4](a,l>b,l) @ (a↓0,1) @ (a↓0,1)
trace-out-keeps-the-rest: The ground takes the other tokens with it.
    Z(a>b,e) ground(e>) @ (b↓1,1)(e↓1,1) @ (e↓1,1)
waiting-at-a-box: A box heeds only the kets of waiting tokens.
    Hbox[i](a,b>c) @ (a↓1,1)(b↓1,0) @ (a↓1,1)
variable: The bra's variable is not negated.
    Z[a](a>b) @ (a↓0,1) @ (a↓0,1)
"""


def vectors() -> Iterator[Vector]:
    for name, tags, catches, text, start, moving in (*_table_rows(), *rows(_CASES)):
        state, ((token,),) = parse_state(start), parse_state(moving)
        term = next(term for term in state if token in term)
        vector = step_vector(sketch(text), len(token.bits) == 2, state, term, token)
        yield labelled(vector, f"step/{name}", tags, catches)


def _table_rows() -> Iterator[tuple[str, ...]]:
    for table, width in (("pure", 1), ("mixed", 2)):
        values = [",".join(bits) for bits in product("01", repeat=width)]
        for (name, (rule, text, place, fault)), bits in product(_ROWS.items(), values):
            if (table, rule) != ("pure", "trace-out"):
                token = f"({place}{bits})"
                catches = f"On {token}, the {table} rule {rule} {fault}."
                title = f"{table}/{name}-{bits.replace(',', '')}"
                yield title, f"table {rule}", catches, text, token, token
        for falling, rising in product(values, repeat=2):
            result = int(falling == rising)
            yield (
                f"{table}/collision-{falling}-with-{rising}".replace(",", ""),
                "table collision",
                f"(b↓{falling})(b↑{rising}) does not give {result}.",
                "Z(a,b>c)",
                f"(a↓{rising})(b↓{falling})",
                f"(a↓{rising})",
            )
