"""Tensor networks, as NumPy's einsum and quimb give them."""
