"""Regenerates `reports/conformance.md`. A user's run loads nothing here."""
