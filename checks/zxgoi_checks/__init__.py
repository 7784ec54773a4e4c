"""What judges the machine. The names in `__all__` are public, as is `zxgoi_checks.strategies`."""

from zxgoi_checks.auditor import Audit, Check, audit
from zxgoi_checks.heights import Certificate, Certifier, is_admissible
from zxgoi_checks.invariants import Violation
from zxgoi_checks.matrices import matrix
from zxgoi_checks.normal_form import expected_normal_form
from zxgoi_checks.polarities import (
    Path,
    cycles,
    is_collision_free,
    is_cycle_balanced,
    is_well_formed,
    paths,
    polarity,
)
from zxgoi_checks.variants import Variant

__all__ = [
    "Audit", "Certificate", "Certifier", "Check", "Path", "Variant", "Violation", "audit", "cycles",
    "expected_normal_form", "is_admissible", "is_collision_free", "is_cycle_balanced",
    "is_well_formed", "matrix", "paths", "polarity",
]  # fmt: skip
