"""Plant faults in PyZX's rules, in this process only, and see which `check_rewrite` finds.

    python tests/planted/pyzx_rules.py scalars    # a wrong scalar in each of the 33 rules
    python tests/planted/pyzx_rules.py rare       # faults that need a rare match
    python tests/planted/pyzx_rules.py mutants    # random mutations of the rules' source

Some of the rules are wrong as released. So a planted fault counts as found only on a graph on which
the released rule is right. All times are CPU times.
"""

import time
from collections import Counter
from fractions import Fraction
from functools import partial
from unittest.mock import patch

import click
from pyzx_mutants import sampled_mutants

from zxgoi_oracle.conformance.protocol.messages import FEATURES
from zxgoi_oracle.equivalence.steps.trial import Keeps, Result, Trial
from zxgoi_oracle.testing import RewriteCheck, RewriteError, at_one_match, check_rewrite
from zxgoi_oracle.testing.plan import Plan
from zxgoi_oracle.testing.rules import is_by_hand, pyzx_rules

RULES = {name: rule for name, rule in pyzx_rules().items() if "FE_" not in name}
# The `simp` of the first never ends, and that of the second never fires.
AT_ONE_MATCH = ("color_change_rewrite", "zw_bialgebra_simp")


def usual(name):
    rule = RULES[name]
    return at_one_match(rule) if name in AT_ONE_MATCH or is_by_hand(rule) else rule


def under(planted, rewrite):
    def faulty(g):
        with planted():
            rewrite(g)

    return faulty


def first_find(rewrite, planted, **options):
    """Go through the trials of `check_rewrite` until the planted fault shows.

    Returns "found" with the number of graphs tried, or else how the fault changed the results.
    """
    tested, outcome = RewriteCheck(), "same results"
    for trial in Plan(**options).trials(under(planted, rewrite), tested):
        released = Trial.of(rewrite, trial.before, Keeps())
        if released.after != trial.after:
            outcome = "other results, none wrong"
            if trial.wrong and released.result is Result.KEPT:
                return "found", tested.tried
    return outcome if tested.changed else "never fires", tested.tried


def after_applying(rule, fault):
    """Plant `fault(g, *vertices)`. It is called first, and returns what to do afterwards."""
    name = next(n for n in ("simp_override", "simp_applier", "applier") if getattr(rule, n, None))
    right = getattr(rule, name)

    def applier(g, *vertices):
        damage = fault(g, *vertices)
        if (applied := right(g, *vertices)) and damage:
            damage()
        return applied

    return partial(patch.object, rule, name, applier)


def wrong_scalar(g, *_):
    return partial(g.scalar.add_power, 7)


def when(condition):
    return lambda g, *vertices: condition(g, *vertices) and partial(g.scalar.add_phase, 1)


def phases(*wanted):
    return when(lambda g, *vs: Counter(map(g.phase, vs)) == Counter(map(Fraction, wanted)))


def degrees(least):
    return when(lambda g, *vertices: min(map(g.vertex_degree, vertices)) >= least)


def shared(least):
    return when(lambda g, v, w: len(set(g.neighbors(v)) & set(g.neighbors(w))) >= least)


RARE = {
    "5 neighbours": ("lcomp_simp", degrees(5)),
    "8 neighbours": ("lcomp_simp", degrees(8)),
    "5 neighbours each": ("pivot_simp", degrees(5)),
    "7 neighbours each": ("pivot_simp", degrees(7)),
    "5 shared neighbours": ("pivot_simp", shared(5)),
    "both of phase π": ("pivot_simp", phases(1, 1)),
    "5 legs each": ("fuse_simp", degrees(5)),
    "π/4 and 3π/4": ("fuse_simp", phases("1/4", "3/4")),
    "π/2 and 7π/4": ("fuse_simp", phases("1/2", "7/4")),
    "5π/4 twice": ("fuse_simp", phases("5/4", "5/4")),
    "π/3 and 2π/3": ("fuse_simp", phases("1/3", "2/3")),
    "π/8 and 3π/4": ("fuse_simp", phases("1/8", "3/4")),
    "π/3 and π/4": ("fuse_simp", phases("1/3", "1/4")),
    "5 legs on each side": ("bialg_simp", degrees(5)),
    "5 parallel edges": ("hopf_simp", when(lambda g, v, w: g.num_edges(v, w) >= 5)),
}


def report(title, name, planted, seed):
    """Time `check_rewrite` with its default options, and check that the planted fault shows."""
    start, failure = time.process_time(), "passes"
    try:
        check_rewrite(under(planted, usual(name)), seed=seed)
    except RewriteError as error:
        failure = "fails" if error.script else "changes too few"
    seconds = time.process_time() - start
    outcome, tried = first_find(usual(name), planted, seed=seed)
    print(f"{title}: {failure} in {seconds:.1f} s; {outcome}, {tried} graphs", flush=True)
    return failure == "fails" and outcome == "found"


@click.group()
def main():
    pass


@main.command()
@click.option("--seed", default=0)
def scalars(seed):
    found = [report(n, n, after_applying(RULES[n], wrong_scalar), seed) for n in RULES]
    print(f"found {sum(found)} of {len(found)}")


@main.command()
@click.option("--seed", default=0)
def rare(seed):
    found = [
        report(f"{name}, {title}", name, after_applying(RULES[name], fault), seed)
        for title, (name, fault) in RARE.items()
    ]
    print(f"found {sum(found)} of {len(found)}")


@main.command()
@click.option("--seed", default=0, help="Chooses the mutants.")
@click.option("--count", default=100)
@click.option("--skip", default=0, help="Start after so many of them.")
def mutants(seed, count, skip):
    """Whether a mutant that survives is a fault at all has to be read off its source."""
    totals = Counter()
    for number, mutant in list(enumerate(sampled_mutants(RULES, seed, count)))[skip:]:
        name, by_hand = mutant.entry
        rewrite = at_one_match(RULES[name]) if by_hand else usual(name)
        outcome, tried = first_find(rewrite, mutant.planted)
        if outcome != "found":
            features = dict.fromkeys(FEATURES, True)
            if first_find(rewrite, mutant.planted, features=features)[0] == "found":
                outcome = "found with all features"
        totals[outcome] += 1
        print(f"{number} {outcome} ({name}, {tried} graphs): {mutant}", flush=True)
    print(dict(totals))


if __name__ == "__main__":
    main()
