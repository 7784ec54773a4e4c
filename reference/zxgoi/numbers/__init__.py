"""Angles and amplitudes. Internal: the public names are in `zxgoi`."""
