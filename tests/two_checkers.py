"""The Python checker of certificates and the proved one, side by side."""

from zxgoi_checks.certificates.checker import Checker
from zxgoi_checks.certificates.claims import Wrong
from zxgoi_checks.proved import Refused, check_proved
from zxgoi_oracle.formats.certificates import certificate_from_json
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.support.files import spec_folder

ACCEPTED = "accepted"


def read(document):
    (comparison,) = certificate_from_json(Node(document))
    return comparison.claim, list(comparison.steps)


def by_coq(claim, steps):
    """The index of the step that is refused, or `ACCEPTED`."""
    try:
        check_proved(claim, steps, spec_folder(), seconds=60)
    except Refused as refusal:
        return refusal.step
    return ACCEPTED


def by_python(claim, steps):
    checker = Checker(claim)
    for index, step in enumerate(steps):
        try:
            checker.take(step)
        except Wrong:
            return index
    return ACCEPTED if checker.concluded else len(steps)
