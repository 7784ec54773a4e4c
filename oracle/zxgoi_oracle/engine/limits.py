"""How much a computation may take."""

DEFAULT_MEMORY = 4 << 30
