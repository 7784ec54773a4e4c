"""Machines with one fault each. A check that none of them fails shows nothing.

>>> from zxgoi import h, single
>>> from zxgoi_checks import audit
>>> audit(single(h("a", "b")), machine=FAULTS["h-wrong-sign"].machine).ok
False
"""

from zxgoi_checks.faults.catalogue import FAULTS, Fault

__all__ = ["FAULTS", "Fault"]
