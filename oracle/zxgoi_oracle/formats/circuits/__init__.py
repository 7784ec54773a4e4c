"""Quantum circuits as diagrams: what their readers share, and those of live objects."""
