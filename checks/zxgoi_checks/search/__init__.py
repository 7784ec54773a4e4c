"""Exhaustive search: all small diagrams, all small start states, all orders of steps."""
