"""The questions of the suite, one module for each level. `generate` turns them into files."""
