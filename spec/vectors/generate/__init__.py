"""The program that writes the conformance vectors in `spec/vectors`.

It is not normative and is not in the wheel. Run `python -m spec.vectors.generate` from the top of a
checkout.
"""
