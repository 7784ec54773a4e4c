"""The fast engine, which computes a diagram's map by tensor contraction or by path sums.

Use it through `zxgoi_oracle.evaluate`. `spec/engine.md` says why it gives the results of the
reference machine, and `docs/engine.md` how it chooses its way.
"""
