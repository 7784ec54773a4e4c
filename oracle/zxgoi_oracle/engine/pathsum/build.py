"""Making path sums: from a diagram, and from other sums.

`spec/certificate.md` defines the factors, and how the variables are numbered.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, Kind
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge
from zxgoi_oracle.engine.limits import DEFAULT_MEMORY, OutOfMemory
from zxgoi_oracle.engine.pathsum.angles import Angle, Symbolic, phase_box, total
from zxgoi_oracle.engine.pathsum.pathsum import PathSum
from zxgoi_oracle.engine.pathsum.sets import MASKS, SETS, Form, Representation
from zxgoi_oracle.engine.pathsum.steps import SAME_NUMBERS, Step
from zxgoi_oracle.support.collector import without_collection
from zxgoi_oracle.support.watching import checkpoint

Parity = frozenset[int]

ZERO, ONE = Parity(), Parity([0])
_COPYING = (Kind.Z, Kind.CUP, Kind.CAP)  # the generators whose legs all carry one bit
_BYTES_EACH = 300  # for a generator
_PI = Phase.of(1).terms
LONG = 2048  # path variables; a longer sum is kept sparse
LONGEST_FORM = 8  # variables; in a deep circuit the forms would else grow without end


@without_collection()
def path_sum_of(
    diagram: Diagram,
    ends: Sequence[int | None],
    turn: int,
    booleans: Sequence[str] = (),
    memory: int = DEFAULT_MEMORY,
) -> PathSum:
    """Return the path sum of a pure diagram.

    `ends` has the value of each input and then each output, or None where that end is open. The
    open variables are the Boolean variables `booleans`, and then the open ends.
    """
    if (needed := _BYTES_EACH * len(diagram.generators)) > memory:
        raise OutOfMemory(f"a path sum of {len(diagram.generators):,} generators", needed, memory)
    return _Builder(diagram, ends, turn, booleans).sum


class _Forms(dict[int, Parity]):
    """What each variable stands for. A variable joins the sum when its form is first needed."""

    def __init__(self, s: PathSum) -> None:
        self.sum = s

    def __missing__(self, variable: int) -> Parity:
        self.sum.add_variable(variable)
        form = self[variable] = Parity((variable,))
        return form


class _Builder:
    """Takes the generators in their order, and applies the rule HH on the way where that is free.

    HH is free when it solves for a variable that no factor has yet, such as the output of a CNOT.
    So on a circuit this is symbolic simulation, in which each wire carries an affine form.
    """

    def __init__(
        self, diagram: Diagram, ends: Sequence[int | None], turn: int, booleans: Sequence[str]
    ) -> None:
        s = self.sum = PathSum(turn, len(booleans) + ends.count(None), SETS)
        s.factors[diagram.scalar] += 1
        self._booleans = {name: Parity([k]) for k, name in enumerate(booleans, 1)}
        self._forms = _Forms(s)
        self._variable_of, self._last = _edge_variables(diagram, s.open)
        edge_variables = range(s.open + 1, self._last + 1)
        spiders = sum(
            g.kind is Kind.X or (g.kind is Kind.Z and not g.legs) for g in diagram.generators
        )
        opened = iter(range(len(booleans) + 1, s.open + 1))
        values = [Parity([next(opened)]) if bit is None else ONE if bit else ZERO for bit in ends]
        edges = diagram.inputs + diagram.outputs
        boundary = list(enumerate(zip(edges, values, strict=True), self._last + spiders + 1))
        for variable, (edge, value) in boundary[: len(diagram.inputs)]:
            self._add_equation(variable, [edge], value)
        for place, g in enumerate(diagram.generators):
            if not place % 1024:
                checkpoint()
            self._add_generator(g)
        for variable, (edge, value) in boundary[len(diagram.inputs) :]:
            self._add_equation(variable, [edge], value)
        s.root2 -= 2 * len(ends)  # [x = v] = Σ_y (-1)^(y(x⊕v)) / 2
        for variable in edge_variables:
            if variable not in self._forms:
                s.add_variable(variable)

    def _add_generator(self, g: Generator) -> None:
        kind, phase, legs = g.kind, g.phase, g.inputs + g.outputs
        s, forms, variable_of = self.sum, self._forms, self._variable_of
        if kind is Kind.Z and legs:
            if phase.terms:
                self._add_phase(phase, [forms[variable_of[legs[0]]]])
        elif kind is Kind.H:
            s.add_sign(forms[variable_of[legs[0]]], forms[variable_of[legs[1]]])
            s.root2 -= 1
        elif kind is Kind.X or kind is Kind.Z:  # a spider with a variable of its own
            own = self._last = self._last + 1
            s.root2 -= len(legs)
            if not phase.terms or phase.terms == _PI:
                self._add_equation(own, legs, ONE if phase.terms else ZERO)
                return
            self._add_phase(phase, [forms[own]])
            for leg in legs:
                s.add_sign(forms[own], forms[variable_of[leg]])
        elif g.tensor is not None:
            self._add_box(g.tensor, [forms[variable_of[leg]] for leg in legs])

    def _add_equation(self, own: int, edges: Sequence[Edge], rest: Parity) -> None:
        """Sum (-1)^(own·Q) over the variable `own`, where Q is `rest` plus the edges' bits."""
        s, forms, unused = self.sum, self._forms, 0
        for edge in reversed(edges):
            variable = self._variable_of[edge]
            if unused or variable in forms:
                rest ^= forms[variable]
            else:
                unused = variable
        if unused and unused not in forms and len(rest) <= LONGEST_FORM:
            forms[unused] = rest
            s.root2 += 2
            s.steps.append(Step("sum-equation", SAME_NUMBERS, own, rest | {unused}, unused))
        else:
            s.add_sign(forms[own], rest ^ forms[unused] if unused else rest)

    def _add_box(self, tensor: Tensor, forms: list[Parity]) -> None:
        if (phases := phase_box(tensor)) is None:
            self.sum.add_tensor(tensor, forms)
            return
        self.sum.factors[tensor.default] += 1
        for index, phase in phases:
            wanted = [form if bit else form ^ ONE for form, bit in zip(forms, index, strict=True)]
            self._add_phase(phase, wanted)

    def _add_phase(self, phase: Phase, forms: list[Parity]) -> None:
        """Multiply by the phase in the terms where all the forms are 1."""
        s = self.sum
        for monomial, coefficient in phase.terms:
            parts = coefficient.numerator * (s.turn // 2 // coefficient.denominator)
            if not monomial and len(forms) == 1:
                s.add_phase(parts, forms[0])
                continue
            real = tuple(factor for factor in monomial if not factor[0].boolean)
            angle: Angle = Symbolic(0, {real: parts}) if real else parts
            booleans = [self._booleans[v.name] for v, _ in monomial if v.boolean]
            s.add_controlled_phase(angle, forms + booleans)


def _edge_variables(diagram: Diagram, last: int) -> tuple[dict[Edge, int], int]:
    """Number the edges from `last` + 1 on. Also return the last number that was given.

    Edges that green spiders, cups and caps join carry one bit, and so have one number.
    """
    top, bottom, variable_of = diagram.top, diagram.bottom, dict[Edge, int]()
    copying = {k: g for k, g in enumerate(diagram.generators) if g.kind in _COPYING}
    for first in diagram.edges:
        if first not in variable_of:
            last += 1
            edges = [first]
            for edge in edges:
                if edge not in variable_of:
                    variable_of[edge] = last
                    for end in (top[edge], bottom[edge]):
                        if end in copying:
                            g = copying.pop(end)
                            edges += g.inputs + g.outputs
    return variable_of, last


@without_collection()
def miter(left: PathSum, right: PathSum, shared: int, summed: range) -> PathSum:
    """Return the conjugate of `left` times `right`, summed over some of their open ends.

    The first `shared` open variables, the Boolean ones, are common to both sums. `summed` counts
    from the first end after those. The other ends stay open, those of `left` first. If all the
    ends are summed, the result is the Hilbert–Schmidt inner product of the two maps.
    """
    kept = [shared + 1 + end for end in range(left.open - shared) if end not in summed]
    sets = MASKS if left.sets is right.sets is MASKS else SETS
    result = PathSum(left.turn, shared + 2 * len(kept), sets)
    common = {v: v for v in range(shared + 1)}
    common |= _new_paths(result, [shared + 1 + end for end in summed])
    times: dict[int, float] = {}  # how far along its side each path variable was added
    for k, side in enumerate((left, right)):
        own = {v: number for number, v in enumerate(kept, shared + 1 + k * len(kept))}
        own |= _new_paths(result, sorted(side.paths))
        _multiply_scalar(result, side, conjugate=k == 0)
        _multiply(result, side, common | own, conjugate=k == 0)
        paths = (own[v] for v in side.quarters if v in side.paths)
        times |= {v: place / len(side.paths) for place, v in enumerate(paths)}
    if len(times) > LONG:
        result.waiting.update(dict.fromkeys(sorted(times, key=times.__getitem__)))
    return result


def _compacted(source: PathSum, sets: Representation) -> tuple[PathSum, dict[int, int]]:
    """Return the same function with its variables numbered without gaps, and their new numbers."""
    opened = sorted(source.quarters.keys() - source.paths)
    result = PathSum(source.turn, len(opened), sets)
    place = {v: number for number, v in enumerate([0, *opened])}
    place |= _new_paths(result, sorted(source.paths))
    _multiply_scalar(result, source, conjugate=False)
    _multiply(result, source, place)
    return result, place


@without_collection()
def convert_to_masks(s: PathSum) -> None:
    """Hold the sets of a sum as masks, which are only as wide as it has variables left."""
    result, place = _compacted(s, MASKS)
    result.steps, result.nearby, result.numbers = s.steps, s.nearby, [s.numbers[v] for v in place]
    result.waiting.update((place[v], None) for v in s.waiting)
    vars(s).update(vars(result))


def fixing(source: PathSum, values: Mapping[int, int]) -> PathSum:
    """Return the sum with values for some open variables. The others are numbered anew."""
    result = source.copy()
    for variable, value in values.items():
        result.substitute(variable, result.sets.form([0] * value))
        result.remove_variable(variable)
    return _compacted(result, result.sets)[0]


def component(source: PathSum, variables: Collection[int], opened: int) -> PathSum:
    """Return the factors on some variables that no other factor has, without the scalar.

    The first `opened` open variables stay open, and `variables` may have no other open one.
    """
    result = PathSum(source.turn, opened, source.sets)
    place = {v: v for v in range(opened + 1) if v in variables or not v}
    _multiply(result, source, place | _new_paths(result, sorted(source.paths & {*variables})))
    return result


def _new_paths(result: PathSum, variables: Iterable[int]) -> dict[int, int]:
    """Add a path variable to `result` for each of these, and return their new numbers."""
    place = {v: number for number, v in enumerate(variables, len(result.quarters) + 1)}
    for number in place.values():
        result.add_variable(number)
    return place


def _multiply_scalar(result: PathSum, source: PathSum, *, conjugate: bool) -> None:
    result.root2 += source.root2
    result.global_phases.append(total(source.global_phases) * (-1 if conjugate else 1))
    for value, power in source.factors.items():
        result.factors[value.conjugate() if conjugate else value] += power


def _multiply(
    result: PathSum, source: PathSum, place: dict[int, int], *, conjugate: bool = False
) -> None:
    """Multiply by the factors of `source` on the variables of `place`, which renumbers them."""
    members, sign = source.sets.members, -1 if conjugate else 1

    def moved(form: Form) -> Form:
        return result.sets.form(map(place.__getitem__, members(form)))

    for old, new in place.items():
        if old:
            result.quarters[new] = result.quarters[new] + sign * source.quarters[old] & 3
            result.neighbours[new] ^= moved(source.neighbours[old])
    whole = len(place) > len(source.quarters)
    for form, angle in source.gadgets():
        if whole or max(members(form)) in place:
            result.add_phase(angle * sign, moved(form))
    for box in source.all_boxes():
        forms = [source.forms[leg] for leg in box.legs]
        if not (whole or all(v in place for form in forms for v in members(form))):
            continue
        if box.tensor is None:
            result.add_controlled_phase(box.angle * sign, list(map(moved, forms)))
        else:
            tensor = box.tensor.map(lambda value: value.conjugate()) if conjugate else box.tensor
            result.add_tensor(tensor, list(map(moved, forms)))
