"""Circuits that other libraries hold as objects."""
