"""Faults that no level has to itself: of size, order, names, numbers, states and dimensions.

Each is asked for at every level that can show it, and of both machines.
"""
