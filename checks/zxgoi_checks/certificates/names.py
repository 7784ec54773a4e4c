"""The names under which the values of sums are kept."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeVar

from zxgoi_checks.certificates.claims import Ends

Name = tuple[str, Ends]  # what a sum is the sum of, and at which entries

INNER_PRODUCTS = frozenset(["A†A", "A†B", "B†B"])

_Value = TypeVar("_Value")


def entries_of(values: Mapping[Name, _Value]) -> list[tuple[_Value, _Value]]:
    """The value in A and in B of each entry that is known in both."""
    places = (ends for of, ends in values if of == "A" and ("B", ends) in values)
    return [(values["A", ends], values["B", ends]) for ends in places]


def inner_products_of(values: Mapping[Name, _Value]) -> dict[str, _Value]:
    return {of: value for (of, _), value in values.items() if "†" in of}
