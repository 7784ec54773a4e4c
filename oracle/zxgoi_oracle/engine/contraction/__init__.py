"""Tensor contraction of a graph-like diagram, on one table of all terms."""
