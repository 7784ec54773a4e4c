"""Path sums: a diagram as a sum of phases over Boolean variables, which rewrite rules remove.

The method is Amy's ("Towards large-scale functional verification of universal quantum circuits",
QPL 2018). Vilmart relates it to ZX-diagrams ("The structure of sum-over-paths, its consequences,
and completeness for Clifford", FoSSaCS 2021). `spec/engine.md` states the rules, and
`docs/engine.md` works an example.
"""
