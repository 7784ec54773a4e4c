"""Bringing two diagrams onto the same wires: ancillas, discards, orders and layouts."""
