"""Has anything become slower? This checkout beside that of a release."""

from operator import itemgetter
from statistics import geometric_mean

from audits import swept
from maps import our_names, records
from markup import figure, table, time_text
from processes import evals

SLOWER, ROUNDS = 1.5, 2


def measured(options, **where):
    names, compared = our_names(options)
    scrambled = records("scrambled", compared, **where).values()
    return [
        *records("zxgoi", names, **where).values(),
        *(record | {"title": f"{record['title']}, scrambled"} for record in scrambled),
        *(record | {"title": f"audit: {record['title']}"} for record in swept(**where)),
        *evals(**where),
    ]


def in_turns(options):
    """A machine's speed drifts, so neither checkout gets a stretch of time to itself."""
    rounds = [
        [measured(options, **where) for where in ({}, {"checkout": options.release})]
        for _ in range(ROUNDS)
    ]
    return (
        [min(row, key=itemgetter("seconds")) for row in zip(*side, strict=True)]
        for side in zip(*rounds, strict=True)
    )


def section(options):
    rows, ratios = [], []
    for new, old in zip(*in_turns(options), strict=True):
        ratios.append(new["seconds"] / old["seconds"])
        text = figure(ratios[-1]) if ratios[-1] <= SLOWER else f"**{figure(ratios[-1])}**"
        rows.append([new["title"], time_text(new), time_text(old), text])
    slower = sum(ratio > SLOWER for ratio in ratios)
    return f"""\
The rows above that the release can run, under the same interpreter. Seconds, as the best of
{ROUNDS} rounds in which the two take turns.

{table(["Work", "This checkout", "Release", "This ÷ release"], rows)}

The geometric mean is {figure(geometric_mean(ratios))} and the greatest ratio
{figure(max(ratios))}. Rows that are over {SLOWER} times slower: {slower} of {len(ratios)}."""
