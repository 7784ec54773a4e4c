"""What a program need not define: literals, constants and functions."""

from __future__ import annotations

import math
from collections.abc import Callable

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import words
from zxgoi_oracle.formats.circuits.floats import near_whole
from zxgoi_oracle.formats.circuits.radians import PI, Real, literal
from zxgoi_oracle.formats.circuits.words import Value, Word
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.qasm.reading import Reading
from zxgoi_oracle.formats.qasm.storage import Thing
from zxgoi_oracle.formats.qasm.tokens import Tokens

CONSTANTS: dict[str, Value] = {
    "pi": PI, "π": PI, "true": words.boolean(True), "false": words.boolean(False),
}  # fmt: skip
CONSTANTS_OF_3: dict[str, Callable[[], Real]] = {
    **dict.fromkeys(("tau", "τ"), lambda: PI + PI),
    **dict.fromkeys(("euler", "ℇ"), lambda: Real.of(1).apply("exp")),
}
OTHER_FUNCTIONS: dict[str, tuple[int, Callable[..., Value]]] = {
    "floor": (1, lambda x: Real.of(math.floor(near_whole(words.real(x))))),
    "ceiling": (1, lambda x: Real.of(math.ceil(near_whole(words.real(x))))),
    "mod": (2, lambda x, y: words.binary("%", x, y)),
    "pow": (2, lambda x, y: words.binary("**", x, y)),
    "popcount": (1, words.popcount),
    "rotl": (2, lambda x, n: words.rotated(x, words.whole(n))),
    "rotr": (2, lambda x, n: words.rotated(x, -words.whole(n))),
}
_UNITS = ("dt", "ns", "us", "µs", "μs", "ms", "s")
TIMING = "a duration is supported only in a delay, a box or another duration"
COMPLEX = "complex numbers are not supported"


def constant(tokens: Tokens, reading: Reading, angle: bool) -> Value:
    at, word = tokens.at, tokens.peek()
    if word.isidentifier():
        tokens.take()
        if word in CONSTANTS:
            return CONSTANTS[word]
        if word in CONSTANTS_OF_3 and (reading.version == 3 or word in reading.names):
            return CONSTANTS_OF_3[word]()
        tokens.fail(f"there is no {'parameter' if angle else 'variable'} {word}", at)
    if word[:1] == '"' and (bits := word[1:-1].replace("_", "")) and not bits.strip("01"):
        tokens.take()
        return words.register([digit == "1" for digit in reversed(bits)])
    if not (word.isascii() and word.lstrip(".")[:1].isdecimal()):
        tokens.unexpected("an angle" if angle else "a value")
    digits = tokens.take().replace("_", "")
    if tokens.peek() in ("im", "j", *_UNITS):
        tokens.fail(TIMING if tokens.peek() in _UNITS else COMPLEX, at)
    return tokens.within(at, _number, digits, reading.context, angle and reading.version == 2)


def _number(digits: str, context: Context, real: bool) -> Value:
    limits.require(len(digits), limits.MAX_DIGITS, "digits in a number")
    if digits[1:2].lower() in ("x", "b", "o"):
        try:
            return int(digits, 0)
        except ValueError:
            raise InvalidInput(f"{digits} is no number") from None
    if digits.isdecimal() and not real:
        return int(digits)
    return literal(digits, context)


def length(array: Thing, dimension: int = 0) -> Word:
    if not isinstance(array, list) or dimension < 0 or (dimension and not array):
        raise InvalidInput("sizeof needs an array with that dimension")
    return length(array[0], dimension - 1) if dimension else Word("uint", None, len(array))
