"""Every property, under the name of the claim that it tests.

The hypotheses and flaws of the paper's claims are taken in their stronger reading, so a
counterexample to one of them is a counterexample under both readings of a path.
"""

from __future__ import annotations

from collections.abc import Mapping
from operator import attrgetter

from zxgoi_checks.search import confluence, examples, invariance, semantics, termination, whole_maps
from zxgoi_checks.search.invariance import never
from zxgoi_checks.search.lab import Conditions
from zxgoi_checks.search.property import BOTH, MIXED, Property

admissible = attrgetter("admissible")
well_formed = attrgetter("well_formed")


def well_formed_and_balanced(c: Conditions) -> bool:
    return c.well_formed and c.balanced


def well_formed_and_collision_free(c: Conditions) -> bool:
    return c.well_formed and c.collision_free


PROPERTIES: Mapping[str, Property] = {
    "collision-priority": Property(
        examples.needs_collisions_first, examples=examples.split_and_merge
    ),
    "well-formedness-invariance": Property(never(invariance.ill_formed), well_formed),
    "well-formedness-invariance-balanced": Property(
        never(invariance.ill_formed), well_formed_and_balanced
    ),
    "well-formedness-invariance-collision-free": Property(
        never(invariance.ill_formed), well_formed_and_collision_free
    ),
    "admissibility-invariance": Property(
        never(invariance.inadmissible), admissible, BOTH, extensions=True
    ),
    "one-token-per-edge": Property(never(invariance.crowded), well_formed),
    "one-token-per-edge-admissible": Property(
        never(invariance.crowded), admissible, BOTH, extensions=True
    ),
    "well-formed-characterisation": Property(
        invariance.can_crowd, lambda c: not c.strictly_well_formed
    ),
    "well-formed-characterisation-zeros": Property(
        invariance.can_crowd_with_zeros, lambda c: not c.strictly_well_formed
    ),
    "well-formed-characterisation-zeros-free-ends": Property(
        invariance.can_crowd_with_zeros, lambda c: not c.well_formed
    ),
    "cycle-polarity": Property(invariance.keeps_cycle_polarity, machines=BOTH, extensions=True),
    "height-certificate": Property(invariance.certificate_agrees, extensions=True),
    "rewinding": Property(never(invariance.without_origin), well_formed_and_balanced),
    "rewinding-admissible": Property(
        never(invariance.without_origin), admissible, BOTH, extensions=True
    ),
    "termination": Property(
        termination.can_go_on, lambda c: c.well_formed and not c.balanced, sums=True
    ),
    "termination-if": Property(termination.always_ends, well_formed_and_balanced, extensions=True),
    "termination-only-if-collision-free": Property(
        termination.can_go_on,
        lambda c: well_formed_and_collision_free(c) and not c.balanced,
        sums=True,
    ),
    "termination-only-if-term": Property(
        termination.can_go_on, lambda c: well_formed_and_collision_free(c) and not c.balanced
    ),
    "termination-only-if-term-strict": Property(
        termination.can_go_on,
        lambda c: c.strictly_well_formed and c.collision_free and not c.balanced,
    ),
    "single-visit": Property(termination.visits_once, admissible, BOTH, extensions=True),
    "local-confluence": Property(confluence.joins, well_formed_and_collision_free, sums=True),
    "local-confluence-term": Property(
        confluence.joins, well_formed_and_collision_free, BOTH, extensions=True
    ),
    "local-confluence-term-strict": Property(
        confluence.joins, lambda c: c.strictly_well_formed and c.collision_free
    ),
    "local-confluence-admissible": Property(
        confluence.joins, admissible, BOTH, sums=True, extensions=True
    ),
    "confluence": Property(confluence.has_one_normal_form, admissible, sums=True, extensions=True),
    "unique-normal-form": Property(
        confluence.has_one_normal_form, well_formed_and_balanced, sums=True
    ),
    "unique-normal-form-admissible": Property(
        confluence.has_one_normal_form, admissible, BOTH, sums=True, extensions=True
    ),
    "normal-form-semantics": Property(
        semantics.of_the_unvisited_region, admissible, BOTH, extensions=True
    ),
    "single-token-input": Property(semantics.of_a_single_token, admissible, extensions=True),
    "connected-universality": Property(examples.can_be_connected, examples=examples.side_by_side),
    "multi-token-input": Property(semantics.of_every_input, admissible, sums=True, extensions=True),
    "cnot-example": Property(examples.gives_11, examples=examples.cnot_on_10),
    "arbitrary-wire": Property(semantics.of_a_wire, well_formed, extensions=True),
    "arbitrary-wire-example": Property(semantics.of_a_wire, examples=examples.cnot_on_each_wire),
    "arbitrary-wire-cut": Property(semantics.of_a_cut_wire, well_formed, BOTH, extensions=True),
    "machine-computes-matrix": Property(
        whole_maps.gives_the_matrix, examples=examples.side_by_side
    ),
    "mixed-machine-pure": Property(
        whole_maps.gives_the_density_map, examples=examples.side_by_side
    ),
    "grounded-example": Property(whole_maps.gives_the_matrix, examples=whole_maps.measure_y),
    "mixed-semantics": Property(semantics.as_the_adjoint_says, admissible, MIXED),
    "mixed-semantics-repaired": Property(
        semantics.of_every_input, admissible, MIXED, sums=True, extensions=True
    ),
    "cpm-construction": Property(
        semantics.cpm_keeps_the_matrix, admissible, MIXED, extensions=True
    ),
    "cpm-simulation": Property(semantics.simulated_in_two_steps, well_formed_and_balanced, MIXED),
    "cpm-simulation-admissible": Property(semantics.simulated, admissible, MIXED, extensions=True),
    "mixed-termination": Property(
        termination.always_ends, well_formed_and_balanced, MIXED, extensions=True
    ),
    "mixed-confluence": Property(
        confluence.has_one_normal_form, admissible, MIXED, sums=True, extensions=True
    ),
    "mixed-unique-normal-form": Property(
        confluence.has_one_normal_form, well_formed_and_balanced, MIXED, sums=True
    ),
}
