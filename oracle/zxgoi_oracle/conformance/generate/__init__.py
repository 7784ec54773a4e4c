"""Regenerates `spec/vectors`. A user's run loads nothing here."""
