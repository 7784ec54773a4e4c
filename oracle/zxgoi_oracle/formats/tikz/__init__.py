"""TikZ pictures."""
