"""Do two diagrams mean the same map? Internal: the public names are in `zxgoi_oracle`."""

from zxgoi_oracle.equivalence.diagrams import equiv, equiv_steps
from zxgoi_oracle.equivalence.relation import Bound, Factor, UpTo, Witness
from zxgoi_oracle.equivalence.verdicts import Chain, Equivalence

__all__ = ["Bound", "Chain", "Equivalence", "Factor", "UpTo", "Witness", "equiv", "equiv_steps"]
