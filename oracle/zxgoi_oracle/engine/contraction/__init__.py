"""Tensor contraction of a graph-like diagram: the token machine, firing in all terms at once."""
