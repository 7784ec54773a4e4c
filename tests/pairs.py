"""Random pairs of diagrams, about half of them equal, with options for `equiv`."""

import random
from dataclasses import replace
from fractions import Fraction

from circuits import built, random_gates, scrambled
from tangles import ANGLES, SYMBOLIC, tangle
from zxgoi import Amplitude, Phase, connect, parallel
from zxgoi.generators import SPIDERS

FACTORS = [Amplitude.of(1), Amplitude.exp_i_pi(Fraction(1, 4)), Amplitude.of(3), Amplitude()]


def pair(seed):
    source = random.Random(seed)
    if seed % 4 == 3:
        angles = source.choice([("1/4", "1/2"), ("~0.3", "~-0.3", "1/2")])
        a = built(3, random_gates(3, 10, seed, angles))
    else:
        a = tangle(source, [ANGLES[:3], ANGLES[4:], SYMBOLIC][seed % 4], 5)
    b = scrambled(a, seed)
    spiders = [k for k, g in enumerate(b.generators) if g.kind in SPIDERS]
    if spiders and source.random() < 0.5:
        generators, k = list(b.generators), source.choice(spiders)
        turned = generators[k].phase + source.choice([Phase.of(1), Phase.of(Fraction(1, 4))])
        generators[k] = replace(generators[k], phase=turned)
        b = replace(b, generators=generators)
    b = replace(connect(b), scalar=b.scalar * source.choices(FACTORS, [4, 2, 2, 1])[0])
    if source.random() < 0.3:
        other = built(2, random_gates(2, 3, seed))
        a, b = parallel(other, a), parallel(other, b)
    options = {"up_to": source.choice(["exact", "phase", "scalar"])}
    if source.random() < 0.3:
        options["input"] = "".join(source.choices("01x", k=len(a.inputs)))
    return a, b, options
