"""zxgoi's own JSON: diagrams, results and token states."""
