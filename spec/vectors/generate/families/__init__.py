"""Families of vectors, for faults that can show at several levels of the protocol.

A family varies one thing, such as size, order or names. It tests that at every level where the
fault can show, on both the pure and the mixed machine.
"""
