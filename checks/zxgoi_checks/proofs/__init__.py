"""Obligations for z3. `spec/proofs.md` has the inductions that turn them into theorems."""
