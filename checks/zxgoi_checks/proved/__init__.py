"""The checker of certificates that is proved in Coq. `spec/checker.md` describes it."""

from zxgoi_checks.proved.checking import check_proved, out_of_reach
from zxgoi_checks.proved.errors import OutOfReach, Refused

__all__ = ["OutOfReach", "Refused", "check_proved", "out_of_reach"]
