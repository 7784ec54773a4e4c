"""A tensor network in the arguments of `numpy.einsum`."""

from __future__ import annotations

import operator
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, counted
from zxgoi_oracle.formats.networks.tensors import Label, Operand, as_array, network


def from_einsum(*arguments: Any, inputs: Iterable[Label] = (), optimize: Any = None) -> Diagram:
    """The diagram of `numpy.einsum(*arguments)`, in either of its forms.

    The indices of the result are the outputs, in their order, but for those named in `inputs`.
    Entries are exact if they are whole numbers, fractions, amplitudes, or text such as "1/√3".
    `optimize` has no effect.

    >>> from zxgoi import evaluate
    >>> diagram = from_einsum("i,i,ij->j", [1, 2, 3], [1, 1, "1/3"], [[1, 0], [1, 0], [0, 1]])
    >>> evaluate(diagram).entries
    {('0', ''): 3, ('1', ''): 1}
    """
    if arguments and isinstance(arguments[0], str):
        arrays, (subscripts, free) = arguments[1:], _from_text(arguments[0])
    else:
        arrays, subscripts = arguments[:-1:2], list(map(_from_list, arguments[1::2]))
        free = _from_list(arguments[-1]) if len(arguments) % 2 else None
    if not arrays or len(arrays) != len(subscripts):
        raise InvalidInput(
            f"einsum got {counted(len(arrays), 'operand')}, and subscripts for {len(subscripts)}"
        )
    operands, depth = [], 0
    for number, (array, labels) in enumerate(zip(map(as_array, arrays), subscripts, strict=True)):
        hidden = max(0, array.ndim - len(labels) + 1) if ... in labels else 0
        operands.append(Operand(f"operand {number}", array, _spelt_out(labels, hidden)))
        depth = max(depth, hidden)
    if free is None:
        counts = Counter(label for labels in subscripts for label in labels if label is not ...)
        free = [..., *sorted(label for label, count in counts.items() if count == 1)]
    elif depth and ... not in free:
        raise InvalidInput("the operands have axes under '...', so the result needs a '...' too")
    return network(_broadcast(operands), _spelt_out(free, depth), list(inputs))


def _from_text(text: str) -> tuple[list[list[Any]], list[Any] | None]:
    def labels(part: str) -> list[Any]:
        found = re.findall(r"\.\.\.|\S", part)
        if wrong := [label for label in found if label != "..." and not label.isalpha()]:
            raise InvalidInput(f"the subscripts {text!r} hold {wrong[0]!r}, which is no letter")
        return [... if label == "..." else label for label in found]

    left, arrow, right = text.partition("->")
    return list(map(labels, left.split(","))), labels(right) if arrow else None


def _from_list(labels: Any) -> list[Any]:
    try:
        return [label if label is ... else operator.index(label) for label in labels]
    except TypeError:
        raise InvalidInput("after each operand comes a list of whole numbers and ...") from None


def _spelt_out(labels: list[Any], hidden: int) -> list[Label]:
    """The axes under `...` are numbered from the last, as broadcasting aligns them there."""
    if labels.count(...) > 1:
        raise InvalidInput("subscripts hold at most one '...'")
    names = [f"axis-{hidden - k}" for k in range(hidden)]
    return [name for label in labels for name in (names if label is ... else [label])]


def _broadcast(operands: Sequence[Operand]) -> list[Operand]:
    """An axis of length 1 is dropped if its index is longer in another operand only."""

    def longer(operand: Operand) -> set[Label]:
        return {k for k, size in zip(operand.labels, operand.array.shape, strict=False) if size > 1}

    anywhere = set[Label]().union(*map(longer, operands))
    result = []
    for operand in operands:
        short = anywhere - longer(operand)
        axes = tuple(axis for axis, label in enumerate(operand.labels) if label in short)
        if len(operand.labels) == operand.array.ndim and operand.array.size:
            labels = [label for label in operand.labels if label not in short]
            operand = replace(operand, array=np.squeeze(operand.array, axes), labels=labels)
        result.append(operand)
    return result
