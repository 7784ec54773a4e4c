"""One term for all bits: a diagram as a sum of phases, most of whose bits can be summed out.

`spec/engine.md` lists the identities, each of which is a claim that `zxgoi prove` proves.
"""
