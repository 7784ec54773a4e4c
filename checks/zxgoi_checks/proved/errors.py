"""The two ways in which the proved checker does not accept a certificate."""

from zxgoi.errors import LimitReached


class Refused(Exception):
    """A step does not follow. `step` is its index, or the number of steps if none concludes."""

    def __init__(self, step: int, reason: str) -> None:
        super().__init__(reason)
        self.step = step


class OutOfReach(LimitReached):
    """The certificate may be true, but the proved checker does not cover it."""

    def __init__(self, what: str) -> None:
        super().__init__(f"the proved checker does not cover {what}")
