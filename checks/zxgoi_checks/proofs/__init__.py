"""Obligations for z3, on the reference's own functions. `spec/proofs.md` has the encoding."""
