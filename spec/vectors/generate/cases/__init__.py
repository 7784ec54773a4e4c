"""The plain cases of the suite, with one module for each level of the protocol."""
