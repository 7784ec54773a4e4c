"""Do two diagrams mean the same map? Internal: the public names are in `zxgoi_oracle`."""

from zxgoi_oracle.equivalence.diagrams import Chain, Equivalence, equiv, equiv_steps
from zxgoi_oracle.equivalence.relation import Factor, UpTo, Witness

__all__ = ["Chain", "Equivalence", "Factor", "UpTo", "Witness", "equiv", "equiv_steps"]
