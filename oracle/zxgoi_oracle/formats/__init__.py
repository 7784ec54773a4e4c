"""Readers and writers. Internal: the public names are in `zxgoi_oracle`."""
