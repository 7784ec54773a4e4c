"""The suite, the protocol, fuzzing and traces. Internal: the public names are in `zxgoi_oracle`."""
