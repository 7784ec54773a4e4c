"""Limits stop code that never looks at them."""

import sys

import pytest

from zxgoi_oracle.engine.limits import DEFAULT_MEMORY, Limits, MemoryExhausted, OutOfTime, tried


def spin():
    while True:
        pass


def hoard():
    kept = []
    while len(kept) < 1 << 24:
        kept.append(bytearray(b"x" * 200))


def test_a_loop_is_stopped_at_the_deadline():
    with pytest.raises(OutOfTime), Limits.of(DEFAULT_MEMORY, 0.01).enforced():
        tried(spin)


@pytest.mark.skipif(sys.platform != "linux", reason="the resident size is read from /proc")
def test_growth_is_stopped_at_the_memory_limit():
    with pytest.raises(MemoryExhausted, match="--memory"), Limits.of(1 << 20, None).enforced():
        tried(hoard)
