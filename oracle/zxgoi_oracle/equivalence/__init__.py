"""Do two diagrams mean the same map? Internal: the public names are in `zxgoi_oracle`."""

from zxgoi_oracle.equivalence.api import equiv
from zxgoi_oracle.equivalence.chains import Chain, equiv_steps
from zxgoi_oracle.equivalence.repair.findings import Repair, Uncancelled
from zxgoi_oracle.equivalence.result import Bound, Equivalence
from zxgoi_oracle.equivalence.verdict import Distance, Factor, UpTo, Witness

__all__ = [
    "Bound",
    "Chain",
    "Distance",
    "Equivalence",
    "Factor",
    "Repair",
    "Uncancelled",
    "UpTo",
    "Witness",
    "equiv",
    "equiv_steps",
]
