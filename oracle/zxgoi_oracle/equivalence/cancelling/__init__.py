"""Comparing circuits by cancelling their two-qubit blocks; docs/blocks.md has the method."""
