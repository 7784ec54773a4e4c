"""Whole maps, columns and small amplitudes: the fast engine beside PyZX and quimb."""

import sys
from statistics import geometric_mean

from cells import MEMORY, measure, version_under
from markup import figure, peak_text, ratio_text, table, time_text
from tools import SAMPLED_COLUMNS
from workloads import COMPARED, SCALING, WORKLOADS

PEERS = {"naive": "PyZX naive", "rw-auto": "PyZX rw-auto", "quimb": "quimb"}
TOO_WIDE = ("gf2^16", "gf2^64")  # the peers return dense arrays: 2^48 and 2^192 entries


def records(tool, names, **where):
    """The record of each workload, by name."""
    return dict(zip(names, measure("tools", tool, names, **where), strict=True))


def our_names(options):
    """The workloads for zxgoi, and those that are also scrambled."""
    compared = tuple(COMPARED)[options.rows]
    return tuple(name for name in WORKLOADS if name in compared or name in SCALING), compared


def peer_text(record):
    return time_text(record) + ("" if record.get("agrees", True) else " (differs)")


def section(options):
    names, compared = our_names(options)
    ours, mixed_up = records("zxgoi", names), records("scrambled", compared)
    narrow = tuple(name for name in compared if name not in TOO_WIDE)
    columns = [records(tool, narrow, seconds=options.seconds) for tool in PEERS]
    times, peaks, ratios = [], [], []
    for name in compared:
        own, peers = ours[name], [column.get(name, {"failure": "not tried"}) for column in columns]
        agreeing = [peer["seconds"] for peer in peers if peer.get("agrees")]
        if not agreeing and not own["columns"]:
            sys.exit(f"nothing confirms the answer for {name}")
        ratio = "–"
        if agreeing:
            ratios.append(min(agreeing) / own["seconds"])
            ratio = ratio_text(ratios[-1])
        times.append([own["title"], *map(peer_text, (own, mixed_up[name], *peers)), ratio])
        peaks.append([own["title"], f"{own['entries']:,}", *map(peak_text, (own, *peers))])
    scaling, sized = [], [ours[name] for name in SCALING]
    for small, large in zip(sized[::2], sized[1::2], strict=True):
        growth = figure(large["seconds"] / small["seconds"])
        scaling += [
            [small["title"], time_text(small), ""],
            [large["title"], time_text(large), growth],
        ]
    pyzx, quimb = (version_under(sys.executable, name) for name in ("pyzx", "quimb"))
    return f"""\
`evaluate` beside PyZX {pyzx} and quimb {quimb}. Seconds. zxgoi is exact; the peers compute in
floating point.

{table(["Work", "zxgoi", "zxgoi, scrambled", *PEERS.values(), "Best peer ÷ zxgoi"], times)}

Over the {len(ratios)} rows that a peer finishes, zxgoi is **{geometric_mean(ratios):.1f} times**
as fast as the best peer of each row, as a geometric mean. The least ratio is {min(ratios):.2g}.

Peak memory in MiB, with Python, PyZX and the graph. For an amplitude it includes zxgoi's search
for an output, in every column.

{table(["Work", "Non-zero entries", "zxgoi", *PEERS.values()], peaks)}

Ten times the gates:

{table(["Work", "Seconds", "Ratio"], scaling)}

- Every tool gets the same PyZX graph: `to_basic_gates().to_graph()` of the circuit, with any fixed
  bits plugged in as spiders. zxgoi's time includes reading that graph. *Scrambled* is the graph
  with its vertices numbered at random and no coordinates. The runs of a cell share one process.
- The named circuits are the usual Toffoli benchmarks, as OpenQASM files in
  `$ZXGOI_CORPUS/benchmarks`. Random gates are 60% CNOT, 20% H and 20% T, from seed 0 unless
  another is named. For an amplitude, the output is one whose amplitude is not 0.
- A peer may take {options.seconds:g} s and {MEMORY >> 30} GiB of address space (*too large*).
  Its answer is a dense array, so it is *not tried* on 48 open wires or more.
- zxgoi's answer is the sorted non-zero entries, as arrays of integers. Turning each into a Python
  object or text is done on demand, and is not timed.
- quimb runs `full_simplify` and then `contract`, on PyZX's `to_quimb_tensor`.
- Each answer of a peer is compared with zxgoi's, entry by entry, to 10⁻⁹ of the largest. zxgoi's is
  also compared with a gate-by-gate simulation: the whole state, or {SAMPLED_COLUMNS} columns of a
  matrix. The scrambled copy must give exactly the same map."""
