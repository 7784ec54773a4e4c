"""Circuits with one gate on each line, as benchmarks for optimisers are kept."""
