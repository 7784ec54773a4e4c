"""The fast engine: the same machine, firing one generator in all terms at once.

`spec/engine.md` says why it gives the reference's results. Use it through `zxgoi_oracle.evaluate`.
"""
