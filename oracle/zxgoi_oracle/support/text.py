"""Showing text that comes from a user's file."""


def printable(text: str) -> str:
    """The text with its control characters made visible, so that it cannot steer a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
