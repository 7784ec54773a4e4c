"""Names, numbers, tokens and states in LaTeX's math mode. A user's name is never LaTeX code."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from zxgoi.numbers.printing import NAME, QUOTED
from zxgoi.tokens import DOWN, Token

GREEK = dict(
    zip(
        "αβγδεζηθικλμνξρστυφχψωΓΔΘΛΞΣΦΨΩ",
        [
            "alpha",
            "beta",
            "gamma",
            "delta",
            "epsilon",
            "zeta",
            "eta",
            "theta",
            "iota",
            "kappa",
            "lambda",
            "mu",
            "nu",
            "xi",
            "rho",
            "sigma",
            "tau",
            "upsilon",
            "phi",
            "chi",
            "psi",
            "omega",
            "Gamma",
            "Delta",
            "Theta",
            "Lambda",
            "Xi",
            "Sigma",
            "Phi",
            "Psi",
            "Omega",
        ],
        strict=True,
    )
)
_DIGITS = 4  # of a rounded number
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"'}
_SYMBOLS = {"π": r"\pi ", "·": r"\cdot ", "~": r"{\approx}", "…": r"\dots ", "†": r"^\dagger "}
_WORD = re.compile(rf"{QUOTED}|[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?|{NAME}|.", re.DOTALL)

_Words = list["str | _Words"]  # a bracket is a list within the list


def name_latex(name: str) -> str:
    r"""A name such as a1 as the paper would set it, and any other letter for letter.

    >>> print(name_latex("e12'"), name_latex("a_{b"))
    e_{12}' \texttt{a\symbol{95}\symbol{123}b}
    """
    if found := re.fullmatch(rf"([A-Za-z{''.join(GREEK)}])([0-9]*)('*)", name):
        letter, number, primes = found.groups()
        letter = rf"{{\{GREEK[letter]}}}" if letter in GREEK else letter
        return letter + (f"_{{{number}}}" if number else "") + primes
    return rf"\texttt{{{''.join(map(_character, name))}}}"


def _character(c: str) -> str:
    """Only what every pdflatex can set. A character that it may lack is given by its number."""
    if c.isascii() and (c.isalnum() or c in ".-+*'"):
        return c
    if c.isascii() and c.isprintable():
        return rf"\symbol{{{ord(c)}}}"
    if c in GREEK or c in "π…":
        return rf"\ensuremath{{{_SYMBOLS.get(c) or name_latex(c)}}}"
    letter, *marks = list(unicodedata.normalize("NFD", c))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return rf"\symbol{{60}}U+{ord(c):04X}\symbol{{62}}"


def number_latex(text: str) -> str:
    r"""A phase or an amplitude, from the text that zxgoi prints for it.

    >>> print(number_latex("-(1+i)/(2√2)"), number_latex("e^(3iπ/4)"))
    -\frac{1+i}{2\sqrt{2}} e^{\frac{3i\pi }{4}}
    """
    stack: list[_Words] = [[]]
    for word in _WORD.findall(text):
        if word == "(":
            inner: _Words = []
            stack[-1].append(inner)
            stack.append(inner)
        elif word == ")" and stack[1:]:
            stack.pop()
        else:
            stack[-1].append(word)
    return _sum(stack[0])


def _sum(words: _Words) -> str:
    """Signs and dots part the words into factors, and a factor has at most one division."""
    parts, factor = [], _Words()
    for word in [*words, "+"]:
        if word not in ("+", "-", "·", "~", ","):
            factor.append(word)
            continue
        if "/" in factor:
            at = factor.index("/")
            parts.append(rf"\frac{{{_bare(factor[:at])}}}{{{_bare(factor[at + 1 :])}}}")
        else:
            parts.append("".join(_product(factor)))
        parts.append(_SYMBOLS.get(str(word), str(word)))
        factor = []
    return "".join(parts[:-1])


def _bare(words: _Words) -> str:
    """The words without a bracket round them all."""
    return _sum(words[0] if len(words) == 1 and isinstance(words[0], list) else words)


def _product(words: _Words) -> Iterator[str]:
    rest = iter(words)
    for word in rest:
        if isinstance(word, list):
            yield rf"\left({_sum(word)}\right)"
        elif word in ("^", "√"):
            argument = _bare([next(rest, [])])
            yield f"^{{{argument}}}" if word == "^" else rf"\sqrt{{{argument}}}"
        elif word[0] in "0123456789":
            # Only a rounded number has a point, and it already stands behind a ≈.
            digits, _, power = word.partition("e")
            digits = f"{float(digits):.{_DIGITS}g}" if "." in digits else digits
            digits, _, more = digits.partition("e")
            exponent = int(power or 0) + int(more or 0)
            yield rf"{digits}{{\cdot}}10^{{{exponent}}}" if exponent else digits
        elif word in GREEK.values():
            yield rf"\{word} "
        else:
            yield _SYMBOLS.get(word) or name_latex(word)


def bits_latex(token: Token) -> str:
    """The direction and the bits of a token."""
    arrow = r"\downarrow" if token.direction is DOWN else r"\uparrow"
    return f"{arrow} {','.join(map(str, token.bits))}"


def token_latex(token: Token) -> str:
    return f"({name_latex(token.edge)}{bits_latex(token)})"
