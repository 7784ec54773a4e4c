"""Phases and box labels, as PyZX, QuiZX and ZXLive spell them."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Collection
from fractions import Fraction

from zxgoi.errors import InvalidInput
from zxgoi.notation import parse_phase
from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.printing import NAME
from zxgoi_oracle.formats.common import decimals, limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.common.numbers import IMAGINARY, complex_number, product, real_number

# PyZX has no mark for a rounded value. It keeps this one in a vertex's data, or passes over it.
ROUNDED = "zxgoi_rounded"

_PI = r"\\?(?i:pi)(?![^\W\dπ]|_)"
_OTHER_WORD = rf"\\?({NAME})|({decimals.DECIMAL})"
_TILDE = 256
_MAX_MOVED = 8  # decimals of one phase; the others are taken to matter as much


class Numbers:
    """Reads the numbers of one graph. `where` is a place in the file."""

    def __init__(
        self, context: Context, booleans: Collection[str], declared: Collection[str] = ()
    ) -> None:
        # A declared name wins over the π that it starts with: `pi2` is not π·2.
        own = sorted({name.partition("[")[0] for name in declared if name[:2].lower() == "pi"})
        guard = rf"(?!(?:{'|'.join(map(re.escape, own))})\b)" if own else ""
        self._word = re.compile(f"({guard}{_PI})|{_OTHER_WORD}")
        self.context = context
        self.booleans, self.declared = booleans, declared
        self._read: dict[str, tuple[Phase, float, decimals.Slopes]] = {}

    @staticmethod
    def of(root: Node, context: Context) -> Numbers:
        types = root.optional("variable_types", {}).members()
        return Numbers(context, {name for name, node in types.items() if truth(node)}, types.keys())

    def polynomial(self, text: str, where: str) -> Phase:
        """π counts as 1, and nothing is reduced."""
        if text not in self._read:
            self._read[text] = Node(text, where).within(self._with_error, text)
        if "~" in text:
            self.context.assume(
                "a value marked ~ was rounded when the file was saved, so results are not exact",
                where,
            )
        if (
            "*" in text
            and len(text) < 100
            and re.fullmatch(r"[-0-9/* ]*[0-9] ?\* ?[0-9][0-9/* ]*(pi|π)?[/0-9]*", text)
        ):
            self.context.assume("* multiplies here, though PyZX joins the digits around it", where)
        return decimals.used(*self._read[text], self.context)

    def _with_error(self, text: str) -> tuple[Phase, float, decimals.Slopes]:
        """Return the value, and the errors of its constant and of its other coefficients.

        An error is how far a coefficient moves, in radians, when each long decimal does.
        """
        value = self._parsed(text)
        if not value.exact:
            return value, _error_of_tilde(value) if "~" in text else 0.0, {}
        if "." not in text or self.context.options.get("exact_decimals"):
            return value, 0.0, {}
        long = [w for w in self._word.finditer(text) if w[3] and decimals.error_if_rounded(w[3])]
        if not long:
            return value, 0.0, {}
        changes = []
        for word in long[:_MAX_MOVED]:
            moved = decimals.decimal(word[3]) + Fraction(decimals.error_if_rounded(word[3]))
            change = self._parsed(f"{text[: word.start()]}({moved}){text[word.end() :]}") - value
            changes.append((_sizes(change), math.pi * max(1, len(long) / _MAX_MOVED)))
        largest = max(decimals.summed(*changes).values(), default=0.0) / math.pi
        simple = decimals.settled(value, largest, bool(self.context.options.get("snap_angles")))
        errors = decimals.summed(*changes, (_sizes(simple - value), math.pi))
        return simple, errors.pop((), 0.0), errors

    def _parsed(self, text: str) -> Phase:
        try:
            return parse_phase(
                self._word.sub(self._in_our_notation, text).strip() or "0", self.booleans
            )
        except InvalidInput:
            return parse_phase(text, self.booleans)

    def _in_our_notation(self, word: re.Match[str]) -> str:
        """Names are quoted, as PyZX does not reserve `e`, `rad` or `sqrt`."""
        return "π" if word[1] else json.dumps(word[2]) if word[2] else word[0]

    def phase(self, node: Node) -> Phase:
        if type(node.value) in (int, float):
            return node.within(real_number, node.value, self.context)
        return self.polynomial(node.text(), node.path)

    def label(self, node: Node) -> Amplitude:
        """The value of a box: a number, Python's text for a complex one, or a polynomial."""
        number = node.value if type(node.value) in (int, float) else as_number(node.text())
        if self._is_variable_j(node):
            return Amplitude.polynomial(self.polynomial(node.value, node.path))
        if number is not None:
            return self.double(node, number)
        value = self.polynomial(node.value, node.path)
        if re.search(r"π|pi\b", node.value):
            self.context.assume("in a box's label π counts as 1, as it does in PyZX", node.path)
        if "j" in self.booleans or not re.search(
            r"(?<![\w.])[0-9.]+(e[-+]?[0-9]+)?j\b", node.value
        ):
            return Amplitude.polynomial(value)
        return _with_imaginary_j(value)

    def _is_variable_j(self, node: Node) -> bool:
        """Decide on the label `j`. Python writes the number i as `1j`, but reads `j` so too."""
        if node.value not in ("j", "-j", "J", "-J") or self.context.dialect("pyzx"):
            return False
        is_declared = node.value[-1] in self.declared
        self.context.assume(
            "the label is a variable; PyZX loads it as the number i, as --dialect pyzx does"
            if is_declared
            else "the label is the number i, as PyZX loads it; PyZX also saves a variable j so, "
            "which is read if variable_types lists it",
            node.path,
        )
        return is_declared

    def double(self, node: Node, number: complex) -> Amplitude:
        value = node.within(complex_number, number)
        if not value.exact:
            self.context.assume("a floating-point number, so results are not exact", node.path)
        return value


def truth(node: Node) -> bool:
    """PyZX also writes "true" and [true]."""
    if isinstance(node.value, list) and len(node.value) == 1:
        node = node.elements()[0]
    return node.value == "true" if node.value in ("true", "false") else node.flag()


def as_number(text: str) -> complex | None:
    """The number that Python prints so, if any."""
    if re.fullmatch(rf"-?[0-9]{{1,{limits.MAX_DIGITS}}}", text):
        return int(text)
    try:
        return complex(text)
    except ValueError:
        return None


def _sizes(polynomial: Phase) -> decimals.Slopes:
    return {monomial: decimals.magnitude(c) for monomial, c in polynomial.terms}


def _error_of_tilde(value: Phase) -> float:
    """PyZX and QuiZX mark the nearest fraction with a denominator up to 256 so."""
    top, bottom = value.constant.as_integer_ratio()
    if value.variables or bottom > _TILDE:
        return 0.0
    inverse = pow(top, -1, bottom)
    neighbour = min(_TILDE - (_TILDE - sign * inverse) % bottom for sign in (1, -1))
    return math.pi / (2 * bottom * neighbour)


def _with_imaginary_j(value: Phase) -> Amplitude:
    total = ZERO
    for monomial, coefficient in value.terms:
        rest = tuple(factor for factor in monomial if factor[0].name != "j")
        power = sum(power for variable, power in monomial if variable.name == "j")
        weight = Amplitude.polynomial(Phase(((rest, Fraction(1)),), value.exact))
        weight *= complex_number(float(coefficient)) if abs(coefficient) < 1e300 else coefficient
        total += weight * product([IMAGINARY] * (power % 4))
    return total
