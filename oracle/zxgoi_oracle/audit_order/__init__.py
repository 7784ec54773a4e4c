"""The order in which `zxgoi audit` moves the tokens of the reference machine."""
