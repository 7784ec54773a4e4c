"""Looking for a disagreement, and shrinking it."""
