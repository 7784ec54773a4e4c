"""Renews the seal of `spec/coq`, after a change to the development or the reference. Needs Coq."""

from __future__ import annotations

import os
import sys

from zxgoi.errors import InvalidInput
from zxgoi_oracle.claims.documents import account
from zxgoi_oracle.claims.seal import renew


def main() -> int:
    if sys.argv[1:]:
        print(f"{__doc__} It takes no arguments.", file=sys.stderr)
        return 2
    try:
        proofs = renew(min(os.cpu_count() or 1, 4))
    except InvalidInput as error:
        print(error, file=sys.stderr)
        return 2
    troubles = proofs.troubles
    lines = [*troubles, "Nothing was written."] if troubles else [*account(proofs), "Sealed."]
    print(*lines, sep="\n")
    return 1 if troubles else 0


if __name__ == "__main__":
    sys.exit(main())
